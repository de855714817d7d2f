package io.backbone.internal.read;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.ReadListener;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.json.JsonReader;
import io.backbone.internal.read.markup.DotReader;
import io.backbone.internal.read.markup.GmlReader;
import io.backbone.internal.read.markup.GraphMlReader;
import io.backbone.internal.read.neighbour.Olsr;
import io.backbone.internal.read.neighbour.OpenThreadText;
import io.backbone.internal.read.numbered.DimacsReader;
import io.backbone.internal.read.numbered.MatrixMarketReader;
import io.backbone.internal.read.numbered.MetisReader;
import io.backbone.internal.read.table.Tables;
import io.backbone.internal.read.text.FileLimits;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Streams the snapshots of files, folders and standard input, in any {@link InputFormat}. */
public final class SnapshotFiles {

  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.[a-z][a-z0-9]{0,7})??(\\.(gz|xz|bz2))?$");
  private static final Pattern PAPERWORK =
      Pattern.compile("(?i)(readme|licen[cs]e).*|.*\\.(md|html|sol|png|pdf)");

  private SnapshotFiles() {}

  /** Reads files, every file under a folder in order of name, or standard input for {@code -}. */
  public static void read(List<String> arguments, ReadOptions options, ReadListener listener) {
    if (!options.layout().merge()) {
      arguments.forEach(argument -> read(argument, options, listener));
      return;
    }
    List<String> files =
        arguments.stream().flatMap(argument -> files(argument, listener).stream()).toList();
    Path first = Path.of(arguments.get(0)).toAbsolutePath().normalize();
    Path folder = Inputs.isFolder(arguments.get(0)) ? first : first.getParent();
    ReportWindow.merge(files, folder == null ? "merged" : fileName(folder), options, listener);
  }

  /** Files of one name in several subfolders are networks apart, named by their paths. */
  public static void read(String argument, ReadOptions options, ReadListener listener) {
    List<String> files = files(argument, listener);
    Map<String, Set<Path>> folders = new HashMap<>();
    for (String file : files.size() > 1 ? files : List.<String>of()) {
      folders
          .computeIfAbsent(networkId(file, options), id -> new HashSet<>())
          .add(Path.of(file).getParent());
    }
    for (String file : files) {
      String id = networkId(Inputs.name(file), options);
      if (options.networkId() == null && folders.getOrDefault(id, Set.of()).size() > 1) {
        id = Path.of(argument).relativize(Path.of(file)).resolveSibling(id).toString();
      }
      try (InputStream in = Inputs.open(file)) {
        read(in, Inputs.name(file), id, options, listener, false);
      } catch (IOException e) {
        listener.fault(Inputs.explain(e, Inputs.name(file)));
      }
    }
  }

  /** Reads one stream. Its name is used in messages, and names a network that has no name. */
  public static void read(InputStream in, String name, ReadOptions options, ReadListener listener) {
    read(in, name, networkId(name, options), options, listener, false);
  }

  /**
   * Reads one message of many from a source. There a single node's report is no network, and nor is
   * text that does not show that it is one.
   */
  public static void readMessage(
      byte[] bytes, String name, ReadOptions options, ReadListener listener) {
    read(new ByteArrayInputStream(bytes), name, networkId(name, options), options, listener, true);
  }

  /** Whether a file of this name is read when it is found in a folder. */
  public static boolean isGraphFile(String fileName) {
    return !fileName.startsWith(".") && !PAPERWORK.matcher(fileName).matches();
  }

  /** The network of an input that names none. */
  public static String networkId(String name, ReadOptions options) {
    String fileName = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    return options.networkId() != null
        ? options.networkId()
        : EXTENSIONS.matcher(fileName).replaceFirst("");
  }

  private static void read(
      InputStream in,
      String name,
      String id,
      ReadOptions options,
      ReadListener listener,
      boolean message) {
    Notes notes = new Notes();
    try (Source source = new Source(in, UserText.escape(name), options.encoding(), notes)) {
      Reading reading = new Reading(source, options, notes, id, listener, message);
      read(reading, formatOf(reading));
      reading.finish();
    } catch (InputException e) {
      listener.fault(FileLimits.advise(e, options.limits()));
    } catch (IOException e) {
      listener.fault(Inputs.explain(e, name));
    } catch (OutOfMemoryError e) {
      listener.fault(
          FileLimits.pastHeap("out of memory: the snapshot is too large")
              .at(UserText.escape(name)));
    }
  }

  /** Bytes that are no text cost a stream of JSON one document, and any other file everything. */
  private static InputFormat formatOf(Reading reading) throws IOException {
    InputFormat format = reading.options().layout().format();
    reading.source().tolerateDamage(true);
    try {
      format = format != null ? format : Recognizer.formatOf(reading);
      return format;
    } finally {
      reading.source().tolerateDamage(format == InputFormat.JSON);
    }
  }

  private static void read(Reading reading, InputFormat format) throws IOException {
    switch (format) {
      case JSON -> JsonReader.read(reading);
      case GRAPHML -> GraphMlReader.read(reading);
      case GML -> GmlReader.read(reading);
      case DOT -> DotReader.read(reading);
      case OLSR_TEXT -> Olsr.readText(reading);
      case OPENTHREAD_TEXT -> OpenThreadText.read(reading);
      case TABLE, EDGE_LIST, ADJACENCY_LIST, MATRIX -> Tables.read(reading, format);
      case K7 -> Tables.readK7(reading);
      case MATRIX_MARKET -> MatrixMarketReader.read(reading);
      case METIS -> MetisReader.read(reading);
      case DIMACS -> DimacsReader.read(reading);
    }
  }

  /** The file itself, or those under a folder. */
  private static List<String> files(String argument, ReadListener listener) {
    if (!Inputs.isFolder(argument)) {
      return List.of(argument);
    }
    List<Path> entries;
    try (Stream<Path> listing = Files.list(Path.of(argument))) {
      entries = listing.filter(path -> !fileName(path).startsWith(".")).sorted().toList();
    } catch (IOException e) {
      listener.fault(Inputs.explain(e, argument));
      return List.of();
    }
    if (entries.isEmpty()) {
      listener.note(UserText.escape(argument) + ": the folder is empty");
    }
    List<String> files = new ArrayList<>();
    for (Path entry : entries) {
      // A link to a folder could lead back here, and a pipe would wait for ever.
      boolean readable =
          Files.isDirectory(entry)
              ? !Files.isSymbolicLink(entry)
              : Files.isRegularFile(entry) && isGraphFile(fileName(entry));
      if (readable) {
        files.addAll(files(entry.toString(), listener));
      } else {
        listener.note(UserText.escape(entry.toString()) + ": skipped, as it is no graph file");
      }
    }
    return files;
  }

  private static String fileName(Path path) {
    return String.valueOf(path.getFileName());
  }
}
