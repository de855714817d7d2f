package io.backbone.internal.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.graph.ByteWords;
import io.backbone.internal.message.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text with {@code \n} line ends: the one place that knows about encodings.
 *
 * <p>A byte-order mark decides, then the user, then the zero bytes of UTF-16, then an XML
 * declaration. Otherwise the text is UTF-8 until a byte proves that it is not, and from there, if
 * all before it was ASCII and what follows looks Western, Windows-1252, which is noted.
 */
final class TextDecoder {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  /** Four bytes above ASCII in a row, an accented letter in UTF-8, or a byte that 1252 lacks. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x80-\\xff]{4}|[\\xc3-\\xc5][\\x80-\\xbf]|[\\x81\\x8d\\x8f\\x90\\x9d]");

  private static final char END_OF_DOS_FILE = 0x1A;

  private final InputStream in;
  private final String name;
  private final Notes notes;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private CharsetDecoder decoder;
  private boolean mayFallBack;
  private boolean tolerant;
  private @Nullable InputException firstDamage;
  private boolean ended;
  private boolean afterReturn;
  private boolean atLineStart = true;
  private long line = 1;

  TextDecoder(InputStream in, String name, @Nullable Charset chosen, Notes notes)
      throws IOException {
    this.in = in;
    this.name = name;
    this.notes = notes;
    while (bytes.remaining() < 4 && !ended) {
      fill();
    }
    String head = new String(bytes.array(), 0, Math.min(bytes.limit(), 200), ISO_8859_1);
    Charset known = marked(head);
    if (known == null) {
      known = chosen != null ? chosen : unmarked(head);
    }
    mayFallBack = known == null;
    decoder = (known == null ? UTF_8 : known).newDecoder();
  }

  private static @Nullable Charset marked(String head) {
    if (head.startsWith("\u00ff\u00fe")) {
      return head.startsWith("\0\0", 2) ? UTF_32LE : UTF_16LE;
    } else if (head.startsWith("\u00fe\u00ff")) {
      return UTF_16BE;
    } else if (head.startsWith("\0\0\u00fe\u00ff")) {
      return UTF_32BE;
    }
    return head.startsWith("\u00ef\u00bb\u00bf") ? UTF_8 : null;
  }

  private static @Nullable Charset unmarked(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (head.length() >= 4 && Math.min(zeros[0], zeros[1]) == 0) {
      if (4 * Math.max(zeros[0], zeros[1]) > head.length()) {
        return zeros[0] > 0 ? UTF_16BE : UTF_16LE;
      }
    }
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Matcher xml = XML_ENCODING.matcher(head);
    boolean declared =
        xml.lookingAt()
            && !xml.group(1).regionMatches(true, 0, "utf", 0, 3)
            && Charset.isSupported(xml.group(1));
    return declared ? Charset.forName(xml.group(1)) : null;
  }

  /** Decodes at least one character into room for at least two, or returns -1 at the end. */
  int read(char[] to, int offset, int room) throws IOException {
    while (true) {
      CharBuffer chars = CharBuffer.wrap(to, offset, room);
      int first = bytes.position();
      CoderResult result = decoder.decode(bytes, chars, ended);
      if (chars.position() > offset) {
        boolean ascii =
            decoder.charset().equals(UTF_8)
                && bytes.position() - first == chars.position() - offset;
        int count = tidy(to, offset, chars.position(), ascii ? first : -1);
        if (count != 0) {
          return count;
        }
      } else if (result.isError()) {
        if (!fallBack()) {
          damage(badText());
          bytes.position(bytes.position() + result.length());
          to[offset] = Source.DAMAGE;
          afterReturn = false;
          return 1;
        }
      } else if (ended) {
        return -1;
      } else {
        fill();
      }
    }
  }

  /**
   * Whether bad bytes become {@link Source#DAMAGE}. If not, any that already did are refused now.
   */
  void tolerateDamage(boolean tolerate) {
    tolerant = tolerate;
    if (!tolerate && firstDamage != null) {
      throw firstDamage;
    }
  }

  InputException badText() {
    return InputException.malformed(
        "the text is not valid %s; name its encoding, as in --encoding windows-1251"
            .formatted(decoder.charset().name()));
  }

  private void damage(InputException fault) {
    firstDamage = firstDamage == null ? fault.at(name + ":" + line) : firstDamage;
    tolerateDamage(tolerant);
  }

  private boolean fallBack() {
    if (!mayFallBack || NOT_WESTERN.matcher(ISO_8859_1.decode(bytes.duplicate())).find()) {
      return false;
    }
    mayFallBack = false;
    decoder = WINDOWS.newDecoder();
    notes.say(
        "line %d is not UTF-8, so the file is read as windows-1252; name another with --encoding"
            .formatted(line));
    return true;
  }

  /**
   * Makes all line ends {@code \n} and drops byte-order marks, which joined files repeat.
   *
   * @param firstByte where the same text is among the bytes, if it is all ASCII; else -1
   */
  private int tidy(char[] text, int from, int to, int firstByte) {
    int kept = from;
    for (int i = from; i < to; i++) {
      if (firstByte >= 0 && !atLineStart) {
        int plain = plainBytes(firstByte + i - from, to - 1 - i);
        if (kept < i) {
          System.arraycopy(text, i, text, kept, plain);
        }
        kept += plain;
        i += plain;
      }
      char c = text[i];
      boolean skip = (c == '\n' && afterReturn) || (atLineStart && isMark(c));
      afterReturn = c == '\r';
      if (c == 0) {
        damage(InputException.malformed("this is not a text file: it holds a zero byte"));
        c = Source.DAMAGE;
      }
      if (!skip) {
        atLineStart = c == '\n' || c == '\r';
        line += atLineStart ? 1 : 0;
        mayFallBack &= c < 0x80;
        text[kept++] = atLineStart ? '\n' : c;
      }
    }
    return kept - from;
  }

  /** How many bytes from here on, at least, are no control characters. */
  private int plainBytes(int from, int most) {
    byte[] all = bytes.array();
    int count = 0;
    for (; count + Long.BYTES <= most; count += Long.BYTES) {
      long controls = ByteWords.below(ByteWords.at(all, from + count), ' ');
      if (controls != 0) {
        return count + ByteWords.first(controls);
      }
    }
    return count;
  }

  private static boolean isMark(char c) {
    return c == 0xFEFF || c == END_OF_DOS_FILE;
  }

  private void fill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
  }
}
