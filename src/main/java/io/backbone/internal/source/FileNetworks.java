package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.read.SnapshotFiles;
import io.backbone.internal.read.draft.ReadOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names the networks of all followed folders after their files. Where files in several folders have
 * one name, their folders are part of it, but a network keeps the name that it has. Thread-safe.
 */
final class FileNetworks {
  private static final ReadOptions PLAIN = ReadOptions.within(Limits.STREAM);

  /** In place of an owner: each folder's file of this name is named with its folder. */
  private static final String CONTESTED = "several";

  private final Map<String, Set<Path>> foldersByName = new HashMap<>();

  /** For each followed folder: by a short name, the folder whose file has it. */
  private final Map<Path, Ledger> owners = new HashMap<>();

  private @Nullable Path root;

  /** Names are relative to the folder that holds all that are followed. */
  synchronized void follow(Path folder, Ledger ledger) {
    owners.put(folder, ledger);
    Path common = root == null ? absolute(folder) : root;
    while (common.getParent() != null && !absolute(folder).startsWith(common)) {
      common = common.getParent();
    }
    root = common;
  }

  /** To be called with a folder's new files some time before any of them is named. */
  synchronized void see(Collection<Path> files) {
    for (Path file : files) {
      foldersByName.computeIfAbsent(shortName(file), name -> new HashSet<>()).add(folderOf(file));
    }
  }

  synchronized String of(Path followed, Path file) {
    String name = shortName(file);
    Path folder = folderOf(file);
    String own = Digest.of(folder.toString());
    Set<Path> rivals = Objects.requireNonNullElse(foldersByName.remove(name), Set.of());
    Ledger ledger = Objects.requireNonNull(owners.get(followed));
    String owner =
        Stream.concat(Stream.of(ledger), owners.values().stream())
            .map(each -> each.get(name))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(rivals.size() < 2 ? own : CONTESTED);
    ledger.put(name, owner);
    if (own.equals(owner) || (folder.equals(root) && CONTESTED.equals(owner))) {
      return name;
    }
    Path base = Objects.requireNonNull(root);
    String within = (folder.startsWith(base) ? base.relativize(folder) : folder).toString();
    return (within.isEmpty() ? "." : within.replace(File.separatorChar, '/')) + "/" + name;
  }

  private static String shortName(Path file) {
    return SnapshotFiles.networkId(String.valueOf(file.getFileName()), PLAIN);
  }

  private static Path folderOf(Path file) {
    return Objects.requireNonNull(absolute(file).getParent());
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
