package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.SnapshotFiles;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Compression;
import io.backbone.internal.read.text.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** What a reader found in one document. */
public final class Contents implements ReadListener {
  static final String NO_DIGEST = "none";

  private static final int MOST_FAULTS = 100;

  /** The snapshots of one document may take about a quarter of the heap. */
  private static final long MOST_NODES_AND_LINKS = Runtime.getRuntime().maxMemory() / 200;

  /** What an empty snapshot costs, in links. */
  private static final int OVERHEAD = 20;

  /** Ends the reading, where an {@link InputException} would end one snapshot. */
  private static final class TooMuch extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooMuch() {
      super(
          "its snapshots are too many to hold at once; split it, or give Java more memory, for"
              + " example with JAVA_OPTS=-Xmx8g");
    }
  }

  private final List<Snapshot> snapshots = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private long nodesAndLinks;
  private String digest = NO_DIGEST;

  /** Reads and closes a document. Whatever goes wrong with it is a fault, and no exception. */
  static Contents of(InputStream document, String name, ReadOptions options, int maxBytes) {
    Contents contents = new Contents();
    try (document;
        InputStream content = Compression.unpack(document, name)) {
      byte[] bytes = content.readNBytes(maxBytes);
      if (content.read() >= 0) {
        throw InputException.overLimit(tooLarge(maxBytes)).at(name);
      }
      contents.digest = Digest.of(bytes);
      SnapshotFiles.readMessage(bytes, name, options, contents);
      if (contents.snapshots.isEmpty() && contents.faults.isEmpty()) {
        throw InputException.malformed("it holds no network").at(name);
      }
    } catch (IOException e) {
      contents.fault(Inputs.explain(e, name));
    } catch (InputException e) {
      contents.fault(e);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      contents.snapshots.clear();
      contents.faults.add(0, name + ": " + Failures.describe(e));
    }
    return contents;
  }

  static String tooLarge(int maxBytes) {
    return "it is larger than " + maxBytes + " bytes; raise that with --max-source-bytes";
  }

  public List<Snapshot> snapshots() {
    return snapshots;
  }

  public List<String> notes() {
    return notes;
  }

  public List<String> faults() {
    return faults;
  }

  /** Of the unpacked bytes, or {@link #NO_DIGEST} if they could not be had. */
  String digest() {
    return digest;
  }

  /** Hands over what has been found so far, and forgets it. */
  Contents drain() {
    Contents found = new Contents();
    found.snapshots.addAll(snapshots);
    found.notes.addAll(notes);
    found.faults.addAll(faults);
    snapshots.clear();
    notes.clear();
    faults.clear();
    nodesAndLinks = 0;
    return found;
  }

  @Override
  public void snapshot(Snapshot snapshot, String file) {
    if (nodesAndLinks > MOST_NODES_AND_LINKS) {
      throw new TooMuch();
    } else if (snapshot.network().nodeCount() == 0) {
      fault(InputException.malformed(Snapshot.NO_NODES).at(file));
      return;
    }
    nodesAndLinks +=
        (long) OVERHEAD + snapshot.network().nodeCount() + snapshot.network().linkCount();
    snapshots.add(snapshot);
  }

  @Override
  public void note(String sentence) {
    notes.add(sentence);
  }

  @Override
  public void fault(InputException fault) {
    if (faults.size() < MOST_FAULTS) {
      faults.add(String.valueOf(fault.getMessage()));
    }
  }
}
