package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.source.Intake.Occasion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the files under a folder in order of name, as they appear or change. It lists the
 * folder again and again, since a shared or mounted one sends no events.
 */
final class FollowedFolder extends LoopingInlet {
  /** How long a file must stay the same before it counts as whole. */
  static final Duration SETTLE = Duration.ofSeconds(2);

  private final Path folder;
  private final FileNetworks names;
  private final int maxBytes;
  private final Duration settle;
  private @Nullable Rounds rounds;

  FollowedFolder(Path folder, FileNetworks names, int maxBytes, Duration settle) {
    this.folder = folder;
    this.names = names;
    this.maxBytes = maxBytes;
    this.settle = settle;
  }

  @Override
  public void open(Intake intake) {
    names.follow(folder, intake.ledger("names.v1"));
    rounds = new Rounds(intake);
  }

  @Override
  void serve(Intake intake) throws IOException, InterruptedException {
    Map<String, Stamp> before = Map.of();
    while (true) {
      checkOpen();
      Map<String, Stamp> now = FolderListing.of(folder);
      Set<String> known = before.keySet();
      names.see(
          now.keySet().stream()
              .filter(path -> !known.contains(path))
              .map(folder::resolve)
              .toList());
      if (!before.isEmpty() || now.isEmpty()) {
        Objects.requireNonNull(rounds).run(before, now);
        intake.health().recovered();
      }
      before = now;
      Thread.sleep(settle.toMillis());
    }
  }

  private final class Rounds {
    private final Intake intake;
    private final FolderMemory memory;
    private final Map<String, String> failing = new HashMap<>();
    private boolean rereadSinceStart;

    Rounds(Intake intake) {
      this.intake = intake;
      this.memory = new FolderMemory(intake);
    }

    void run(Map<String, Stamp> before, Map<String, Stamp> now)
        throws IOException, InterruptedException {
      if (!rereadSinceStart) {
        memory.adopt(now, path -> names.of(folder, folder.resolve(path)));
      }
      memory.notice(now);
      for (String path : List.copyOf(failing.keySet())) {
        if (!now.containsKey(path)) {
          report(path, List.of());
        }
      }
      for (String path : whole(before, now)) {
        take(path, Objects.requireNonNull(now.get(path)));
      }
      if (!rereadSinceStart && !now.isEmpty()) {
        reread(now);
        rereadSinceStart = true;
      }
      intake.keepUpToDate(() -> reread(now));
    }

    /** The files that are new, have stood still since the last listing, and have no writer. */
    private List<String> whole(Map<String, Stamp> before, Map<String, Stamp> now) {
      List<String> paths = new ArrayList<>();
      Map<String, Path> real = new HashMap<>();
      now.forEach(
          (path, stamp) -> {
            SeenFile seen = memory.get(path);
            if (stamp.equals(before.get(path)) && (seen == null || !stamp.equals(seen.stamp()))) {
              paths.add(path);
              real.put(path, realPath(folder.resolve(path)));
            }
          });
      if (!paths.isEmpty()) {
        Set<Path> open = OpenFiles.beingWritten(Set.copyOf(real.values()));
        paths.removeIf(path -> open.contains(real.get(path)));
      }
      return paths;
    }

    private void take(String path, Stamp stamp) throws EndpointException, InterruptedException {
      Path file = folder.resolve(path);
      if (FolderListing.isBackup(file)) {
        intake.health().note("backups such as " + path + " are passed over");
        String none = Contents.NO_DIGEST;
        memory.put(new SeenFile(path, stamp, none, SeenFile.BACKUP, true, false, none, none));
        report(path, List.of());
        return;
      }
      String name = names.of(folder, file);
      Contents contents = read(path, stamp, name);
      if (contents == null) {
        return;
      }
      SeenFile published = publishedAs(path, stamp, contents);
      List<String> faults = contents.faults();
      if (published != null) {
        memory.put(
            published.at(path, stamp, contents.digest(), !faults.isEmpty(), published.networks()));
      } else {
        boolean resumed = memory.hasPublished(path) && !memory.wasReadUnder(describeOptions());
        long turn = memory.nextTurn();
        faults = publish(contents, resumed ? Occasion.RESUMED : Occasion.NEW, turn);
        memory.put(
            new SeenFile(
                path,
                stamp,
                contents.digest(),
                turn,
                false,
                !faults.isEmpty(),
                name,
                networks(contents)));
      }
      report(path, faults);
    }

