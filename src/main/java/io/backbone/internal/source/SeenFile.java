package io.backbone.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/**
 * What a followed folder remembers of a file.
 *
 * @param path relative to the folder
 * @param digest of its unpacked bytes
 * @param turn counts the folder's publications; of two files that give a network, the later holds
 * @param moved whether its content was published under another path, or is a backup's
 * @param name of a network that it does not name, as it was when the content was published
 * @param networks the digest of the IDs that it gave
 */
record SeenFile(
    String path,
    Stamp stamp,
    String digest,
    long turn,
    boolean moved,
    boolean bad,
    String name,
    String networks) {
  /** The turn of a file that is never read. */
  static final long BACKUP = -1;

  /** Null for a line that is damaged. */
  static @Nullable SeenFile parse(@Nullable String line) {
    if (line == null) {
      return null;
    }
    String[] fields = line.split(" ", -1);
    try {
      return new SeenFile(
          URLDecoder.decode(fields[0], UTF_8),
          new Stamp(Long.parseLong(fields[1]), Long.parseLong(fields[2]), fields[3]),
          fields[4],
          Long.parseLong(fields[5]),
          Boolean.parseBoolean(fields[6]),
          Boolean.parseBoolean(fields[7]),
          URLDecoder.decode(fields[8], UTF_8),
          fields[9]);
    } catch (IllegalArgumentException | IndexOutOfBoundsException damaged) {
      return null;
    }
  }

  String line() {
    return String.join(
        " ",
        URLEncoder.encode(path, UTF_8),
        stamp.size() + " " + stamp.modified() + " " + stamp.revision(),
        digest,
        turn + " " + moved + " " + bad,
        URLEncoder.encode(name, UTF_8),
        networks);
  }

  /** The same publication, as it now stands at this path. */
  SeenFile at(String newPath, Stamp newStamp, String newDigest, boolean isBad, String newNetworks) {
    return new SeenFile(
        newPath,
        newStamp,
        newDigest,
        turn,
        moved || !newPath.equals(path),
        isBad,
        name,
        newNetworks);
  }
}
