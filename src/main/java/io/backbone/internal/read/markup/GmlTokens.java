package io.backbone.internal.read.markup;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts GML into words, quoted text and brackets. */
final class GmlTokens {
  enum Kind {
    TEXT,
    OPEN,
    CLOSE,
    END
  }

  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|[a-z]+);");
  private static final Map<String, String> NAMED_ENTITIES =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final Source source;
  private final StringBuilder text = new StringBuilder();
  private boolean quoted;
  private long line = 1;
  private long tokenLine = 1;

  GmlTokens(Source source) {
    this.source = source;
  }

  /** The line on which the last token began. */
  long line() {
    return tokenLine;
  }

  boolean isQuoted() {
    return quoted;
  }

  String text() {
    String raw = text.toString();
    return raw.indexOf('&') < 0 ? raw : ENTITY.matcher(raw).replaceAll(GmlTokens::character);
  }

  Kind next() throws IOException {
    int c = source.read();
    for (boolean comment = false; c >= 0; c = source.read()) {
      comment = c == '#' || (comment && c != '\n');
      if (!comment && !Cells.isBlank((char) c)) {
        break;
      }
      line += c == '\n' ? 1 : 0;
    }
    if (c < 0) {
      return Kind.END;
    }
    tokenLine = line;
    text.setLength(0);
    quoted = c == '"';
    if (c == '[' || c == ']') {
      return c == '[' ? Kind.OPEN : Kind.CLOSE;
    } else if (c == '"') {
      readQuoted();
      return Kind.TEXT;
    }
    for (; c >= 0 && !Cells.isBlank((char) c) && "[]\"".indexOf(c) < 0; c = source.read()) {
      text.append((char) c);
    }
    if (c >= 0) {
      source.unread(1);
    }
    return Kind.TEXT;
  }

  private void readQuoted() throws IOException {
    for (int c = source.read(); c != '"'; c = source.read()) {
      if (c < 0) {
        throw source.at(tokenLine, InputException.malformed("a quotation is never closed"));
      }
      line += c == '\n' ? 1 : 0;
      text.append((char) c);
    }
  }

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    String character = NAMED_ENTITIES.getOrDefault(name, entity.group());
    if (name.startsWith("#")) {
      boolean hex = !Character.isDigit(name.charAt(1));
      int code = Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10);
      if (Character.isValidCodePoint(code) && Character.getType(code) != Character.SURROGATE) {
        character = Character.toString(code);
      }
    }
    return Matcher.quoteReplacement(character);
  }
}
