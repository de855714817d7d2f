package io.backbone.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

public class AvroMappingTest extends WithRegistry {
  public static final Position SOURCE = new Position("in", 3, 41);

  /** No field that every release has is left at its default. */
  public static GraphSnapshot fullSnapshot() {
    return GraphSnapshot.newBuilder()
        .setNetworkId("net")
        .setTimestamp(Instant.parse("2026-01-01T00:00:00.123Z"))
        .setNodes(
            List.of(
                SnapshotNode.newBuilder()
                    .setId("7")
                    .setCost(2.5)
                    .setRole("pinned")
                    .setName("Tor Süd")
                    .setX(16.3)
                    .setY(48.2)
                    .build(),
                SnapshotNode.newBuilder().setId("a").setCost(0).setRole("excluded").build(),
                SnapshotNode.newBuilder().setId("007").build()))
        .setLinks(List.of(new SnapshotLink("7", "a", 0.9), new SnapshotLink("7", "007", null)))
        .setOptions(
            SnapshotOptions.newBuilder()
                .setConnected(true)
                .setRedundancy(2)
                .setSlack(0.1)
                .setMinQuality(0.5)
                .setQualityMargin(0.2)
                .setAssignments(true)
                .build())
        .build();
  }

  /** No two fields of one type have the same value, so that a swap shows. */
  public static SolveResult fullResult() {
    Map<String, Long> prices = new TreeMap<>(NetworkGraph.ID_ORDER);
    prices.putAll(Map.of("9", 5L, "10", 6L));
    return new SolveResult(
        "net",
        Instant.parse("2026-01-01T00:00:00.123Z"),
        11,
        12,
        "digest",
        Settings.DEFAULT
            .with(Option.PIPELINE, PipelineKind.PAPER)
            .with(Option.EPSILON, 0.5)
            .with(Option.CONSISTENCY, true)
            .with(Option.EFFORT, EffortLevel.FAST)
            .with(Option.SEED, -7L)
            .with(Option.REDUNDANCY, 2)
            .with(Option.SLACK, 0.1)
            .with(Option.MIN_QUALITY, 0.6)
            .with(Option.QUALITY_MARGIN, 0.2)
            .with(Option.MAX_LINK_LOSS, 1.0)
            .with(Option.ASSIGNMENTS, true),
        List.of("a", "b"),
        List.of("b"),
        List.of("c"),
        13,
        List.of("d"),
        List.of("e"),
        14,
        List.of(new Link("f", "g")),
        Map.of("h", "a"),
        List.of(),
        List.of(),
        Map.of(),
        new io.backbone.internal.result.Certification(
            3,
            2,
            1.5,
            false,
            true,
            List.of("witness", "dp"),
            1.75,
            new Witness(1, 1000, prices),
            new PaperReport(15, 16, 17, true, false),
            new DpReport(18, 19),
            null,
            null),
        null,
        List.of(),
        Provenance.NONE,
        FormatVersion.UNSTATED,
        null);
  }

  @Test
  void aSnapshotComesBackWhole() {
    GraphSnapshot sent = fullSnapshot();
    assertThat(AvroMapping.toAvro(AvroMapping.toSnapshot(sent, "key", Limits.STREAM)))
        .isEqualTo(sent);
  }

  @Test
  void aResultComesBackWholeFromItsBytes() {
    SolveResult sent = fullResult();
    ResultEncoder encoder = new SerdeResultEncoder(serdes, Topics.DEFAULT);
    DominatingSet set =
        read(DominatingSet.class, encoder.encode(AvroMapping.toSet(sent, SOURCE)).value());
    Certification certification =
        read(
            Certification.class, encoder.encode(AvroMapping.toCertification(sent, SOURCE)).value());
    SolveResult read = AvroMapping.toResult(set, certification);
    assertThat(read).isEqualTo(sent);
    assertThat(read.certification().witness().prices().keySet()).containsExactly("9", "10");
    assertThat(AvroMapping.position(set.getSource())).isEqualTo(SOURCE);
    assertThat(certification.getSource()).isEqualTo(set.getSource());
    assertThat(certification.getSetSize()).isEqualTo(2);
  }
}
