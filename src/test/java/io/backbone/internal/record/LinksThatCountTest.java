package io.backbone.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which links of a record on the input topic count, and what its result says of the others. */
class LinksThatCountTest extends WithRegistry {
  private static final String TYPED_LINKS =
      """
      {'type': 'record', 'name': 'GraphSnapshot', 'namespace': 'io.backbone.avro', 'fields': [
        {'name': 'links', 'type': {'type': 'array', 'items': {'type': 'record', 'name': 'L', 'fields': [
          {'name': 'source', 'type': 'string'}, {'name': 'target', 'type': 'string'},
          {'name': 'quality', 'type': 'double'}, {'name': 'type', 'type': 'string'},
          {'name': 'status', 'type': {'type': 'enum', 'name': 'S', 'symbols': ['UP', 'PLANNED']}}]}}}]}
      """
          .replace('\'', '"');

  private static final String STAR =
      """
      {'links': [
        {'source': 'h', 'target': 'radio', 'quality': 0.9, 'type': 'wifi', 'status': 'UP'},
        {'source': 'h', 'target': 'dead', 'quality': 0, 'type': 'wifi', 'status': 'UP'},
        {'source': 'h', 'target': 'far', 'quality': 1, 'type': 'WireGuard', 'status': 'UP'},
        {'source': 'h', 'target': 'later', 'quality': 1, 'type': 'wifi', 'status': 'PLANNED'}]}
      """
          .replace('\'', '"');

  private final SnapshotDecoder usual = new SnapshotDecoder(serdes, StreamPolicy.DEFAULT);

  @ParameterizedTest
  @ValueSource(strings = {"avro", "json"})
  void deadLinksTunnelsAndPlannedLinksDoNotCount(String form) {
    SolveResult result = solve(usual.decode("in", "net", star(form), new RecordHeaders()));
    assertThat(result.linkCount()).isEqualTo(1);
    assertThat(result.isolatedMembers()).containsExactly("far", "dead", "later");
    assertThat(result.provenance().omitted())
        .isEqualTo(Map.of("dead links", 1L, "tunnels", 1L, "planned links", 1L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"avro", "json"})
  void aRecordIsReadAgainAsItWasForItsResult(String form) {
    SnapshotDecoder keeping =
        new SnapshotDecoder(serdes, StreamPolicy.DEFAULT.keeping(Set.of("vpn")));
    SolveResult result = solve(keeping.decode("in", "net", star(form), new RecordHeaders()));
    assertThat(result.isolatedMembers()).containsExactly("dead", "later");
    assertThat(result.provenance().inputOptions()).containsExactly("--keep-links vpn");
    assertThat(
            usual
                .decodeFor(result, "in", "net", star(form), new RecordHeaders())
                .network()
                .digest())
        .isEqualTo(result.graphDigest());
  }

  @ParameterizedTest
  @ValueSource(strings = {"avro", "json"})
  void everyListedLinkCountedForAnOldResult(String form) {
    Snapshot old =
        usual.decode("in", "net", star(form), new RecordHeaders(), FormatVersion.UNSTATED);
    assertThat(old.network().linkCount()).isEqualTo(4);
  }

  @Test
  void whatAProducerLeftOutReachesTheResult() {
    GraphSnapshot sent =
        GraphSnapshot.newBuilder()
            .setNodes(List.of(SnapshotNode.newBuilder().setId("a").setCapacity(3).build()))
            .setLinks(
                List.of(
                    new SnapshotLink("a", "b", 0.0),
                    new SnapshotLink("a", "c", 0.1),
                    new SnapshotLink("a", "d", 0.9)))
            .setOmitted(Map.of("dead links", 2L, "offline nodes", 5L))
            .setInputOptions(List.of("--both-ways"))
            .build();
    byte[] value =
        serdes.create(GraphSnapshot.class, Limits.STREAM).serializer().serialize("in", sent);
    Snapshot snapshot = usual.decode("in", "net", value, new RecordHeaders());
    NetworkGraph network = snapshot.network();
    assertThat(network.capacity(network.indexOf("a"))).isEqualTo(3);
    assertThat(AvroMapping.toAvro(snapshot))
        .isEqualTo(AvroMapping.toAvro(AvroMapping.toSnapshot(sent, "net", Limits.STREAM)));

    Settings settings = Settings.DEFAULT.with(Option.MIN_QUALITY, 0.5);
    SolveResult result = Engine.solve(snapshot, null, settings, Control.repeatable(1)).result();
    assertThat(result.provenance())
        .isEqualTo(
            new Provenance(
                Map.of("dead links", 3L, "offline nodes", 5L, "links below --min-quality", 1L),
                List.of("--both-ways")));
    assertThat(
            AvroMapping.toResult(
                AvroMapping.toSet(result, AvroMappingTest.SOURCE),
                AvroMapping.toCertification(result, AvroMappingTest.SOURCE)))
        .isEqualTo(result);
  }

  private static byte[] star(String form) {
    return form.equals("json")
        ? Wire.utf8(STAR)
        : Wire.avro(registry.plant(TYPED_LINKS), TYPED_LINKS, STAR);
  }

  private static SolveResult solve(Snapshot snapshot) {
    return Engine.solve(snapshot, null, Settings.DEFAULT, Control.repeatable(1)).result();
  }
}
