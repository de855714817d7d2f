package io.backbone.internal.record;

import static io.backbone.internal.fixture.Wire.quoted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.problem.Snapshot;
import io.backbone.serde.RegistryAvroSerde;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writers' schemas that allow more than ours, through the processor's reader and the Serde. */
class ForeignSchemaTest extends WithRegistry {
  /** As ksqlDB writes: every field and item may be null, and inner records have made-up names. */
  private static final String NULLABLE =
      quoted(
          """
          {'type': 'record', 'name': 'GraphSnapshot', 'fields': [
            {'name': 'timestamp', 'type': ['null', 'long', 'string']},
            {'name': 'nodes', 'type': ['null', {'type': 'array', 'items': ['null',
              {'type': 'record', 'name': 'N', 'fields': [
                {'name': 'id', 'type': ['null', 'string']},
                {'name': 'cost', 'type': ['null', 'int']},
                {'name': 'role', 'type': ['null', 'string']},
                {'name': 'markedGateway', 'type': ['null', 'boolean']}]}]}]},
            {'name': 'links', 'type': ['null', {'type': 'array', 'items': ['null',
              {'type': 'record', 'name': 'L', 'fields': [
                {'name': 'source', 'type': ['null', 'string']},
                {'name': 'target', 'type': ['null', 'string']}]}]}]}]}
          """);

  private static final String LINKS =
      "{'array': [{'L': {'source': {'string': 'a'}, 'target': {'string': 'b'}}}]}";

  private final SnapshotDecoder decoder = new SnapshotDecoder(serdes, Limits.STREAM);
  private final RegistryAvroSerde<SpecificRecord> serde = new RegistryAvroSerde<>();

  ForeignSchemaTest() {
    serde.configure(
        Map.of("schema.registry.url", registry.url(), "http.read.timeout.ms", 60_000), false);
  }

  @Test
  void aNullStandsForTheDefault() {
    String nodes =
        "{'array': [{'N': {'id': {'string': 'a'}, 'cost': null, 'role': null, 'markedGateway':"
            + " null}}, {'N': {'id': {'string': 'b'}, 'cost': {'int': 3}, 'role': {'string':"
            + " 'pinned'}, 'markedGateway': null}}]}";

    assertReadsAs(
        nullable("{'long': 5000}", nodes, LINKS),
        "{'timestamp': '1970-01-01T00:00:05Z', 'nodes': [{'id': 'b', 'cost': 3, 'role': 'pinned'}],"
            + " 'links': [{'source': 'a', 'target': 'b'}]}");
    assertReadsAs(nullable("null", "null", LINKS), "{'links': [{'source': 'a', 'target': 'b'}]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          GraphSnapshot.links is "null"       | null | null | null
          an item of GraphSnapshot.links      | null | null | {'array': [null]}
          SnapshotLink.source is "null"       | null | null | {'array': [{'L': {'source': null, 'target': null}}]}
          SnapshotNode.id is "null"           | null | {'array': [{'N': {'id': null, 'cost': null, 'role': null, 'markedGateway': null}}]} | {'array': []}
          GraphSnapshot.timestamp is "string" | {'string': 'noon'} | null | {'array': []}
          """)
  void onlyAValueThatCannotBeReadIsRefused(String words, String time, String nodes, String links) {
    assertRefused(nullable(time, nodes, links), words);
  }

  @Test
  void aSnapshotMayShareATopLevelUnionWithOtherEvents() {
    String delta =
        "{'type': 'record', 'name': 'Delta', 'fields': [{'name': 'links', 'type':"
            + " {'type': 'array', 'items': 'io.backbone.avro.SnapshotLink'}}]}";
    String union = "[\"null\", " + GraphSnapshot.getClassSchema() + ", " + quoted(delta) + "]";
    int id = registry.plant(union);
    String links = "'links': [{'source': 'a', 'target': 'b', 'quality': null}]";
    String snapshot =
        "{'io.backbone.avro.GraphSnapshot': {'networkId': null, 'timestamp': null, 'nodes': [], "
            + links
            + ", 'options': null, 'omitted': null, 'inputOptions': null}}";

    assertReadsAs(Wire.avro(id, union, quoted(snapshot)), "{" + links + "}");
    assertRefused(Wire.avro(id, union, quoted("{'Delta': {" + links + "}}")), "\"Delta\"");
    assertRefused(Wire.avro(id, union, "null"), "\"null\"");
  }

  @Test
  void ofSeveralKindsOfItemOnlyOursIsALink() {
    String ends =
        "'fields': [{'name': 'source', 'type': 'string'}, {'name': 'target', 'type': 'string'}]";
    String schema =
        quoted(
            ("{'type': 'record', 'name': 'GraphSnapshot', 'fields': [{'name': 'links', 'type':"
                    + " {'type': 'array', 'items': [{'type': 'record', 'name': 'Removed', %s},"
                    + " {'type': 'record', 'name': 'SnapshotLink', %s}]}}]}")
                .formatted(ends, ends));
    int id = registry.plant(schema);
    String value = quoted("{'links': [{'%s': {'source': 'a', 'target': 'b'}}]}");

    assertReadsAs(
        Wire.avro(id, schema, value.formatted("SnapshotLink")),
        "{'links': [{'source': 'a', 'target': 'b'}]}");
    assertRefused(Wire.avro(id, schema, value.formatted("Removed")), "\"Removed\"");
  }

  private static byte[] nullable(String timestamp, String nodes, String links) {
    String value = "{'timestamp': %s, 'nodes': %s, 'links': %s}".formatted(timestamp, nodes, links);
    return Wire.avro(registry.plant(NULLABLE), NULLABLE, quoted(value));
  }

  private void assertReadsAs(byte[] value, String json) {
    GraphSnapshot expected = AvroMapping.toAvro(decode(Wire.json(json)));
    GraphSnapshot bySerde = (GraphSnapshot) serde.deserialize("t", value);

    assertThat(AvroMapping.toAvro(decode(value))).isEqualTo(expected);
    assertThat(AvroMapping.toAvro(AvroMapping.toSnapshot(bySerde, "net", Limits.STREAM)))
        .isEqualTo(expected);
  }

  private void assertRefused(byte[] value, String words) {
    assertThatThrownBy(() -> decode(value))
        .hasMessageContaining(words)
        .hasFieldOrPropertyWithValue("reason", Reason.INCOMPATIBLE_SCHEMA);
    assertThatThrownBy(() -> serde.deserialize("t", value)).hasMessageContaining(words);
  }

  private Snapshot decode(byte[] value) {
    return decoder.decode("t", "net", value, new RecordHeaders());
  }
}
