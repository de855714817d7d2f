package io.backbone.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * The registry's file: a line that names the format, then one JSON line for each change. A change
 * is on disk before it is acknowledged, so a last line without its end was never acknowledged.
 */
final class RegistryJournal implements AutoCloseable {
  private static final String FORMAT = "backbone-registry";
  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  // Not a FileChannel, which an interrupted request thread would close for all.
  private final RandomAccessFile file;
  private long length;

  private RegistryJournal(RandomAccessFile file, long length) {
    this.file = file;
    this.length = length;
  }

  /** Hands each stored change to the consumer, oldest first. */
  static RegistryJournal open(Path folder, Consumer<JsonNode> changes) {
    Path path = folder.resolve("journal.jsonl");
    try {
      Files.createDirectories(folder);
      int length = Files.exists(path) ? replay(path, changes) : 0;
      RegistryJournal journal =
          new RegistryJournal(new RandomAccessFile(path.toFile(), "rw"), length);
      if (length == 0) {
        journal.append(JSON.createObjectNode().put("format", FORMAT).put("version", VERSION));
      }
      return journal;
    } catch (IOException e) {
      throw new StartupException("cannot open " + path, e);
    }
  }

  void append(JsonNode change) throws IOException {
    byte[] line = (JSON.writeValueAsString(change) + "\n").getBytes(StandardCharsets.UTF_8);
    // Drops what a crash or a full disk left of an earlier line.
    file.setLength(length);
    file.seek(length);
    file.write(line);
    file.getFD().sync();
    length += line.length;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the length of the whole lines. */
  private static int replay(Path path, Consumer<JsonNode> changes) throws IOException {
    byte[] bytes = Files.readAllBytes(path);
    int start = 0;
    int line = 0;
    for (int end = 0; end < bytes.length; end++) {
      if (bytes[end] != '\n') {
        continue;
      }
      line++;
      try {
        JsonNode entry = JSON.readTree(bytes, start, end - start);
        if (line > 1) {
          changes.accept(entry);
        } else if (!entry.path("format").asText().equals(FORMAT)
            || entry.path("version").asInt() != VERSION) {
          throw new StartupException(path + " was written by a later Backbone; use that release");
        }
      } catch (IOException | IllegalArgumentException | RegistryError e) {
        throw new StartupException(path + ":" + line + " is damaged; restore it from a backup", e);
      }
      start = end + 1;
    }
    return start;
  }
}
