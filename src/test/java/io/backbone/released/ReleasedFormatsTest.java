package io.backbone.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.check.Checker;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.decision.NetworkState;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Link;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.AvroMappingTest;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the code to what every release has written. Each release adds a folder with its schemas and
 * the samples that {@link ReleaseSamples} writes. No file in such a folder ever changes.
 */
class ReleasedFormatsTest extends WithRegistry {
  static Stream<Path> releases() throws IOException {
    return ReleaseSamples.releases();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void todaysSchemasReadThoseOfEveryReleaseAndAreReadByThem(Path release) throws IOException {
    for (String name : ReleaseSamples.SCHEMAS) {
      Schema old = schema(release, name);
      Schema current = schema(Path.of("schemas"), name);
      assertThat(faults(current, old)).as("reading the old " + name).isEmpty();
      assertThat(faults(old, current)).as("an old reader of " + name).isEmpty();
    }
  }

  @Test
  void everyRecordAndFieldHasADoc() throws IOException {
    for (String name : ReleaseSamples.SCHEMAS) {
      requireDocs(schema(Path.of("schemas"), name));
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void recordsOfEveryReleaseOpen(Path release) throws IOException {
    byte[] snapshot = sample(release, "GraphSnapshot");
    SnapshotDecoder decoder = new SnapshotDecoder(serdes, Limits.STREAM);
    assertThat(AvroMapping.toAvro(decoder.decode("in", "net", snapshot, new RecordHeaders())))
        .isEqualTo(AvroMappingTest.fullSnapshot());
    assertThat(
            AvroMapping.toResult(
                read(DominatingSet.class, sample(release, "DominatingSet")),
                read(Certification.class, sample(release, "Certification"))))
        .isEqualTo(AvroMappingTest.fullResult());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void stateOfEveryReleaseCarriesOn(Path release) throws IOException {
    byte[] state = Files.readAllBytes(release.resolve("state.bin"));
    Decision.Reject earlier = (Decision.Reject) ReleaseSamples.decide("2025-12-31", 0.9, state);
    assertThat(earlier.rejection().reason()).isEqualTo(Reason.STALE);

    // The link sinks below the threshold, and only the stored state knows that it counted before.
    SolveResult result =
        ((Decision.Publish) ReleaseSamples.decide("2026-01-02", 0.45, state)).solved().result();
    assertThat(result.heldLinks()).containsExactly(new Link("a", "hub"));
    assertThat(result.dominatingSet()).containsExactly("hub");
    assertThat(result.added()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("io.backbone.released.RuleSample#all")
  void recordsOfEveryRuleOpenWithTheirProofs(RuleSample sample) throws IOException {
    Path release = sample.release();
    SolveResult stored =
        AvroMapping.toResult(
            read(DominatingSet.class, sample(release, sample.folder(), "DominatingSet")),
            read(Certification.class, sample(release, sample.folder(), "Certification")));
    Snapshot snapshot =
        new SnapshotDecoder(serdes, Limits.STREAM)
            .decodeFor(stored, "in", "net", sample.snapshot(0), new RecordHeaders());
    assertThat(stored).isEqualTo(sample.result());
    assertThat(Checker.faults(snapshot.network(), stored)).isEmpty();
  }

  @Test
  void damagedStateIsNoticed() {
    byte[] state = ((Decision.Publish) ReleaseSamples.decide("2026-01-01", 0.9, null)).state();
    for (int at = 0; at < state.length; at++) {
      byte[] flipped = state.clone();
      flipped[at] ^= 4;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(state, at))) {
        assertThatThrownBy(() -> NetworkState.fromBytes(damaged))
            .isInstanceOf(IllegalArgumentException.class);
      }
    }
  }

  @Test
  void everyReasonCodeIsInTheManual() throws IOException {
    List<String> documented =
        Files.readString(Path.of("docs/operations.md"))
            .replaceAll("(?s).*\n## Rejections\n(.*?)\n##.*", "$1")
            .lines()
            .filter(line -> line.startsWith("| `"))
            .map(line -> line.split("`")[1])
            .toList();
    assertThat(Arrays.stream(Reason.values()).map(Reason::code))
        .containsExactlyElementsOf(documented);
  }

  private static void requireDocs(Schema schema) {
    switch (schema.getType()) {
      case RECORD -> {
        assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
        for (Schema.Field field : schema.getFields()) {
          assertThat(field.doc()).as(field.name()).isNotBlank();
          requireDocs(field.schema());
        }
      }
      case UNION -> schema.getTypes().forEach(ReleasedFormatsTest::requireDocs);
      case ARRAY -> requireDocs(schema.getElementType());
      case MAP -> requireDocs(schema.getValueType());
      default -> {}
    }
  }

  private static List<SchemaCompatibility.Incompatibility> faults(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  private static Schema schema(Path folder, String name) throws IOException {
    return new Schema.Parser().parse(folder.resolve(name + ".avsc").toFile());
  }

  /** The sample, naming the schema of its own release. */
  private static byte[] sample(Path release, String name) throws IOException {
    return sample(release, release, name);
  }

  private static byte[] sample(Path release, Path folder, String name) throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve(name + ".bin"));
    return ByteBuffer.wrap(bytes)
        .putInt(1, registry.plant(schema(release, name).toString()))
        .array();
  }
}
