package io.backbone.internal.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text. ICU tells the encoding. */
final class Encodings {
  private static final int HEAD = 1 << 17;
  private static final Pattern XML_DECLARATION =
      Pattern.compile("(?i)\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"'](?!utf)([a-z][\\w.-]*)");

  private Encodings() {}

  /** The encoding of the bytes at hand, which stay unread. */
  static Charset of(BufferedInputStream in, @Nullable Charset named, Notes notes)
      throws IOException {
    byte[] head = new byte[HEAD];
    in.mark(HEAD);
    head = Arrays.copyOf(head, Math.max(0, in.read(head)));
    in.reset();
    String latin = new String(head, ISO_8859_1);
    // To ask about plain ASCII would only slow the start.
    List<CharsetMatch> matches =
        latin.indexOf(0) < 0 && latin.getBytes(UTF_8).length == head.length
            ? List.of()
            : List.of(new CharsetDetector().setText(head).detectAll());
    Matcher xml = XML_DECLARATION.matcher(latin);
    String best = matches.isEmpty() ? "" : matches.get(0).getName();
    if (best.startsWith("UTF") && matches.get(0).getConfidence() == 100) {
      return Charset.forName(best);
    } else if (named != null) {
      return named;
    } else if (xml.lookingAt() && Charset.isSupported(xml.group(1))) {
      return Charset.forName(xml.group(1));
    } else if (best.isEmpty()
        || !Charset.isSupported(best)
        // ASCII fits every code page, so UTF-8 wins wherever it fits.
        || matches.stream().anyMatch(match -> match.getName().equals("UTF-8"))) {
      return UTF_8;
    }
    notes.say("the text is not UTF-8, and is read as " + best + "; --encoding names another");
    return Charset.forName(best);
  }
}
