package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a followed folder has published, by path and by content, and which file gave it last. */
final class FolderMemory {
  /** Of the contents that have left their paths, those of so many turns are remembered. */
  private static final int TURNS_REMEMBERED = 10_000;

  private static final String OPTIONS = "options";

  private final Ledger files;
  private final Ledger departed;
  private final Ledger turnByNetwork;
  private final Ledger facts;

  /** Version 1 held each path's size and time. */
  private final Ledger firstVersion;

  private final Map<String, SeenFile> byPath = new HashMap<>();
  private long lastTurn;

  FolderMemory(Intake intake) {
    files = intake.ledger("files.v2");
    departed = intake.ledger("departed.v1");
    turnByNetwork = intake.ledger("turns.v1");
    facts = intake.ledger("folder.v1");
    firstVersion = intake.ledger("files.v1");
    for (String line : files.values()) {
      SeenFile file = SeenFile.parse(line);
      if (file != null) {
        byPath.put(file.path(), file);
      }
    }
    lastTurn =
        Stream.concat(byPath.values().stream().map(SeenFile::turn), lastTurns().stream())
            .reduce(0L, Math::max);
  }

  @Nullable SeenFile get(String path) {
    return byPath.get(path);
  }

  void put(SeenFile file) {
    byPath.put(file.path(), file);
    files.put(file.path(), file.line());
  }

  long nextTurn() {
    return ++lastTurn;
  }

  /** Takes over the files that release 0.2.0 has published, in the order of their times. */
  void adopt(Map<String, Stamp> listing, Function<String, String> names) {
    if (facts.get(OPTIONS) != null) {
      return;
    }
    listing.entrySet().stream()
        .filter(file -> !byPath.containsKey(file.getKey()))
        .filter(file -> file.getValue().sizeAndTime().equals(firstVersion.get(file.getKey())))
        .sorted(Comparator.comparingLong(file -> file.getValue().second()))
        .forEach(
            file ->
                put(
                    new SeenFile(
                        file.getKey(),
                        file.getValue(),
                        Contents.NO_DIGEST,
                        nextTurn(),
                        false,
                        false,
                        names.apply(file.getKey()),
                        Contents.NO_DIGEST)));
  }

  boolean hasPublished(String path) {
    return byPath.containsKey(path) || firstVersion.get(path) != null;
  }

  /** Whether the files were last read under these options. */
  boolean wasReadUnder(String options) {
    return Digest.of(options).equals(facts.get(OPTIONS));
  }

  void readUnder(String options) {
    facts.put(OPTIONS, Digest.of(options));
  }

  /** Notes the contents whose paths are gone or have changed, to know them if they turn up. */
  void notice(Map<String, Stamp> listing) {
    for (SeenFile file : List.copyOf(byPath.values())) {
      if (!file.stamp().equals(listing.get(file.path()))) {
        if (file.digest().equals(Contents.NO_DIGEST)) {
          departed.put(file.stamp().sizeAndTime(), file.line());
        } else {
          departed.put(file.digest() + file.stamp().second(), file.line());
          departed.put(file.digest(), file.line());
        }
        // A folder that is empty may only be unmounted.
        if (!listing.isEmpty() && !listing.containsKey(file.path())) {
          byPath.remove(file.path());
          files.remove(file.path());
        }
      }
    }
    if (departed.values().size() > 4 * TURNS_REMEMBERED) {
      departed.forgetIf(
          line -> {
            SeenFile file = SeenFile.parse(line);
            return file == null || file.turn() < lastTurn - TURNS_REMEMBERED;
          });
    }
  }

  /**
   * The published file that this one is, after a move, or a rotation by copying. A move keeps the
   * time, and a rotated copy is named after a file that has been written again.
   */
  @Nullable SeenFile original(String path, Stamp stamp, String digest) {
    SeenFile moved = SeenFile.parse(departed.get(digest + stamp.second()));
    if (moved == null) {
      // Of a file that was never read here, no more is known.
      moved = SeenFile.parse(departed.get(stamp.sizeAndTime()));
    }
    if (moved != null) {
      return moved;
    }
    SeenFile copied = SeenFile.parse(departed.get(digest));
    return copied != null && byPath.containsKey(copied.path()) && isNamedAfter(path, copied.path())
        ? copied
        : null;
  }

  /** Whether no later file has given this network. */
  boolean holds(long turn, String networkId) {
    String last = turnByNetwork.get(networkId);
    return last == null || number(last) <= turn;
  }

  void gave(long turn, String networkId) {
    turnByNetwork.put(networkId, Long.toString(turn));
  }

  /** The files to read again, latest first: all, or those that are bad or a network's last. */
  List<SeenFile> toReread(boolean all) {
    Set<Long> turns = lastTurns();
    return byPath.values().stream()
        .filter(file -> file.turn() != SeenFile.BACKUP)
        .filter(file -> all || file.bad() || turns.contains(file.turn()))
        .sorted(Comparator.comparingLong(SeenFile::turn).reversed())
        .toList();
  }

  private Set<Long> lastTurns() {
    return turnByNetwork.values().stream().map(FolderMemory::number).collect(Collectors.toSet());
  }

  private static long number(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
  }

  /** Such as {@code old/map-20260101.json} after {@code map.json}. */
  private static boolean isNamedAfter(String path, String other) {
    String stem = fileName(other).replaceFirst("(?<=.)\\..*", "");
    return !fileName(path).equals(fileName(other))
        && fileName(path).matches(Pattern.quote(stem) + "[._-](\\d|old|bak|[a-z]+[._-]\\d).*");
  }

  private static String fileName(String path) {
    return Objects.toString(Path.of(path).getFileName());
  }
}
