package io.backbone.internal.read.text;

import io.backbone.internal.message.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The text of one input, unpacked and decoded, with look-ahead and a line count. */
public final class Source extends Reader {
  /** Stands for bytes that are no text, while those are tolerated. Unicode gives it no meaning. */
  public static final char DAMAGE = 0xFFFF;

  private static final char END_OF_DOS_FILE = 0x1A;
  private static final int DIGITS_OF_AN_INT = 9;
  private static final int MOST_IN_A_SNAPSHOT = FileLimits.OF_HEAP.maxBytes();
  private static final int MOST_IN_A_LINE = MOST_IN_A_SNAPSHOT / 8;

  private final String name;
  private final Charset encoding;
  private final Reader text;
  private char[] buffer = new char[1 << 16];
  private int position;
  private int limit;
  private boolean ended;
  private long linesRead;
  private long linesFilled;
  private char last = '\n';
  private long inSnapshot;
  private long blanksInARow;
  private boolean tolerant;
  private @Nullable InputException firstDamage;

  public Source(InputStream raw, String name, @Nullable Charset named, Notes notes)
      throws IOException {
    BufferedInputStream in = new BufferedInputStream(Compression.unpack(raw, name));
    this.name = name;
    this.encoding = Encodings.of(in, named, notes);
    this.text =
        new InputStreamReader(
            in,
            encoding
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(DAMAGE)));
  }

  /** The input's name as messages show it. */
  public String name() {
    return name;
  }

  /** Whether bad bytes become {@link #DAMAGE}. If not, any that already did are refused now. */
  public void tolerateDamage(boolean tolerate) {
    tolerant = tolerate;
    if (!tolerate && firstDamage != null) {
      throw firstDamage;
    }
  }

  /** What to say of text that holds {@link #DAMAGE}. */
  public InputException badText() {
    return InputException.malformed(
        "the text is not valid %s; if it is text, name its encoding, as in --encoding windows-1251"
            .formatted(encoding.name()));
  }

  /** What follows is another snapshot's text, which has the whole limit to itself. */
  public void startSnapshot() {
    inSnapshot = 0;
  }

  /** The number of the line that {@link #readLine} returned last. */
  public long line() {
    return linesRead;
  }

  public InputException at(long line, InputException fault) {
    return fault.at(name + ":" + Math.max(1, line));
  }

  /** Runs a step, and puts this line in front of its fault. */
  public void at(long line, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      throw at(line, e);
    }
  }

  /** Moves to the first character that is not blank, counting the lines that it passes. */
  public void skipBlanks() throws IOException {
    while ((position < limit || fill()) && Cells.isBlank(buffer[position])) {
      linesRead += buffer[position++] == '\n' ? 1 : 0;
    }
  }

  /** The next characters, left unread: as many as asked for unless the input ends first. */
  public String peek(int count) throws IOException {
    boolean more = true;
    while (more && limit - position < count) {
      more = fill();
    }
    return new String(buffer, position, Math.min(count, limit - position));
  }

  /** The first line that is not blank, cut to this length. It waits for no later line. */
  public String peekLine(int longest) throws IOException {
    return Cells.trim(
        Objects.requireNonNullElse(lineAhead(longest, line -> !Cells.trim(line).isEmpty()), ""));
  }

  /** The first line within so many characters that passes a test. It waits for no line after it. */
  public @Nullable String lineAhead(int characters, Predicate<String> test) throws IOException {
    for (int from = 0, to;
        from < characters && (position + from < limit || fill());
        from = to + 1) {
      to = Math.min(characters, lineEnd(from, characters));
      String line = new String(buffer, position + from, to - from);
      if (test.test(line)) {
        return line;
      }
    }
    return null;
  }

  /** Hands over each remaining line, and puts its number in front of any fault. */
  public void forEachLine(Consumer<String> reader) throws IOException {
    for (String line = readLine(); line != null; line = readLine()) {
      try {
        reader.accept(line);
      } catch (InputException e) {
        throw at(linesRead, e);
      }
    }
  }

  public @Nullable String readLine() throws IOException {
    int length = lineEnd(0, MOST_IN_A_LINE);
    if (position == limit) {
      return null;
    } else if (length >= MOST_IN_A_LINE) {
      throw tooMany(MOST_IN_A_LINE, "characters in one line");
    }
    String line = new String(buffer, position, length);
    position = Math.min(limit, position + length + 1);
    linesRead++;
    return line;
  }

  /**
   * Reads the lines at hand that are just two short numbers, as far as there is room for them, and
   * says how many they are. Large graphs have millions, so no string is made of them.
   */
  public int readNumberPairs(int[] numbers) {
    int count = 0;
    while (count < numbers.length) {
      int space = readNumber(position, numbers, count);
      int end = space >= 0 && buffer[space] == ' ' ? readNumber(space + 1, numbers, count + 1) : -1;
      if (end < 0 || buffer[end] != '\n') {
        break;
      }
      position = end + 1;
      count += 2;
    }
    linesRead += count / 2;
    return count / 2;
  }

  /** Where the number ends that starts here, or -1 if none does, or its end is not at hand. */
  private int readNumber(int from, int[] numbers, int index) {
    char[] chars = buffer;
    int value = 0;
    for (int i = from, last = Math.min(limit - 1, from + DIGITS_OF_AN_INT); i <= last; i++) {
      int digit = chars[i] - '0';
      if (digit < 0 || digit > 9) {
        numbers[index] = value;
        return i > from ? i : -1;
      }
      value = 10 * value + digit;
    }
    return -1;
  }

  @Override
  public int read() throws IOException {
    return position < limit || fill() ? buffer[position++] : -1;
  }

  @Override
  public int read(char[] to, int offset, int room) throws IOException {
    if (position == limit && !fill()) {
      return -1;
    }
    int count = Math.min(room, limit - position);
    System.arraycopy(buffer, position, to, offset, count);
    position += count;
    return count;
  }

  /** The rest of the line with its end, or so much of it. Empty at the end of the text. */
  public String readPiece(int longest) throws IOException {
    int length = Math.min(longest, lineEnd(0, longest) + 1);
    length = Math.min(length, limit - position);
    length -= length > 1 && Character.isHighSurrogate(buffer[position + length - 1]) ? 1 : 0;
    String piece = new String(buffer, position, length);
    position += piece.length();
    return piece;
  }

  /** How far from the position the line ends that goes through this place. It may stop early. */
  private int lineEnd(int from, int longest) throws IOException {
    int length = from;
    do {
      int end = position + length;
      while (end < limit && buffer[end] != '\n') {
        end++;
      }
      length = end - position;
    } while (position + length == limit && length < longest && fill());
    return length;
  }

  /** Puts back so many of the characters that the last read returned. */
  public void unread(int count) {
    position -= count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    if (position > 0) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
    }
    if (buffer.length - limit < 2) {
      buffer = Arrays.copyOf(buffer, (int) Math.min(2L * buffer.length, Integer.MAX_VALUE));
    }
    int from = limit;
    while (limit == from && !ended) {
      int count = text.read(buffer, from, buffer.length - from);
      ended = count < 0;
      tidy(from + count);
      inSnapshot += count;
      blanksInARow = isBlank(from, limit) ? blanksInARow + count : 0;
      if (inSnapshot > MOST_IN_A_SNAPSHOT) {
        throw tooMany(MOST_IN_A_SNAPSHOT, "characters in one snapshot");
      } else if (blanksInARow > MOST_IN_A_LINE) {
        throw tooMany(MOST_IN_A_LINE, "blanks in a row");
      }
    }
    return !ended;
  }

  /** Makes all line ends {@code \n}, and drops byte-order marks, which joined files repeat. */
  private void tidy(int end) {
    passTidyText(end);
    int kept = limit;
    char before = last;
    for (int i = limit; i < end; i++) {
      char c = buffer[i];
      if (c >= ' ' && c < 0xFEFF) {
        buffer[kept++] = c;
      } else if (c == '\r' || (c == '\n' && before != '\r')) {
        buffer[kept++] = '\n';
        linesFilled++;
      } else if (c == 0 || c == DAMAGE) {
        buffer[kept++] = DAMAGE;
        firstDamage = firstDamage == null ? at(linesFilled + 1, badText()) : firstDamage;
        tolerateDamage(tolerant);
      } else if (c != '\n' && !(before < ' ' && (c == 0xFEFF || c == END_OF_DOS_FILE))) {
        buffer[kept++] = c;
      }
      before = c;
    }
    last = before;
    limit = kept;
  }

  /** Most text needs no change, and so need not be moved. */
  private void passTidyText(int end) {
    if (last == '\r') {
      return;
    }
    char[] chars = buffer;
    int i = limit;
    for (; i < end; i++) {
      char c = chars[i];
      if ((char) (c - ' ') >= 0xFEFF - ' ') {
        if (c != '\n') {
          break;
        }
        linesFilled++;
      }
    }
    last = i > limit ? chars[i - 1] : last;
    limit = i;
  }

  private boolean isBlank(int from, int to) {
    int i = from;
    while (i < to && Cells.isBlank(buffer[i])) {
      i++;
    }
    return i == to;
  }

  private InputException tooMany(int most, String what) {
    ended = true;
    return FileLimits.pastHeap("more than " + most + " " + what).at(name);
  }
}
