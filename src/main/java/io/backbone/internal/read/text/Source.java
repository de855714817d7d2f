package io.backbone.internal.read.text;

import io.backbone.internal.message.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The text of one input, unpacked and decoded, with look-ahead and a line count. */
public final class Source extends Reader {
  /** Stands for bytes that are no text, while those are tolerated. Unicode gives it no meaning. */
  public static final char DAMAGE = 0xFFFF;

  private final String name;
  private final InputStream in;
  private final TextDecoder decoder;
  private final CharsetEncoder ascii = StandardCharsets.US_ASCII.newEncoder();
  private char[] buffer = new char[1 << 16];
  private int position;
  private int limit;
  private boolean ended;
  private long linesRead;

  public Source(InputStream raw, String name, @Nullable Charset encoding, Notes notes)
      throws IOException {
    this.name = name;
    this.in = Compression.unpack(raw, name);
    this.decoder = new TextDecoder(in, name, encoding, notes);
  }

  /** The input's name as messages show it. */
  public String name() {
    return name;
  }

  /** Whether bad bytes become {@link #DAMAGE}. If not, any that already did are refused now. */
  public void tolerateDamage(boolean tolerate) {
    decoder.tolerateDamage(tolerate);
  }

  /** What to say of text that holds {@link #DAMAGE}. */
  public InputException badText() {
    return decoder.badText();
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
    int first = -1;
    int length = 0;
    while (length < longest && (position + length < limit || fill())) {
      char c = buffer[position + length];
      if (c == '\n' && first >= 0) {
        break;
      }
      first = first < 0 && !Cells.isBlank(c) ? length : first;
      length++;
    }
    return first < 0 ? "" : new String(buffer, position + first, length - first);
  }

  /**
   * Whether a line within so many characters passes a test. It waits for no line after that one.
   */
  public boolean anyLineAhead(int characters, Predicate<String> test) throws IOException {
    int from = 0;
    int length = 0;
    for (; length < characters && (position + length < limit || fill()); length++) {
      if (buffer[position + length] == '\n') {
        if (test.test(new String(buffer, position + from, length - from))) {
          return true;
        }
        from = length + 1;
      }
    }
    return test.test(new String(buffer, position + from, length - from));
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
    int length = 0;
    while ((position + length < limit || fill()) && buffer[position + length] != '\n') {
      length++;
    }
    if (position == limit) {
      return null;
    }
    String line = new String(buffer, position, length);
    position = Math.min(limit, position + length + 1);
    linesRead++;
    return line;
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

  /** Reads the characters of ASCII that are at hand, and returns how many. */
  public int readAscii(byte[] to, int offset, int room) {
    CharBuffer from = CharBuffer.wrap(buffer, position, Math.min(room, limit - position));
    ascii.encode(from, ByteBuffer.wrap(to, offset, room), false);
    int count = from.position() - position;
    position += count;
    return count;
  }

  /** Puts back so many of the characters that the last read returned. */
  public void unread(int count) {
    position -= count;
  }

  @Override
  public void close() throws IOException {
    in.close();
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
    int count = decoder.read(buffer, limit, buffer.length - limit);
    ended = count < 0;
    limit += Math.max(0, count);
    return !ended;
  }
}
