package io.backbone.internal.source;

import io.backbone.internal.read.SnapshotFiles;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the files under a followed folder that may hold a network. */
final class FolderListing extends SimpleFileVisitor<Path> {
  private static final Pattern UNFINISHED =
      Pattern.compile("(?i)\\..*|.*(~|\\.(tmp|temp|part|partial|filepart|crdownload|swp))");
  private static final Pattern BACKUP =
      Pattern.compile(
          "(?i)(.+\\.[a-z][a-z0-9]*)[._-](\\d[\\d._:TZ-]*|old|bak|backup|orig|prev)(\\.(gz|xz|bz2))?");

  private final Path folder;
  private final SortedMap<Path, Stamp> stamps = new TreeMap<>();

  private FolderListing(Path folder) {
    this.folder = folder;
  }

  /** By their paths within the folder, in order of name. */
  static Map<String, Stamp> of(Path folder) throws IOException {
    FolderListing listing = new FolderListing(folder);
    Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, listing);
    Map<String, Stamp> byPath = new LinkedHashMap<>();
    listing.stamps.forEach((file, stamp) -> byPath.put(folder.relativize(file).toString(), stamp));
    return byPath;
  }

  /** Such as {@code map.json.1} or {@code map.json-20260101.gz} beside {@code map.json}. */
  static boolean isBackup(Path file) {
    Matcher name = BACKUP.matcher(String.valueOf(file.getFileName()));
    return name.matches() && Files.exists(file.resolveSibling(name.group(1)));
  }

  @Override
  public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
    return inner.equals(folder) || !(isUnfinished(inner) || Files.isSymbolicLink(inner))
        ? FileVisitResult.CONTINUE
        : FileVisitResult.SKIP_SUBTREE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
    try {
      if (attributes.isRegularFile()
          && attributes.size() > 0
          && !isUnfinished(file)
          && SnapshotFiles.isGraphFile(String.valueOf(file.getFileName()))) {
        stamps.put(file, Stamp.of(file, attributes));
      }
      return FileVisitResult.CONTINUE;
    } catch (IOException e) {
      return visitFileFailed(file, e);
    }
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
    if (file.equals(folder)) {
      throw failure;
    }
    return FileVisitResult.CONTINUE;
  }

  private static boolean isUnfinished(Path path) {
    return UNFINISHED.matcher(String.valueOf(path.getFileName())).matches();
  }
}
