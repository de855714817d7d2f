package io.backbone.internal.registry;

import io.backbone.internal.graph.ByteWords;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.UserText;
import io.backbone.internal.registry.BadRecordException.Fault;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A place in Avro data. Each step past a value checks it, so that every length and count is known
 * to be honest before a reader allocates for it. The schema must have passed {@link WriterSchemas}.
 */
public final class AvroCursor {
  /** Nulls and empty records take no bytes, so a short record could stand for endless work. */
  private static final int VALUES_PER_BYTE = 16;

  private static final int FREE_VALUES = 20_000;

  private final byte[] bytes;
  private final Limits limits;
  private int position;
  private long valuesLeft;
  private String field = "";

  AvroCursor(byte[] bytes, int offset, Limits limits) {
    this.bytes = bytes;
    this.limits = limits;
    this.position = offset;
    this.valuesLeft = FREE_VALUES + (long) VALUES_PER_BYTE * bytes.length;
  }

  /**
   * Returns only if the bytes from the offset on are exactly one value of the schema, and one that
   * fits.
   */
  static void check(
      Schema writer, @Nullable SchemaFit fit, byte[] bytes, int offset, Limits limits) {
    AvroCursor cursor = new AvroCursor(bytes, offset, limits);
    cursor.value(writer, fit);
    cursor.requireEnd();
  }

  void requireEnd() {
    if (position < bytes.length) {
      throw new BadRecordException(
          Fault.TRAILING_BYTES,
          "the Avro value ends at byte %d, but the record has %d"
              .formatted(position, bytes.length));
    }
  }

  /** The index of the next byte. */
  public int position() {
    return position;
  }

  /** The type of the next value: the branch that was written, if the schema is a union. */
  public Schema branch(Schema type) {
    return type.isUnion() ? type.getTypes().get(index(type.getTypes().size())) : type;
  }

  public boolean readBoolean() {
    skip(1);
    if ((bytes[position - 1] & ~1) != 0) {
      throw fault(Fault.MALFORMED, "a boolean is neither 0 nor 1");
    }
    return bytes[position - 1] == 1;
  }

  public int readInt() {
    return (int) number(Integer.SIZE);
  }

  public long readLong() {
    return number(Long.SIZE);
  }

  public float readFloat() {
    skip(Float.BYTES);
    return Float.intBitsToFloat((int) ByteWords.at(bytes, position - Float.BYTES, Float.BYTES));
  }

  public double readDouble() {
    skip(Double.BYTES);
    return Double.longBitsToDouble(ByteWords.at(bytes, position - Double.BYTES));
  }

  /** Passes a string or bytes, whose encoding is left to the caller, and returns the length. */
  public int passBytes() {
    long length = readLong();
    skip(length);
    return (int) length;
  }

  /** Passes a field that is not wanted. */
  public void pass(Schema.Field unwanted) {
    field = unwanted.name();
    value(unwanted.schema(), null);
  }

  /** Passes the next bytes if they repeat these earlier ones, and says whether they did. */
  public boolean passRepeatOf(int from, int to) {
    int end = position + Math.min(to - from, bytes.length - position);
    if (!Arrays.equals(bytes, from, to, bytes, position, end)) {
      return false;
    }
    position = end;
    return true;
  }

  /** Has each item of this field's array read. */
  public void readItems(Schema.Field array, Runnable item) {
    field = array.name();
    items(item);
  }

