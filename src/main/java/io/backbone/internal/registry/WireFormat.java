package io.backbone.internal.registry;

import io.backbone.internal.registry.BadRecordException.Fault;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's framing. A schema is named by byte 0 and a 4-byte number, or by byte 1 and a 16-byte
 * GUID. That name stands in a record header, or else in front of the Avro data.
 */
public final class WireFormat {
  private static final String KEY_HEADER = "__key_schema_id";
  private static final String VALUE_HEADER = "__value_schema_id";
  private static final byte NUMBER_FOLLOWS = 0;
  private static final byte GUID_FOLLOWS = 1;
  private static final int GUID_BYTES = 16;

  /** A record's schema, and where its Avro data starts. */
  record Frame(SchemaId schema, int offset) {}

  private WireFormat() {}

  /** Whether a header names the value's schema, in which case the value has no prefix. */
  public static boolean hasSchemaHeader(@Nullable Headers headers) {
    return header(headers, false) != null;
  }

  static String headerName(boolean isKey) {
    return isKey ? KEY_HEADER : VALUE_HEADER;
  }

  static Frame frame(byte[] bytes, @Nullable Headers headers, boolean isKey) {
    byte[] header = header(headers, isKey);
    if (header != null) {
      return new Frame(readId(ByteBuffer.wrap(header), "the header " + headerName(isKey)), 0);
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    SchemaId schema = readId(buffer, "the record");
    return new Frame(schema, buffer.position());
  }

  static byte[] prefix(SchemaId id) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put(NUMBER_FOLLOWS).putInt(id.number()).array();
  }

  /** The GUID, or the number where the registry is too old to have given one. */
  static byte[] headerValue(SchemaId id) {
    UUID guid = id.guid();
    if (guid == null) {
      return prefix(id);
    }
    return ByteBuffer.allocate(1 + GUID_BYTES)
        .put(GUID_FOLLOWS)
        .putLong(guid.getMostSignificantBits())
        .putLong(guid.getLeastSignificantBits())
        .array();
  }

  private static byte @Nullable [] header(@Nullable Headers headers, boolean isKey) {
    Header header = headers == null ? null : headers.lastHeader(headerName(isKey));
    return header == null ? null : header.value();
  }

  private static SchemaId readId(ByteBuffer buffer, String place) {
    if (!buffer.hasRemaining()) {
      throw new BadRecordException(Fault.EMPTY, place + " is empty");
    }
    byte magic = buffer.get();
    if (magic != NUMBER_FOLLOWS && magic != GUID_FOLLOWS) {
      throw new BadRecordException(
          Fault.UNKNOWN_MAGIC_BYTE,
          "%s starts with the byte 0x%02x, not with the magic byte of the Confluent wire format"
              .formatted(place, magic));
    }
    if (buffer.remaining() < (magic == NUMBER_FOLLOWS ? Integer.BYTES : GUID_BYTES)) {
      throw new BadRecordException(Fault.TRUNCATED, place + " ends within the schema ID");
    }
    return magic == NUMBER_FOLLOWS
        ? SchemaId.of(buffer.getInt())
        : SchemaId.of(new UUID(buffer.getLong(), buffer.getLong()));
  }
}
