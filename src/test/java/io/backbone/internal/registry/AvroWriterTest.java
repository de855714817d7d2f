package io.backbone.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.internal.embedded.EmbeddedRegistry;
import io.backbone.serde.RegistryAvroSerde;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writing through the public Serde, against the embedded registry. */
class AvroWriterTest {
  private static final GraphSnapshot SNAPSHOT =
      GraphSnapshot.newBuilder().setLinks(List.of(new SnapshotLink("a", "b", null))).build();
  private static final String SNAPSHOT_BYTES = "000000" + "020261026200" + "00" + "000000";
  private static final Map<String, String> NO_REGISTERING =
      Map.of("auto.register.schemas", "false");

  private EmbeddedRegistry registry;
  private RegistryClient client;

  @BeforeEach
  void startRegistry(@TempDir Path folder) {
    registry = EmbeddedRegistry.start(folder, 0);
    client = new RegistryClient(Map.of(RegistrySettings.URL, registry.url()));
  }

  @AfterEach
  void stopRegistry() {
    registry.close();
  }

  @Test
  void writesTheMagicByteTheIdAndTheDataAndThenNeedsNoRegistry() {
    RegistryAvroSerde<GraphSnapshot> serde = serde(Map.of());
    assertThat(hex(serde.serialize("t", SNAPSHOT))).isEqualTo("0000000001" + SNAPSHOT_BYTES);
    registry.close();
    assertThat(hex(serde.serialize("t", SNAPSHOT))).isEqualTo("0000000001" + SNAPSHOT_BYTES);
    assertThat(serde.serialize("t", null)).isNull();
    assertThat(serde.deserialize("t", null)).isNull();
  }

  @Test
  void withoutATypeItReadsTheClassThatTheWriterNames() {
    RegistryAvroSerde<GraphSnapshot> untyped = new RegistryAvroSerde<>();
    untyped.configure(Map.of(RegistrySettings.URL, List.of(registry.url())), false);
    assertThat(untyped.deserialize("t", untyped.serialize("t", SNAPSHOT))).isEqualTo(SNAPSHOT);

    client.register("other", Schema.createRecord("Runtime", "", "java.lang", false, List.of()));
    assertThatThrownBy(() -> untyped.deserialize("t", HexFormat.of().parseHex("0000000002")))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("none of Backbone's record types");
  }

  @ParameterizedTest
  @CsvSource({
    "TopicNameStrategy, t-value",
    "io.confluent.kafka.serializers.subject.RecordNameStrategy, io.backbone.avro.GraphSnapshot",
    "TopicRecordNameStrategy, t-io.backbone.avro.GraphSnapshot"
  })
  void registersUnderTheStrategysSubject(String strategy, String subject) {
    serde(Map.of("value.subject.name.strategy", strategy)).serialize("t", SNAPSHOT);
    assertThat(client.latest(subject)).isPresent();
  }

  @Test
  void putsTheGuidInAHeaderWhenAskedAndDropsAnInheritedOne() {
    Headers headers = new RecordHeaders();
    byte[] bytes =
        serde(Map.of("value.schema.id.serializer", "HeaderSchemaIdSerializer"))
            .serialize("t", headers, SNAPSHOT);

    String guid = client.latest("t-value").orElseThrow().id().guid().toString().replace("-", "");
    assertThat(hex(headers.lastHeader("__value_schema_id").value())).isEqualTo("01" + guid);
    assertThat(hex(bytes)).isEqualTo(SNAPSHOT_BYTES);
    assertThat(serde(Map.of()).deserialize("t", headers, bytes)).isEqualTo(SNAPSHOT);

    serde(Map.of()).serialize("t", headers, SNAPSHOT);
    assertThat(headers).isEmpty();
  }

  @Test
  void whatIsRegisteredIsTheTextOfTheSchemaFile() throws IOException {
    for (Schema generated :
        List.of(
            GraphSnapshot.getClassSchema(),
            DominatingSet.getClassSchema(),
            Certification.getClassSchema())) {
      assertThat(PortableSchema.of(generated)).hasToString(file(generated.getName()).toString());
    }
  }

  @Test
  void withRegisteringOffItFindsEitherFormOrSaysWhatToRegister() throws IOException {
    assertThatThrownBy(() -> serde(NO_REGISTERING).serialize("t", SNAPSHOT))
        .isInstanceOf(RegistryRefusedException.class)
        .hasMessageContaining("register schemas/GraphSnapshot.avsc under the subject \"t-value\"");
    assertThat(client.latest("t-value")).isEmpty();

    client.register("t-value", file("GraphSnapshot"));
    client.register("java-value", GraphSnapshot.getClassSchema());
    assertThat(hex(serde(NO_REGISTERING).serialize("t", SNAPSHOT))).startsWith("0000000001");
    assertThat(hex(serde(NO_REGISTERING).serialize("java", SNAPSHOT))).startsWith("0000000002");
  }

  @Test
  void usesTheLatestVersionOnlyIfItHasOurLayout() throws IOException {
    Map<String, String> latest =
        Map.of("auto.register.schemas", "false", "use.latest.version", "true");
    Schema annotated = file("GraphSnapshot");
    annotated.addProp("owner", "operations");
    client.register("t-value", annotated);
    client.register("other-value", file("DominatingSet"));

    assertThat(hex(serde(latest).serialize("t", SNAPSHOT))).startsWith("0000000001");
    assertThatThrownBy(() -> serde(latest).serialize("other", SNAPSHOT))
        .isInstanceOf(RegistryRefusedException.class)
        .hasMessageContaining("has other fields");
  }

  @Test
  void aSubjectOfAnotherTypeRefusesOurs() {
    client.register("t-value", Schema.create(Schema.Type.STRING));
    assertThatThrownBy(() -> serde(Map.of()).serialize("t", SNAPSHOT))
        .isInstanceOf(RegistryRefusedException.class)
        .hasMessageContaining("refuses GraphSnapshot under the subject \"t-value\"");
  }

  private RegistryAvroSerde<GraphSnapshot> serde(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(settings);
    all.put(RegistrySettings.URL, registry.url());
    return new RegistryAvroSerde<>(GraphSnapshot.class, all);
  }

  private static Schema file(String name) throws IOException {
    return new Schema.Parser().parse(new File("schemas", name + ".avsc"));
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
