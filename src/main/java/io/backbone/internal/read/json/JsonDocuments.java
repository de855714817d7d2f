package io.backbone.internal.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into its top-level JSON documents: one, one a line, or a list of them.
 *
 * <p>A broken document costs that document alone. Nothing is read past the line on which a document
 * ends, so a pipe is answered at once.
 */
public final class JsonDocuments {
  private static final int LONGEST_PIECE = 1 << 22;

  /** The topic that {@code mosquitto_sub -v} prints before each message. */
  private static final Pattern TOPIC =
      Pattern.compile("[^\\s\"{}\\[\\]<>,]*/[^\\s\"{}]*+ (?=\\{|\\[[{\\[])");

  private static final Pattern LIST =
      Pattern.compile("\\[\\s*+([\\[\\]{\"]|-?\\d[\\d.]*+\\s*+,|$)");
  private static final Pattern OBJECT = Pattern.compile("(?s)\\{\\s*+(\"[^\"]*+\"\\s*+:.*)?");
  private static final int LONGEST_PEEK = 1 << 12;

  private final Source source;
  private final Deque<JsonText> elements = new ArrayDeque<>();

  /** Text that was read and is not yet used, from the position to the limit. */
  private byte[] bytes = new byte[0];

  private int position;
  private int limit;
  private long line = 1;
  private long damagedLine;

  public JsonDocuments(Source source) {
    this.source = source;
  }

  /** Whether a line starts a JSON object, perhaps after an MQTT topic. */
  public static boolean startsObject(String line) {
    return OBJECT.matcher(line.substring(topic(line).length())).matches();
  }

  /** A comment, or the fence of a Markdown block. One that holds an object may hide a snapshot. */
  public static boolean isRemark(String line) {
    return (line.startsWith("#") || line.startsWith("//") || line.startsWith("```"))
        && !line.contains("{\"");
  }

  private static String topic(String line) {
    Matcher topic = TOPIC.matcher(line);
    return topic.lookingAt() ? topic.group() : "";
  }

  /** The next document or element of a list, or null at the end. */
  public @Nullable JsonText next(Consumer<InputException> faults) throws IOException {
    while (elements.isEmpty()) {
      JsonText text = nextWhole(faults);
      if (text == null || !text.hasAt(0, '[')) {
        return text;
      }
      elements.addAll(text.elements());
    }
    return elements.remove();
  }

  /**
   * The next document, which may be a list, or null at the end. A run of other text is one fault.
   */
  @Nullable JsonText nextWhole(Consumer<InputException> faults) throws IOException {
    while (true) {
      source.startSnapshot();
      if (position == limit && !fill()) {
        return null;
      }
      if (bytes[position] >= 0 && bytes[position] <= ' ') {
        pass(1);
        continue;
      }
      String ahead = ahead();
      InputException fault;
      if (ahead.startsWith("{") || LIST.matcher(ahead).lookingAt()) {
        try {
          return document();
        } catch (JsonProcessingException e) {
          JsonText rest = take(limit - position);
          long offset = e.getLocation() == null ? 0 : e.getLocation().getByteOffset();
          fault =
              damagedLine == line
                  ? source.at(line, source.badText())
                  : rest.locate(JsonText.explain(e), offset);
          if (startsWithCutLine(rest)) {
            fault =
                source.at(line, InputException.malformed("the JSON ends before it is complete"));
          }
        }
      } else if (!topic(ahead).isEmpty()) {
        pass(topic(ahead).getBytes(UTF_8).length);
        continue;
      } else if (isRemark(ahead)) {
        skipLine();
        continue;
      } else {
        String found = "expected a JSON object, but found " + UserText.quote(ahead);
        fault = source.at(line, InputException.malformed(found));
      }
      faults.accept(fault);
      skipToNextObject();
    }
  }

