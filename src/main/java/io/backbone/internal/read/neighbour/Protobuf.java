package io.backbone.internal.read.neighbour;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A protobuf message without its schema. A field is asked for by its number, and is 0 if absent.
 */
record Protobuf(UnknownFieldSet fields) {
  static Protobuf parse(ByteString bytes) throws InvalidProtocolBufferException {
    return new Protobuf(UnknownFieldSet.parseFrom(bytes));
  }

  boolean has(int field) {
    return fields.hasField(field);
  }

  boolean hasVarint(int field) {
    return !fields.getField(field).getVarintList().isEmpty();
  }

  long varint(int field) {
    return last(fields.getField(field).getVarintList(), 0L);
  }

  int fixed32(int field) {
    return last(fields.getField(field).getFixed32List(), 0);
  }

  long unsigned32(int field) {
    return Integer.toUnsignedLong(fixed32(field));
  }

  ByteString bytes(int field) {
    return last(fields.getField(field).getLengthDelimitedList(), ByteString.EMPTY);
  }

  Protobuf message(int field) throws InvalidProtocolBufferException {
    return parse(bytes(field));
  }

  List<Protobuf> messages(int field) throws InvalidProtocolBufferException {
    List<Protobuf> all = new ArrayList<>();
    for (ByteString each : fields.getField(field).getLengthDelimitedList()) {
      all.add(parse(each));
    }
    return all;
  }

  /** A repeated field of {@code fixed32}, packed or not. */
  List<Long> unsigned32s(int field) throws IOException {
    List<Long> all = new ArrayList<>();
    fields.getField(field).getFixed32List().forEach(each -> all.add(Integer.toUnsignedLong(each)));
    for (CodedInputStream packed = packed(field); !packed.isAtEnd(); ) {
      all.add(Integer.toUnsignedLong(packed.readFixed32()));
    }
    return all;
  }

  /** A repeated field of {@code int32}, packed or not. */
  List<Integer> int32s(int field) throws IOException {
    List<Integer> all = new ArrayList<>();
    fields.getField(field).getVarintList().forEach(each -> all.add(each.intValue()));
    for (CodedInputStream packed = packed(field); !packed.isAtEnd(); ) {
      all.add(packed.readInt32());
    }
    return all;
  }

  private CodedInputStream packed(int field) {
    return ByteString.copyFrom(fields.getField(field).getLengthDelimitedList()).newCodedInput();
  }

  private static <T> T last(List<T> values, T absent) {
    return values.isEmpty() ? absent : values.get(values.size() - 1);
  }
}