  private void value(Schema type, @Nullable SchemaFit fit) {
    if (fit != null && fit.refusal() != null) {
      throw new BadRecordException(
          Fault.INCOMPATIBLE_SCHEMA, "%s (byte %d)".formatted(fit.refusal(), position));
    }
    if (--valuesLeft < 0) {
      throw fault(Fault.HOSTILE_SCHEMA, "the writer's schema makes too many values of few bytes");
    }
    switch (type.getType()) {
      case NULL -> {}
      case BOOLEAN -> readBoolean();
      case INT -> readInt();
      case LONG -> readLong();
      case FLOAT -> skip(Float.BYTES);
      case DOUBLE -> skip(Double.BYTES);
      case FIXED -> skip(type.getFixedSize());
      case BYTES -> passBytes();
      case STRING -> string();
      case ENUM -> index(type.getEnumSymbols().size());
      case UNION -> {
        int branch = index(type.getTypes().size());
        value(type.getTypes().get(branch), SchemaFit.part(fit, branch));
      }
      case ARRAY -> items(() -> value(type.getElementType(), SchemaFit.part(fit, 0)));
      case MAP ->
          items(
              () -> {
                string();
                value(type.getValueType(), SchemaFit.part(fit, 0));
              });
      case RECORD -> record(type.getFields(), fit);
    }
  }

  private void record(List<Schema.Field> fields, @Nullable SchemaFit fit) {
    String outer = field;
    for (int i = 0; i < fields.size(); i++) {
      field = fields.get(i).name();
      value(fields.get(i).schema(), SchemaFit.part(fit, i));
    }
    field = outer;
  }

  /** Items come in blocks. A negative count is followed by the block's size in bytes. */
  private void items(Runnable item) {
    long most =
        switch (field) {
          case "nodes" -> limits.maxNodes();
          case "links" -> limits.maxLinks();
          default -> Integer.MAX_VALUE;
        };
    long total = 0;
    for (long count = number(Long.SIZE); count != 0; count = number(Long.SIZE)) {
      boolean sized = count < 0;
      long size = sized ? number(Long.SIZE) : 0;
      long items = sized ? -count : count;
      if (items < 0 || items > most - total) {
        throw fault(Fault.OVER_LIMIT, "a list is longer than the limit of " + most);
      }
      total += items;
      int start = position;
      for (long i = 0; i < items; i++) {
        item.run();
      }
      // A reader skips an unwanted block by its size, and would land on bytes not checked here.
      if (sized && size != position - start) {
        throw fault(Fault.MALFORMED, "a block of items is not of the size that it declares");
      }
    }
  }

  /** Avro would replace bad UTF-8 without a word, and so could merge two node IDs. */
  private void string() {
    int length = passBytes();
    for (int i = position - length; i < position; i++) {
      if (bytes[i] < 0) {
        requireUtf8(i);
        return;
      }
    }
  }

  private void requireUtf8(int from) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, position - from));
    } catch (CharacterCodingException e) {
      throw fault(Fault.MALFORMED, "a string is not UTF-8");
    }
  }

  /** Which branch of a union was written, or which symbol of an enum. */
  public int index(int choices) {
    int index = readInt();
    if (index < 0 || index >= choices) {
      throw fault(Fault.MALFORMED, "a union or enum of " + choices + " has the index " + index);
    }
    return index;
  }

  /** A zigzag number in groups of seven bits. */
  private long number(int bits) {
    if (position < bytes.length && bytes[position] >= 0) {
      long only = bytes[position++];
      return (only >>> 1) ^ -(only & 1);
    }
    return longNumber(bits);
  }

  private long longNumber(int bits) {
    long raw = 0;
    for (int shift = 0; shift < bits; shift += 7) {
      skip(1);
      int group = bytes[position - 1];
      if (bits - shift < 7 && (group & 0xFF) >> (bits - shift) != 0) {
        break;
      }
      raw |= (long) (group & 0x7F) << shift;
      if (group >= 0) {
        return (raw >>> 1) ^ -(raw & 1);
      }
    }
    throw fault(Fault.MALFORMED, "a number has over " + bits + " bits");
  }

  private void skip(long length) {
    if (length < 0) {
      throw fault(Fault.MALFORMED, "a length is negative");
    }
    if (length > bytes.length - position) {
      throw fault(Fault.TRUNCATED, "the record ends before its Avro value does");
    }
    position += (int) length;
  }

  private BadRecordException fault(Fault fault, String problem) {
    return new BadRecordException(
        fault, "%s (field %s, byte %d)".formatted(problem, UserText.quote(field), position));
  }
}
