package io.backbone.internal.format;

import java.io.IOException;

/** Tells a file's format from its content. */
final class Recognizer {
  private Recognizer() {}

  static InputFormat formatOf(Source source) throws IOException {
    String first = source.peekLine(1 << 12);
    return first.startsWith("{") || first.startsWith("[") ? InputFormat.JSON : InputFormat.DIMACS;
  }
}
