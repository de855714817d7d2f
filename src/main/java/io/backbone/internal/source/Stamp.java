package io.backbone.internal.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * What tells without reading a file that it may have changed.
 *
 * @param modified in microseconds since 1970
 * @param revision changes even if a writer keeps the size and sets the time back
 */
record Stamp(long size, long modified, String revision) {
  static Stamp of(Path file) throws IOException {
    return of(file, Files.readAttributes(file, BasicFileAttributes.class));
  }

  static Stamp of(Path file, BasicFileAttributes attributes) throws IOException {
    return new Stamp(
        attributes.size(), attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS), revision(file));
  }

  String sizeAndTime() {
    return size + "@" + modified;
  }

  /** Compressors and other file systems keep no finer time. */
  long second() {
    return TimeUnit.MICROSECONDS.toSeconds(modified);
  }

  private static String revision(Path file) throws IOException {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      // Nothing tells, so each file is compared once an hour.
      return Long.toString(TimeUnit.MILLISECONDS.toHours(System.currentTimeMillis()));
    }
    Map<String, Object> inode = Files.readAttributes(file, "unix:ino,ctime");
    return inode.get("ino")
        + "@"
        + (inode.get("ctime") instanceof FileTime changed ? changed.to(TimeUnit.NANOSECONDS) : 0);
  }
}
