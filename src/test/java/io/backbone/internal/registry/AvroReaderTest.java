package io.backbone.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.registry.BadRecordException.Fault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroReaderTest {
  private static final String LINKS =
      """
      {"name": "links", "type": {"type": "array", "items": {"type": "record", "name": "SnapshotLink",
        "fields": [{"name": "source", "type": "string"}, {"name": "target", "type": "string"}]}}}\
      """;

  /** One link from "a" to "b". */
  private static final String ONE_LINK = "02 0261 0262 00";

  private static final GraphSnapshot FULL =
      GraphSnapshot.newBuilder()
          .setNetworkId("plänt")
          .setTimestamp(Instant.parse("2014-01-13T00:00:00Z"))
          .setNodes(
              List.of(
                  SnapshotNode.newBuilder()
                      .setId("gw")
                      .setCost(2.5)
                      .setRole("pinned")
                      .setName("Gate")
                      .setX(1.0)
                      .build()))
          .setLinks(List.of(new SnapshotLink("gw", "a", 0.5), new SnapshotLink("a", "b", null)))
          .setOptions(SnapshotOptions.newBuilder().setConnected(true).setRedundancy(2).build())
          .build();

  private final StubRegistry registry = new StubRegistry();
  private final AvroReader<GraphSnapshot> reader =
      new AvroReader<>(
          registry.client(Map.of()), GraphSnapshot.class, new Limits(5000, 3, 4, 32, 256), false);

  @BeforeEach
  void plantSchemas() {
    registry.schema(1, GraphSnapshot.getClassSchema().toString());
    registry.schema(2, snapshotWith(LINKS));
  }

  @AfterEach
  void stopRegistry() {
    registry.close();
  }

  @Test
  void readsWhatAvroWroteAndAsksForTheSchemaOnce() throws IOException {
    assertThat(reader.read(full(), null)).isEqualTo(FULL);
    assertThat(reader.read(full(), null)).isEqualTo(FULL);
    assertThat(registry.requests).hasSize(1);
  }

  @Test
  void fillsInWhatAnOlderWriterLacksAndSkipsWhatANewerOneAdds() {
    registry.schema(3, snapshotWith(extra("{\"type\": \"map\", \"values\": \"long\"}"), LINKS));
    GraphSnapshot expected =
        GraphSnapshot.newBuilder().setLinks(List.of(new SnapshotLink("a", "b", null))).build();

    assertThat(reader.read(hex("00 00000002" + ONE_LINK), null)).isEqualTo(expected);
    assertThat(reader.read(hex("00 00000003 01 06 026b 0e 00" + ONE_LINK), null))
        .isEqualTo(expected);
  }

  @Test
  void findsTheSchemaByNumberOrGuidInAHeaderOrInFront() {
    String guid = "0123456789abcdef0123456789abcdef";
    registry.on(
        "/schemas/guids/01234567-89ab-cdef-0123-456789abcdef",
        200,
        "{\"schema\": \"%s\"}"
            .formatted(snapshotWith(LINKS).replace("\"", "\\\"").replace("\n", "")));

    for (String name : List.of("00 00000002", "01" + guid)) {
      Headers headers = new RecordHeaders().add("__value_schema_id", hex(name));
      assertThat(reader.read(hex(ONE_LINK), headers).getLinks()).hasSize(1);
      assertThat(reader.read(hex(name + ONE_LINK), null).getLinks()).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EMPTY, ''",
    "UNKNOWN_MAGIC_BYTE, 7b7d",
    "TRUNCATED, 00 0000",
    "TRUNCATED, 01 00000002 00",
    "TRUNCATED, 00 00000002",
    "TRUNCATED, 00 00000002 02 0261",
    "TRUNCATED, 00 00000002 02 feffffff0f 61", // a string of 2 GB
    "TRAILING_BYTES, 00 00000002 00 00",
    "UNKNOWN_SCHEMA, 00 00000063 00",
    "UNKNOWN_SCHEMA, 00 ffffffff 00",
    "MALFORMED, 00 00000002 02 01", // a negative length
    "MALFORMED, 00 00000002 02 02ff 0262 00", // not UTF-8
    "MALFORMED, 00 00000002 ffffffffffffffffffff01",
    "MALFORMED, 00 00000002 01 7e 0261 0262 00", // a block that lies about its size
    "MALFORMED, 00 00000001 08", // a union's fifth branch of two
    "OVER_LIMIT, 00 00000002 feffffffffffffffff01",
    "OVER_LIMIT, 00 00000002 ffffffffffffffffff01 00", // Long.MIN_VALUE items
    "OVER_LIMIT, 00 00000002 06 000000000000 04 00000000 00", // five links in two blocks
    "OVER_LIMIT, 00 00000001 00 00 08", // four nodes
  })
  void namesTheFaultOfBadBytes(Fault fault, String bytes) {
    assertThat(refusal(hex(bytes)).fault()).isEqualTo(fault);
  }

  @Test
  void refusesAnOversizedRecordWithoutAskingTheRegistry() {
    assertThat(refusal(new byte[5001]).fault()).isEqualTo(Fault.OVER_LIMIT);
    assertThat(registry.requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fixed type of 2000000000 | {"type": "fixed", "name": "F", "size": 2000000000}
          contains itself          | "GraphSnapshot"
          contains itself          | ["null", {"type": "array", "items": "GraphSnapshot"}]
          take no bytes            | {"type": "array", "items": "null"}
          take no bytes            | {"type": "array", "items": {"type": "record", "name": "E", "fields": []}}
          take no bytes            | {"type": "array", "items": {"type": "fixed", "name": "F", "size": 0}}
          """)
  void refusesAHostileSchema(String words, String type) {
    assertRefused(snapshotWith(extra(type), LINKS), Fault.HOSTILE_SCHEMA, words);
  }

  @Test
  void refusesDeepNesting() {
    String type = "{\"type\": \"array\", \"items\": ".repeat(40) + "\"int\"" + "}".repeat(40);
    assertRefused(snapshotWith(extra(type), LINKS), Fault.HOSTILE_SCHEMA, "over 32 deep");
  }

  @Test
  void survivesNestingThatNoParserCouldFollow() {
    assertRefused("[".repeat(100_000), Fault.INCOMPATIBLE_SCHEMA, "not valid Avro");
  }

  @Test
  void refusesASchemaThatDoublesAtEachLevel() {
    String type = "{\"type\": \"record\", \"name\": \"R0\", \"fields\": []}";
    for (int i = 1; i < 30; i++) {
      type =
          """
          {"type": "record", "name": "R%d",
           "fields": [{"name": "a", "type": %s}, {"name": "b", "type": "R%d"}]}\
          """
              .formatted(i, type, i - 1);
    }
    assertRefused(snapshotWith(extra(type), LINKS), Fault.HOSTILE_SCHEMA, "expands to over");
  }

  @Test
  void refusesItemsThatHoldThousandsOfNullsInOneByte() {
    StringBuilder fields = new StringBuilder("{\"name\": \"b\", \"type\": \"boolean\"}");
    for (int i = 0; i < 2000; i++) {
      fields.append(",{\"name\": \"n").append(i).append("\", \"type\": \"null\"}");
    }
    String items = "{\"type\": \"record\", \"name\": \"Wide\", \"fields\": [" + fields + "]}";
    registry.schema(
        9, snapshotWith(extra("{\"type\": \"array\", \"items\": " + items + "}"), LINKS));

    BadRecordException refusal = refusal(hex("00 00000009 d00f" + "00".repeat(1002)));

    assertThat(refusal.fault()).isEqualTo(Fault.HOSTILE_SCHEMA);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          links is missing | {"name": "edges", "type": "int"}
          "array" is expected | {"name": "links", "type": "string"}
          not valid Avro  | {"name": "links", "type": "NoSuchType"}
          """)
  void refusesASchemaThatIsNoSnapshot(String words, String field) {
    assertRefused(snapshotWith(field), Fault.INCOMPATIBLE_SCHEMA, words);
  }

  @Test
  void refusesMicrosecondsForMilliseconds() {
    String micros =
        """
        {"name": "timestamp", "type": {"type": "long", "logicalType": "timestamp-micros"}}\
        """;
    assertRefused(snapshotWith(micros, LINKS), Fault.INCOMPATIBLE_SCHEMA, "timestamp-micros");
  }

  @Test
  void oneIdMayNameAnotherSchemaInEachTopic() {
    registry.on("/schemas/ids/2?subject=other-value", 200, "{\"schema\": \"\\\"int\\\"\"}");
    byte[] record = hex("00 00000002" + ONE_LINK);

    assertThat(reader.read("ours", record, null).getLinks()).hasSize(1);
    assertThatThrownBy(() -> reader.read("other", record, null)).hasMessageContaining("\"int\"");
  }

  @Test
  void anUnknownIdIsAskedForAgain() {
    byte[] record = hex("00 00000009" + ONE_LINK);
    assertThat(refusal(record).fault()).isEqualTo(Fault.UNKNOWN_SCHEMA);
    registry.schema(9, snapshotWith(LINKS));
    assertThat(reader.read(record, null).getLinks()).hasSize(1);
  }

  @Test
  void theCacheOfSchemasIsBounded() {
    String padded = snapshotWith(LINKS) + " ".repeat(1_500_000);
    for (int round = 0; round < 2; round++) {
      for (int id = 10; id < 13; id++) {
        registry.schema(id, padded);
        reader.read(hex("00 %08x".formatted(id) + ONE_LINK), null);
      }
    }
    assertThat(registry.requests).hasSizeGreaterThan(3);
  }

  /** Whatever the scan lets through, Avro's own reader must take to the very last byte. */
  @Test
  void mutatedRecordsAreRefusedOrAreValidAvro() throws IOException {
    Random random = new Random(1);
    byte[] original = full();
    Schema schema = PortableSchema.of(GraphSnapshot.getClassSchema());
    GenericDatumReader<Object> oracle = new GenericDatumReader<>(schema);
    int accepted = 0;
    for (int round = 0; round < 10_000; round++) {
      byte[] bytes =
          Arrays.copyOf(
              original, original.length + random.nextInt(5) / 4 * (random.nextInt(20) - 15));
      for (int flips = 1 + random.nextInt(2); flips > 0; flips--) {
        bytes[5 + random.nextInt(bytes.length - 5)] = (byte) random.nextInt();
      }
      try {
        reader.read(bytes, null);
      } catch (BadRecordException refused) {
        continue;
      }
      BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null);
      oracle.read(null, decoder);
      assertThat(decoder.isEnd()).isTrue();
      accepted++;
    }
    assertThat(accepted).isBetween(500, 9500);
  }

  private void assertRefused(String schema, Fault fault, String words) {
    registry.schema(9, schema);
    for (int twice = 0; twice < 2; twice++) {
      BadRecordException refusal = refusal(hex("00 00000009 00"));
      assertThat(refusal).hasMessageContaining("schema 9").hasMessageContaining(words);
      assertThat(refusal.fault()).isEqualTo(fault);
    }
    assertThat(registry.requests).hasSize(1);
  }

  private BadRecordException refusal(byte[] bytes) {
    return assertThrows(BadRecordException.class, () -> reader.read(bytes, null));
  }

  private static byte[] full() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(hex("00 00000001"));
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new SpecificDatumWriter<>(GraphSnapshot.class).write(FULL, encoder);
    return bytes.toByteArray();
  }

  private static String snapshotWith(String... fields) {
    return "{\"type\": \"record\", \"name\": \"GraphSnapshot\", \"fields\": [%s]}"
        .formatted(String.join(",", fields));
  }

  private static String extra(String type) {
    return "{\"name\": \"extra\", \"type\": " + type + "}";
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
