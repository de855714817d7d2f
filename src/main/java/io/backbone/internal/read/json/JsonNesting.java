package io.backbone.internal.read.json;

import static io.backbone.internal.graph.ByteWords.ONES;
import static io.backbone.internal.graph.ByteWords.equalTo;

import io.backbone.internal.graph.ByteWords;

/** Follows the strings and brackets of one document, line by line. No string outlasts its line. */
final class JsonNesting {
  /** The brackets differ from the braces in this one bit. */
  private static final int BRACE_BIT = 0x20;

  private int depth = 1;
  private boolean inString;
  private boolean escaped;
  private int last;

  /** Starts within one pair of brackets, after this character. */
  JsonNesting(int last) {
    this.last = last;
  }

  boolean isClosed() {
    return depth == 0;
  }

  /** Whether the last character that is not blank, outside a string, asks for a value. */
  boolean awaitsValue() {
    return last == '[' || last == ',' || last == ':';
  }

  void endLine() {
    inString = false;
    escaped = false;
  }

  /** Returns where the document, the line or these bytes end. */
  int follow(byte[] text, int from, int to) {
    int i = passWords(text, from, to);
    while (i < to && depth > 0 && text[i] != '\n') {
      pass(text[i]);
      i = passWords(text, i + 1, to);
    }
    int end = i;
    while (end > from && text[end - 1] >= 0 && text[end - 1] <= ' ') {
      end--;
    }
    last = inString ? '"' : end > from ? text[end - 1] : last;
    return i;
  }

  private void pass(byte c) {
    if (inString) {
      inString = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else {
      inString = c == '"';
      depth += (c | BRACE_BIT) == '{' ? 1 : (c | BRACE_BIT) == '}' ? -1 : 0;
    }
  }

  /**
   * Passes eight bytes at a time, while they hold no escape and can end neither line nor document.
   */
  private int passWords(byte[] text, int from, int to) {
    int i = from;
    int open = depth;
    long outsideBefore = inString ? 0 : -1;
    for (; !escaped && to - i >= Long.BYTES; i += Long.BYTES) {
      long word = ByteWords.at(text, i);
      // The product marks each byte up to which the word has an odd number of quotes.
      long odd = equalTo(word, '"') * ONES;
      long outside = odd ^ outsideBefore;
      long braces = word | (BRACE_BIT * ONES);
      int closed = Long.bitCount(equalTo(braces, '}') & outside);
      if (closed >= open || (equalTo(word, '\\') | equalTo(word, '\n')) != 0) {
        break;
      }
      open += Long.bitCount(equalTo(braces, '{') & outside) - closed;
      outsideBefore ^= odd >> (Long.SIZE - 1);
    }
    depth = open;
    inString = outsideBefore == 0;
    return i;
  }
}
