package io.backbone.internal.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into its top-level JSON documents: one, one a line, or a list of them.
 *
 * <p>It only counts brackets, so that a broken document costs that document alone, and it reads
 * nothing past a document's end, so that a pipe is answered at once.
 */
public final class JsonDocuments {
  private static final int LONGEST_PEEK = 1 << 16;

  /** So many characters are copied at once, and those past the document's end given back. */
  private static final int RUN = 1024;

  /** The topic that {@code mosquitto_sub -v} prints before each message. */
  private static final Pattern TOPIC =
      Pattern.compile("[^\\s\"{}\\[\\]<>,]*/[^\\s\"{}]*+ (?=\\{|\\[[{\\[])");

  private static final Pattern LIST =
      Pattern.compile("\\[\\s*+([\\[\\]{\"]|-?\\d[\\d.]*+\\s*+,|$)");
  private static final Pattern LISTS = Pattern.compile("\"(nodes|links|edges)\"\\s*+:\\s*+\\[");

  private final Source source;
  private byte[] bytes = new byte[0];
  private int length;
  private long line = 1;
  private boolean inList;
  private boolean oneALine;
  private boolean startedList;
  private long firstLine;

  private boolean damaged;

  public JsonDocuments(Source source) {
    this.source = source;
  }

  /** Whether a line starts a JSON object, perhaps after an MQTT topic. */
  public static boolean startsObject(String line) {
    return line.substring(topicLength(line)).matches("(?s)\\{\\s*+(\"[^\"]*+\"\\s*+:.*)?");
  }

  private static int topicLength(String line) {
    Matcher topic = TOPIC.matcher(line);
    return topic.lookingAt() ? topic.end() : 0;
  }

  /** The next document, or null at the end. Each run of other text is one fault. */
  public @Nullable JsonText next(Consumer<InputException> faults) throws IOException {
    boolean inJunk = false;
    startedList = false;
    for (int c = source.read(); c >= 0; c = source.read()) {
      if (c == '{' || (c == '[' && startedList)) {
        JsonText text = document(c);
        if (!damaged) {
          return text;
        }
        faults.accept(source.at(firstLine, source.badText()));
        startedList = false;
      } else if (c == '\n') {
        line++;
      } else if (c == ']' && inList) {
        inList = false;
        startedList = false;
      } else if (!Cells.isBlank((char) c) && !(c == ',' && inList)) {
        source.unread(1);
        String ahead = source.peekLine(LONGEST_PEEK);
        if (!inList && LIST.matcher(ahead).lookingAt()) {
          source.read();
          inList = true;
          startedList = true;
        } else if (topicLength(ahead) > 0) {
          source.skip(topicLength(ahead));
        } else {
          if (!inJunk) {
            faults.accept(
                source.at(
                    line,
                    InputException.malformed(
                        "expected a JSON object, but found " + UserText.quote(ahead))));
          }
          inJunk = true;
          skipJunk();
        }
      }
    }
    if (inList) {
      inList = false;
      faults.accept(source.at(line, InputException.malformed("the JSON list has no closing ]")));
    }
    return null;
  }

  /** Passes this line, and the indented ones after it, which are parts of the same thing. */
  private void skipJunk() throws IOException {
    do {
      source.readLine();
      line++;
    } while (source.peek(1).equals(" ") || source.peek(1).equals("\t"));
    inList = false;
    startedList = false;
  }

  /** Whether the last document was the first element of a list. */
  boolean startedList() {
    return startedList;
  }

  /** The list that the last document started, as one document. */
  JsonText wholeList() throws IOException {
    bytes = Arrays.copyOf(bytes, length + 256);
    System.arraycopy(bytes, 0, bytes, 1, length++);
    bytes[0] = '[';

    JsonText list = readRest('}');
    inList = false;
    return list;
  }

  private JsonText document(int opening) throws IOException {
    firstLine = line;
    bytes = new byte[RUN + Math.min(length + length / 8, 1 << 20)];
    length = 0;

    damaged = false;
    append(opening);
    return readRest(opening);
  }

  private JsonText readRest(int lastRead) throws IOException {
    JsonNesting nesting = new JsonNesting(lastRead);
    boolean indented = false;
    boolean cutShort = false;
    while (!cutShort) {
      int from = length;
      makeRoom(RUN);
      length += source.readAscii(bytes, from, RUN);
      int end = nesting.follow(bytes, from, length);
      source.unread(length - end);
      length = end;
      int c = nesting.isClosed() ? -1 : source.read();
      if (c < 0) {
        break;
      } else if (c == '\n') {
        nesting.endLine();
        cutShort = startsAnother(nesting.awaitsValue(), line++ == firstLine, indented);
        indented =
            indented || (!cutShort && (source.peek(1).equals(" ") || source.peek(1).equals("\t")));
      }
      append(c);
      nesting.follow(bytes, end, length);
    }
    oneALine = line - (cutShort ? 1 : 0) == firstLine;
    return new JsonText(bytes, length - (cutShort ? 1 : 0), source.name() + ":", firstLine);
  }

  /** Whether the next line starts a document, although this one is not finished. */
  private boolean startsAnother(boolean couldGoOn, boolean onFirstLine, boolean indented)
      throws IOException {

    String initial = source.peek(1);
    if (!initial.equals("{")) {
      return onFirstLine
          && oneALine
          && !inList
          && !initial.isBlank()
          && topicLength(source.peekLine(LONGEST_PEEK)) > 0;
    } else if (!couldGoOn || (onFirstLine && oneALine && !inList)) {
      return true;
    }
    // A snapshot's lists hold no snapshots, and what is indented stays so.
    String ahead = source.peekLine(LONGEST_PEEK);
    if (inList || !(opensSnapshot(ahead) || (indented && ahead.strip().equals("{")))) {
      return false;
    }
    String own = new String(bytes, 0, Math.min(length, LONGEST_PEEK), UTF_8);
    return !own.contains("\"collection\"") && LISTS.matcher(own).find();
  }

  /** Whether the object that a line opens has a snapshot's lists of its own. */
  private static boolean opensSnapshot(String line) {
    Matcher list = LISTS.matcher(line);
    if (!list.find()) {
      return false;
    }
    int open = 0;
    for (int i = 0; i < list.start(); i++) {
      open += line.charAt(i) == '{' ? 1 : line.charAt(i) == '}' ? -1 : 0;
      if (open == 0) {
        return false;
      }
    }
    return true;
  }

  private void makeRoom(int count) {
    if (bytes.length - length < count) {
      if (length > Integer.MAX_VALUE / 3 * 2 - count) {
        throw source.at(line, InputException.overLimit("one JSON object is larger than 1.4 GB"));
      }
      bytes = Arrays.copyOf(bytes, length + length / 2 + count);
    }
  }

  private void append(int c) throws IOException {
    makeRoom(4);
    if (c < 0x80 || c == Source.DAMAGE) {
      // No UTF-8 has this byte, so the parser refuses it too.
      bytes[length++] = (byte) c;
      damaged |= c == Source.DAMAGE;
      return;
    }
    String character = String.valueOf((char) c);
    if (Character.isHighSurrogate((char) c)) {
      character += (char) source.read();
    }
    for (byte b : character.getBytes(UTF_8)) {
      bytes[length++] = b;
    }
  }
}