  /**
   * The length of the object at the position if it closes on its line, or else -1. To ask the
   * parser would take as long as to read the object, which also finds any fault in it.
   */
  private int lengthOnOneLine() throws IOException {
    int depth = 0;
    boolean quoted = false;
    int i = position;
    while (true) {
      byte[] text = bytes;
      for (int end = limit; i < end; i++) {
        byte b = text[i];
        if (b == '"') {
          quoted = !quoted;
        } else if (b == '\n' || b == 0) {
          return -1;
        } else if (quoted) {
          i += b == '\\' && (i + 1 == end || text[i + 1] != '\n') ? 1 : 0;
        } else if (b == '{') {
          depth++;
        } else if (b == '}' && --depth == 0) {
          return i + 1 - position;
        }
      }
      int passed = i - position;
      int known = limit - position;
      fill();
      if (limit - position == known) {
        return -1;
      }
      i = position + passed;
    }
  }

  /** Whether the parser took the next line's snapshot for a part of this line's. */
  private static boolean startsWithCutLine(JsonText broken) {
    List<String> lines = new String(broken.bytes(), UTF_8).lines().limit(4).toList();
    return lines.size() > 1 && lines.size() < 4 && lines.get(1).matches("\\{\".*}");
  }

  private JsonText document() throws IOException {
    int length = bytes[position] == '{' ? lengthOnOneLine() : -1;
    // What follows an object on its line may be the rest of it, which only the parser can tell.
    if (length >= 0 && (position + length == limit || bytes[position + length] == '\n')) {
      JsonText text = take(length);
      position += length;
      return text;
    }
    try (JsonParser parser = JsonText.parser(new Ahead())) {
      parser.nextToken();
      length = (int) parser.skipChildren().currentLocation().getByteOffset();
    }
    JsonText text = take(length);
    pass(length);
    return text;
  }

  /** Passes this line, and those that are parts of the same thing. */
  private void skipToNextObject() throws IOException {
    boolean inList = false;
    for (skipLine(); position < limit || fill(); ) {
      boolean object = startsObject(ahead());
      boolean indented = bytes[position] == ' ' || bytes[position] == '\t';
      int end = position;
      while (end < limit && bytes[end] != '\n') {
        end++;
      }
      boolean goesOn = end > position && (bytes[end - 1] == ',' || bytes[end - 1] == '[');
      boolean element = goesOn && end > position + 1 && bytes[end - 2] == '}';
      if (object && !inList && !element) {
        return;
      }
      inList = goesOn && !indented;
      skipLine();
    }
  }

  private void skipLine() throws IOException {
    for (long first = line; line == first && (position < limit || fill()); ) {
      pass(1);
    }
  }

  /** The start of the line at hand. */
  private String ahead() {
    int end = position;
    while (end < Math.min(limit, position + LONGEST_PEEK) && bytes[end] != '\n') {
      end++;
    }
    return new String(bytes, position, end - position, UTF_8);
  }

  private JsonText take(int length) {
    return new JsonText(
        Arrays.copyOfRange(bytes, position, position + length), length, source.name() + ":", line);
  }

  private void pass(int count) {
    for (int end = position + count; position < end; position++) {
      line += bytes[position] == '\n' ? 1 : 0;
    }
  }

  private boolean fill() throws IOException {
    append(source.readPiece(LONGEST_PIECE));
    return position < limit;
  }

  private void append(String piece) {
    int damage = piece.indexOf(Source.DAMAGE);
    damagedLine = damage >= 0 && position == limit ? line : damagedLine;
    // No JSON has a zero byte, so the parser refuses the document.
    byte[] more = (damage < 0 ? piece : piece.replace(Source.DAMAGE, '\0')).getBytes(UTF_8);
    if (position == limit) {
      bytes = more;
      position = 0;
      limit = more.length;
      return;
    } else if (bytes.length - limit < more.length) {
      int needed = limit - position + more.length;
      bytes = Arrays.copyOfRange(bytes, position, position + needed + needed / 2);
      limit -= position;
      position = 0;
    }
    System.arraycopy(more, 0, bytes, limit, more.length);
    limit += more.length;
  }

  /** The text from the position on, which stays unused. */
  private final class Ahead extends InputStream {
    private int given;

    @Override
    public int read(byte[] to, int offset, int room) throws IOException {
      if (position + given == limit) {
        fill();
      }
      int count = Math.min(room, limit - position - given);
      System.arraycopy(bytes, position + given, to, offset, count);
      given += count;
      return count == 0 ? -1 : count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }
  }
}