    /** The earlier publication of what the file holds, or null if it is new. */
    private @Nullable SeenFile publishedAs(String path, Stamp stamp, Contents contents) {
      SeenFile here = memory.get(path);
      if (here != null
          && here.digest().equals(contents.digest())
          && here.stamp().modified() == stamp.modified()
          && !here.bad()) {
        return here;
      }
      SeenFile original = memory.original(path, stamp, contents.digest());
      // A file that is put in a live one's place is meant, unless it only rotates.
      boolean replaces =
          original != null
              && here != null
              && !here.moved()
              && (original.path().equals(path) || !original.networks().equals(networks(contents)));
      return replaces ? null : original;
    }

    /** Gives each network its last file again, under the options of now. */
    private void reread(Map<String, Stamp> now) throws EndpointException, InterruptedException {
      for (SeenFile seen : memory.toReread(!memory.wasReadUnder(describeOptions()))) {
        String path = seen.path();
        Contents contents =
            seen.stamp().equals(now.get(path)) && !FolderListing.isBackup(folder.resolve(path))
                ? read(path, seen.stamp(), seen.name())
                : null;
        if (contents != null) {
          String networks = networks(contents);
          contents.snapshots().removeIf(found -> !memory.holds(seen.turn(), found.networkId()));
          List<String> faults = publish(contents, Occasion.AGAIN, seen.turn());
          memory.put(seen.at(path, seen.stamp(), contents.digest(), !faults.isEmpty(), networks));
          report(path, faults);
        }
      }
      memory.readUnder(describeOptions());
    }

    private List<String> publish(Contents contents, Occasion occasion, long turn)
        throws EndpointException, InterruptedException {
      // First, so that after a crash no earlier file is taken for the network's last.
      contents.snapshots().forEach(found -> memory.gave(turn, found.networkId()));
      List<String> faults = intake.publish(contents, occasion);
      if (faults.isEmpty()) {
        intake.health().succeeded();
      }
      return faults;
    }

    /** Null if it cannot be opened, or has changed meanwhile. */
    private @Nullable Contents read(String path, Stamp stamp, String name)
        throws InterruptedException {
      checkOpen();
      Path file = folder.resolve(path);
      ReadOptions options = intake.options();
      try {
        Contents contents =
            Contents.of(
                Files.newInputStream(file),
                file.toString(),
                options.networkId() == null ? options.naming(name) : options,
                maxBytes);
        checkOpen();
        return stamp.equals(Stamp.of(file)) ? contents : null;
      } catch (IOException e) {
        if (Files.exists(file)) {
          report(path, List.of(String.valueOf(Inputs.explain(e, file.toString()).getMessage())));
        }
        return null;
      }
    }

    /** A bad file keeps the source failing until it is mended or gone. */
    private void report(String path, List<String> faults) {
      if (faults.isEmpty()) {
        failing.remove(path);
        intake.health().mended(path);
        return;
      } else if (faults.get(0).equals(failing.put(path, faults.get(0)))) {
        return;
      }
      if (!intake.health().status().up()) {
        // Only the first fault of an outage is logged, but each file has its own.
        intake.health().warn(faults.get(0));
      }

      intake.health().failed(path, faults.get(0));
    }

    private String describeOptions() {
      ReadOptions options = intake.options();
      return options.flags() + " " + options.networkId() + " " + options.amendments().networkId();
    }
  }

  private static String networks(Contents contents) {
    return Digest.of(
        contents.snapshots().stream().map(Snapshot::networkId).distinct().toList().toString());
  }

  private static Path realPath(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException gone) {
      return file;
    }
  }
}
