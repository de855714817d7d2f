package io.backbone.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.message.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a source has published, kept across restarts as a journal of {@code KEY VALUE;} lines.
 * Losing it costs only repeats, so a file that cannot be used is noted and done without.
 */
final class Ledger {
  private static final Pattern LINE = Pattern.compile("(\\p{XDigit}+) ([^;]+);");
  private static final String REMOVED = "-";
  private static final int SPARE_LINES = 100;

  private final Path file;
  private final Consumer<String> notes;
  private final Map<String, String> values = new HashMap<>();

  /** Of the journal. Negative while it may end in half a line, and so must be written afresh. */
  private int lines = -1;

  Ledger(Path file, Consumer<String> notes) {
    this.file = file;
    this.notes = notes;
    try {
      for (String line : Files.readAllLines(file, ISO_8859_1)) {
        Matcher entry = LINE.matcher(line);
        if (entry.matches()) {
          set(entry.group(1), entry.group(2));
        }
      }
    } catch (NoSuchFileException firstStart) {
      // Nothing has been published.
    } catch (IOException e) {
      complain(e);
    }
  }

  @Nullable String get(String key) {
    return values.get(Digest.of(key));
  }

  /** The value is ASCII on one line, without a semicolon. */
  void put(String key, String value) {
    String digest = Digest.of(key);
    if (value.equals(values.getOrDefault(digest, REMOVED))) {
      return;
    }
    set(digest, value);
    try {
      if (lines < 0 || lines > 2 * values.size() + SPARE_LINES) {
        rewrite();
      } else {
        Files.writeString(file, line(digest, value), APPEND, DSYNC);
        lines++;
      }
    } catch (IOException e) {
      lines = -1;
      complain(e);
    }
  }

  void remove(String key) {
    put(key, REMOVED);
  }

  /** Forgets entries. The file follows when it is next written afresh. */
  void forgetIf(Predicate<String> value) {
    values.values().removeIf(value);
  }

  Collection<String> values() {
    return Collections.unmodifiableCollection(values.values());
  }

  private void set(String digest, String value) {
    if (value.equals(REMOVED)) {
      values.remove(digest);
    } else {
      values.put(digest, value);
    }
  }

  private void rewrite() throws IOException {
    Path folder = Files.createDirectories(file.toAbsolutePath().getParent());
    StringBuilder text = new StringBuilder();
    values.forEach((digest, value) -> text.append(line(digest, value)));
    Path draft =
        Files.writeString(
            folder.resolve(file.getFileName() + ".new"), text, CREATE, TRUNCATE_EXISTING, DSYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    lines = values.size();
  }

  private static String line(String digest, String value) {
    return digest + " " + value + ";\n";
  }

  private void complain(IOException failure) {
    notes.accept(
        "a restart will publish it all again, since --source-state cannot be used: "
            + Failures.describe(failure));
  }
}
