package io.backbone.internal.read.json;

import io.backbone.internal.graph.ByteWords;
import io.backbone.internal.graph.IdPool;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the nodes or links that make up nearly all of a history, straight from the bytes: objects
 * of known keys, short ASCII texts and plain decimals. It reads them as {@link JsonElements} would,
 * and leaves anything else to it.
 */
final class FlatElements {
  private static final int MOST_KEYS = 8;

  /**
   * So many digits, and their power of ten, are exact as doubles, so their quotient is rounded
   * once.
   */
  private static final int MOST_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(MOST_DIGITS).toArray();

  private final byte[] bytes;
  private final int end;
  private final boolean links;
  private final FieldValues values = new FieldValues();

  /** The keys of the last element with their quotes, as the next is likely to have them too. */
  private final byte[] @Nullable [] keys = new byte[MOST_KEYS][];

  private final Field.@Nullable Name[] names = new Field.Name[MOST_KEYS];
  private int at;
  private int start;

  FlatElements(JsonText text, boolean links) {
    this.bytes = text.bytes();
    this.end = text.length();
    this.links = links;
  }

  /** The element after the comma that follows this position, or null if there is no flat one. */
  @Nullable FieldValues after(int position) {
    at = position;
    if (!passes(',') || !passes('{')) {
      return null;
    }
    start = at - 1;
    values.clear();
    for (int i = 0; i < MOST_KEYS; i++) {
      Field.Name name = key(i);
      Object value = name != null && passes(':') ? value(name.field()) : null;
      if (name == null || value == null || values.has(name.field())) {
        return null;
      }
      values.put(name, value);
      if (!passes(',')) {
        return passes('}') ? values : null;
      }
    }
    return null;
  }

  /** Where the last element began. */
  int start() {
    return start;
  }

  /** Where it ended. */
  int position() {
    return at;
  }

  private Field.@Nullable Name key(int place) {
    skipSpaces();
    byte[] known = keys[place];
    if (known != null
        && Arrays.equals(known, 0, known.length, bytes, at, Math.min(end, at + known.length))) {
      at += known.length;
      return names[place];
    }
    int from = at;
    String key = text();
    Field.Name name = key == null ? null : Field.named(key);
    keys[place] = Arrays.copyOfRange(bytes, from, at);
    names[place] = name != null && JsonElements.applies(name.field(), false, links) ? name : null;
    return names[place];
  }

  private @Nullable Object value(Field field) {
    skipSpaces();
    if (at < end && bytes[at] == '"') {
      return text();
    }
    return field.isId() || JsonElements.isText(field) ? null : number();
  }

  private @Nullable String text() {
    if (!passes('"')) {
      return null;
    }
    int from = at;
    for (int i = from; i < end; i += Long.BYTES) {
      long word = ByteWords.at(bytes, i, end - i);
      long stops =
          ByteWords.equalTo(word, '"') | ByteWords.equalTo(word, '\\') | ByteWords.below(word, ' ');
      if (stops != 0) {
        int to = i + ByteWords.first(stops);
        at = Math.min(end, to + 1);
        return to < end && bytes[to] == '"' ? IdPool.of(bytes, from, to - from) : null;
      }
    }
    return null;
  }

  private @Nullable Double number() {
    boolean negative = at < end && bytes[at] == '-';
    at += negative ? 1 : 0;
    int from = at;
    long digits = digits(0);
    int whole = at - from;
    boolean hasPoint = at < end && bytes[at] == '.';
    if (hasPoint) {
      at++;
      digits = digits(digits);
    }
    int decimals = hasPoint ? at - from - whole - 1 : 0;
    boolean wellFormed =
        whole > 0 && hasPoint == (decimals > 0) && (whole == 1 || bytes[from] != '0');
    if (!wellFormed || whole + decimals > MOST_DIGITS || (negative && digits == 0)) {
      return null;
    }
    return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  /** Passes a run of digits, and appends them to these. */
  private long digits(long before) {
    long digits = before;
    int i = at;
    for (; i < end && bytes[i] >= '0' && bytes[i] <= '9'; i++) {
      digits = 10 * digits + bytes[i] - '0';
    }
    at = i;
    return digits;
  }

  private boolean passes(char mark) {
    if (at < end && bytes[at] == mark) {
      at++;
      return true;
    }
    skipSpaces();
    boolean found = at < end && bytes[at] == mark;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpaces() {
    while (at < end && bytes[at] == ' ') {
      at++;
    }
  }
}
