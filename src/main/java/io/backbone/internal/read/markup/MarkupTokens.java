package io.backbone.internal.read.markup;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Source;
import java.io.IOException;

/** The tokens of Graphviz's DOT or of GML, with one of look-ahead. */
final class MarkupTokens {
  /** An ID or a keyword. The other kinds are their own punctuation marks. */
  static final int WORD = 'w';

  /** An ID in quotes or angle brackets, which is never a keyword. */
  static final int QUOTED = '"';

  static final int EDGE = '-';
  static final int END = -1;

  private final Source source;
  private final boolean gml;
  private final StringBuilder text = new StringBuilder();
  private int kind;
  private long line;

  /** {@code gml}: only blanks, brackets and quotes part words, and a backslash is a character. */
  MarkupTokens(Source source, boolean gml) {
    this.gml = gml;
    this.source = source;
    this.line = source.line() + 1;
  }

  void start() throws IOException {
    advance();
  }

  int kind() {
    return kind;
  }

  long line() {
    return line;
  }

  boolean atId() {
    return kind == WORD || kind == QUOTED;
  }

  boolean at(String keyword) {
    return kind == WORD && keyword.equalsIgnoreCase(text.toString());
  }

  /** Passes the token if it is of this kind. */
  boolean take(int wanted) throws IOException {
    boolean found = kind == wanted;
    if (found) {
      advance();
    }
    return found;
  }

  boolean take(String keyword) throws IOException {
    return at(keyword) && take(WORD);
  }

  String id() throws IOException {
    if (!atId()) {
      throw expected("an ID");
    }
    StringBuilder id = new StringBuilder(text);
    advance();
    while (take('+') && kind == QUOTED) {
      id.append(text);
      advance();
    }
    return id.toString();
  }

  InputException expected(String what) {
    return InputException.malformed(
        kind == END
            ? "the file ends where " + what + " should be"
            : "expected " + what + ", but found " + quote(text.toString()));
  }

  private void advance() throws IOException {
    long before = line;
    int c = skipBlanksAndComments();
    line = c < 0 ? before : line;
    text.setLength(0);
    kind = c;
    if (c == '"') {
      readQuoted();
    } else if (c == '<' && !gml) {
      readHtml();
    } else if (c == '-' && !gml && (source.peek(1).equals(">") || source.peek(1).equals("-"))) {
      text.append('-').append((char) source.read());
    } else if (c == '-' || isWordPart(c)) {
      kind = WORD;
      text.append((char) c);
      for (c = source.read(); isWordPart(c); c = source.read()) {
        text.append((char) c);
      }
      if (c >= 0) {
        source.unread(1);
      }
      if (c == '-' && !source.peek(2).matches("-[->]")) {
        throw InputException.malformed(
            "an ID with a hyphen needs quotes, as after " + quote(text.toString()));
      }
    } else if (c >= 0) {
      text.append((char) c);
    }
  }

  private boolean isWordPart(int c) {
    return c > 0
        && !Cells.isBlank((char) c)
        && (gml
            ? "[]\"".indexOf(c) < 0
            : c == '_' || c == '.' || c >= 0x80 || Character.isLetterOrDigit(c));
  }

  private int skipBlanksAndComments() throws IOException {
    while (true) {
      int c = read();
      if (c == '#' || (c == '/' && source.peek(1).equals("/"))) {
        while (c >= 0 && c != '\n') {
          c = read();
        }
      } else if (c == '/' && source.peek(1).equals("*")) {
        read();
        do {
          c = inside("a comment");
        } while (c != '*' || !source.peek(1).equals("/"));
        read();
      } else if (c < 0 || !Cells.isBlank((char) c)) {
        return c;
      }
    }
  }

  private void readQuoted() throws IOException {
    for (char c = inside("a quotation"); c != '"'; c = inside("a quotation")) {
      char escaped = c == '\\' && !gml ? inside("a quotation") : 0;
      if (escaped != '"' && escaped != '\n') {
        text.append(c);
      }
      if (escaped != 0 && escaped != '\n') {
        text.append(escaped);
      }
    }
  }

  private void readHtml() throws IOException {
    kind = QUOTED;
    for (int depth = 1; depth > 0; ) {
      char c = inside("an HTML label");
      if (c == '<' || c == '>') {
        depth += c == '<' ? 1 : -1;
      } else if (depth == 1) {
        text.append(c);
      }
    }
  }

  private char inside(String what) throws IOException {
    int c = read();
    if (c < 0) {
      throw InputException.malformed("the file ends inside " + what);
    }
    return (char) c;
  }

  private int read() throws IOException {
    int c = source.read();
    line += c == '\n' ? 1 : 0;
    return c;
  }
}
