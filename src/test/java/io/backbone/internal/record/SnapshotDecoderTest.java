package io.backbone.internal.record;

import static io.backbone.internal.fixture.Wire.json;
import static io.backbone.internal.fixture.Wire.quoted;
import static io.backbone.internal.fixture.Wire.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.management.ThreadMXBean;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.fixture.FaultyRegistry;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.registry.SerdeFactory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.ConnectException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;

public class SnapshotDecoderTest extends WithRegistry {
  private static final String LINKS =
      "{'name': 'links', 'type': {'type': 'array', 'items': {'type': 'record', 'name':"
          + " 'SnapshotLink', 'fields': [{'name': 'source', 'type': 'string'},"
          + " {'name': 'target', 'type': 'string'}]}}}";

  private SnapshotDecoder decoder = new SnapshotDecoder(serdes, Limits.STREAM);

  @Test
  void readsEveryFieldOfAvro() {
    GraphSnapshot sent = AvroMappingTest.fullSnapshot();
    assertThat(AvroMapping.toAvro(decode(avro(sent)))).isEqualTo(sent);
  }

  @Test
  void readsTheSchemaIdFromAHeaderEvenIfTheDataLooksLikeJson() {
    String schema = schema("{'name': 'pad', 'type': 'int'}, " + LINKS);
    byte[] framed =
        Wire.avro(
            registry.plant(schema),
            schema,
            quoted("{'pad': -62, 'links': [{'source': 'a', 'target': 'b'}]}"));
    byte[] value = Arrays.copyOfRange(framed, 5, framed.length);
    Headers headers = new RecordHeaders().add("__value_schema_id", Arrays.copyOf(framed, 5));
    assertThat((char) value[0]).isEqualTo('{');
    assertThat(decoder.decode("t", "net", value, headers).network().nodeCount()).isEqualTo(2);
  }

  @Test
  void resolvesAnotherWritersSchema() {
    String schema =
        schema(
            "{'name': 'tags', 'type': {'type': 'map', 'values': {'type': 'array', 'items':"
                + " 'long'}}},"
                + LINKS
                + ", {'name': 'timestamp', 'type': 'long'}, {'name': 'nodes', 'type': {'type':"
                + " 'array', 'items': {'type': 'record', 'name': 'SnapshotNode', 'fields': ["
                + "{'name': 'cost', 'type': ['int', 'float']}, {'name': 'up', 'type': 'boolean'},"
                + " {'name': 'id', 'type': 'bytes'}]}}}");
    String value =
        "{'tags': {'a': [1, 2]}, 'links': [{'source': 'a', 'target': 'b'}], 'timestamp': 5000,"
            + " 'nodes': [{'cost': {'int': 3}, 'up': true, 'id': 'a'},"
            + " {'cost': {'float': 0.5}, 'up': false, 'id': 'b'}]}";
    Snapshot snapshot = decode(Wire.avro(registry.plant(schema), schema, quoted(value)));
    NetworkGraph network = snapshot.network();
    assertThat(snapshot.timestamp()).isEqualTo(Instant.ofEpochSecond(5));
    assertThat(List.of(network.cost(0), network.cost(1))).containsExactly(3.0, 0.5);
    assertThat(network.linkCount()).isOne();
  }

  @Test
  void selfLoopsRepeatsAndUndeclaredEndsAreOrdinary() {
    GraphSnapshot odd = links("a", "a", "a", "b", "b", "a", "a", "b");
    for (byte[] value : List.of(avro(odd), json(odd))) {
      NetworkGraph network = decode(value).network();
      assertThat(List.of(network.nodeCount(), network.linkCount())).containsExactly(2, 1);
    }
  }

  @Test
  void jsonMayStartWithAByteOrderMarkAndBlanks() {
    assertThat(decode(json("\uFEFF \r\n{'links': [['a', 'b']]}")).networkId()).isEqualTo("net");
  }

  @Test
  void aSnapshotWithNoNodesIsRefusedUnlessAnOldResultIsAboutIt() {
    byte[] empty = avro(with(s -> s.setLinks(List.of())));
    assertRefused(empty, "empty", "retire it");
    assertRefused(json("{'nodes': [], 'links': []}"), "empty", "retire it");
    Snapshot asOf = decoder.decode("t", "net", empty, new RecordHeaders(), FormatVersion.UNSTATED);
    assertThat(asOf.network().nodeCount()).isZero();
  }

  @Test
  void refusesBadKeys() {
    assertThat(refusal(() -> decoder.networkId(null)).reason().code()).isEqualTo("no-key");
    assertThat(refusal(() -> decoder.networkId(new byte[0])).reason().code()).isEqualTo("no-key");
    assertThat(refusal(() -> decoder.networkId(new byte[] {'a', -1})).reason().code())
        .isEqualTo("bad-key");
    assertThat(refusal(() -> decoder.networkId(utf8("k".repeat(257)))).reason().code())
        .isEqualTo("over-limit");
    assertThat(decoder.networkId(utf8("\uFFFD".repeat(256)))).hasSize(256);
    assertRefused(avro(with(s -> s.setNetworkId("other"))), "key-mismatch", "\"other\"");
    assertRefused(json("{'networkId': 'Net', 'links': []}"), "key-mismatch", "\"Net\"");
  }

  @Test
  void refusesBadFraming() {
    byte[] good = avro(AvroMappingTest.fullSnapshot());
    assertRefused(new byte[0], "empty", "null");
    for (int length = 1; length < good.length; length++) {
      assertRefused(Arrays.copyOf(good, length), "truncated", "ends");
    }
    assertRefused(Arrays.copyOf(good, good.length + 1), "trailing-bytes", "ends at");
    assertRefused(new byte[] {7, 0, 0, 0, 1, 0}, "unknown-magic-byte", "0x07");
    assertRefused(utf8("hello"), "unknown-magic-byte", "JSON");
    // No ID may look like an outage, or its record would hold up the partition for ever.
    for (int id : List.of(999_999, 0, -1, Integer.MIN_VALUE, Integer.MAX_VALUE)) {
      assertRefused(Wire.framed(id, out -> out.writeInt(0)), "unknown-schema", "schema " + id);
    }
    assertRefused(Arrays.copyOf(new byte[] {1}, 20), "unknown-schema", "00000000-");
    assertRefused(Wire.framed(snapshotSchema, out -> out.writeIndex(9)), "malformed-avro", "9");
  }

  @Test
  void refusesBadWriterSchemas() {
    assertRefused(ofSchema("\"string\""), "incompatible-schema", "GraphSnapshot");
    assertRefused(ofSchema(schema("{'name': 'links', 'type': 'int'}")), "incompatible-schema", "");
    assertRefused(ofSchema("not a schema"), "incompatible-schema", "");
    for (String field :
        List.of(
            "['null', 'GraphSnapshot']",
            "{'type': 'fixed', 'name': 'F', 'size': 2000000000}",
            "{'type': 'array', 'items': 'null'}",
            "{'type': 'array', 'items': ".repeat(40) + "'int'" + "}".repeat(40))) {
      String schema = schema("{'name': 'x', 'type': " + field + "}, " + LINKS);
      assertRefused(ofSchema(schema), "unsafe-schema", "writer's schema");
    }
  }

  @Test
  void refusesBadJson() {
    for (String text : List.of("{", " ", "{'links': [}", "{'links': []} x", "[1]", "{}")) {
      assertRefused(json(text), "malformed-json", "");
    }
    // Half a surrogate pair has no UTF-8, so the output would name another node.
    assertThat(refusal(() -> decode(json("{'links': [{'source': '\\ud800', 'target': 'b'}]}"))))
        .isNotNull();
    assertRefused(json("{'links': [{'source': 'a'}]}"), "link-without-end", "");
    assertRefused(
        json("{'nodes': [{'id': 'a', 'cost': -1}], 'links': []}"), "impossible-value", "\"a\"");
  }

  @Test
  void refusesBadValuesInAvro() {
    assertRefused(avro(links("a", "")), "link-without-end", "\"a\"");
    assertRefused(node(Double.NaN, "pinned"), "impossible-value", "\"gw\"");
    assertRefused(node(1, "king\u001b[2J"), "impossible-value", "king\\u001b");
    assertRefused(
        avro(with(s -> s.getLinks().get(0).setQuality(1.5))), "impossible-value", "quality");
    assertRefused(
        avro(with(s -> s.setOptions(SnapshotOptions.newBuilder().setRedundancy(0).build()))),
        "impossible-value",
        "redundancy");
    assertRefused(
        avro(with(s -> s.setTimestamp(Instant.ofEpochMilli(Long.MIN_VALUE)))),
        "impossible-value",
        "timestamp");
  }

  @Test
  void eachLimitAllowsItsValueAndNoMore() {
    decoder = new SnapshotDecoder(serdes, new Limits(400, 3, 2, 6, 4));
    for (GraphSnapshot fits : List.of(links("a", "b", "b", "c"), links("€€€€", "b"))) {
      assertThat(decode(avro(fits)).network().linkCount()).isEqualTo(fits.getLinks().size());
      assertThat(decode(json(fits)).network().linkCount()).isEqualTo(fits.getLinks().size());
    }
    for (GraphSnapshot over :
        List.of(
            links("a", "b", "c", "d"), links("a", "b", "a", "b", "a", "b"), links("abcde", "b"))) {
      assertRefused(avro(over), "over-limit", "");
      assertRefused(json(over), "over-limit", "max-");
    }
    assertRefused(json("{'links': []}" + " ".repeat(400)), "over-limit", "max-bytes");
    assertRefused(json("{'links': [], 'x': [[[[[[[1]]]]]]]}"), "over-limit", "max-depth");
  }

  @Test
  void refusalPastALimitAllocatesNextToNothing() {
    GraphSnapshot manyLinks = links("a", "b");
    manyLinks.setLinks(Collections.nCopies(20_001, manyLinks.getLinks().get(0)));
    decoder = new SnapshotDecoder(serdes, new Limits(8 << 20, 1000, 20_000, 32, 256));
    String longId = "x".repeat(4 << 20);
    byte[] hugeCount = {0, 0, 0, 0, 0, 0, 0, -2, -1, -1, -1, 15};
    System.arraycopy(avro(manyLinks), 0, hugeCount, 0, 5);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (byte[] value :
        List.of(
            hugeCount,
            avro(manyLinks),
            avro(links(longId, "b")),
            json(links(longId, "b")),
            json("{'links': [], 'x': " + "[".repeat(1 << 20)),
            new byte[9 << 20])) {
      assertRefused(value, "over-limit", "");
      long before = threads.getCurrentThreadAllocatedBytes();
      refusal(() -> decode(value));
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("bytes allocated for a value of %d", value.length)
          .isLessThan(512 << 10);
    }
  }

  @Test
  void anOutageOfTheRegistryRefusesNothing() {
    byte[] value = avro(links("a", "b"));
    try {
      for (int status : List.of(401, 403, 429, 500, 503)) {
        registry.fail(status);
        assertThatThrownBy(() -> decode(value)).isInstanceOf(RegistryUnavailableException.class);
      }
    } finally {
      registry.fail(FaultyRegistry.HEALTHY);
    }
    assertThat(decode(value).network().linkCount()).isOne();
  }

  @Test
  void anotherSerdeIsUsedAndItsOutagesAreToldFromBadRecords() {
    decoder =
        new SnapshotDecoder(new SerdeFactory(OtherSerde.class.getName(), Map.of()), Limits.STREAM);
    assertThat(decode(utf8("good")).network().id(0)).isEqualTo("x");
    for (String outage : List.of("down", "401", "500")) {
      assertThatThrownBy(() -> decode(utf8(outage)))
          .isInstanceOf(RegistryUnavailableException.class);
    }
    assertRefused(utf8("404"), "malformed-avro", "cannot deserialize");
  }

  /** Fails as Confluent's Serde does. */
  public static final class OtherSerde implements Serde<GraphSnapshot> {
    @Override
    public Serializer<GraphSnapshot> serializer() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Deserializer<GraphSnapshot> deserializer() {
      return (topic, bytes) -> {
        String word = new String(bytes, UTF_8);
        if (word.equals("good")) {
          return links("x", "y");
        }
        throw new SerializationException(
            "cannot deserialize",
            word.equals("down") ? new ConnectException() : new HttpFault(Integer.parseInt(word)));
      };
    }
  }

  /** Shaped like Confluent's RestClientException. */
  public static final class HttpFault extends IOException {
    private final int status;

    HttpFault(int status) {
      this.status = status;
    }

    public int getStatus() {
      return status;
    }
  }

  private Snapshot decode(byte[] value) {
    return decoder.decode("snapshots", "net", value, new RecordHeaders());
  }

  private void assertRefused(byte[] value, String code, String words) {
    RefusedException refusal = refusal(() -> decode(value));
    assertThat(refusal).as(code).isNotNull();
    assertThat(refusal.reason().code()).as(refusal.getMessage()).isEqualTo(code);
    assertThat(refusal.getMessage()).contains(words).doesNotContain("\n", "\u001b");
  }

  private static RefusedException refusal(Runnable call) {
    return catchThrowableOfType(RefusedException.class, call::run);
  }

  private static String schema(String fields) {
    return quoted("{'type': 'record', 'name': 'GraphSnapshot', 'fields': [" + fields + "]}");
  }

  private static byte[] ofSchema(String schema) {
    return Wire.framed(registry.plant(schema), out -> out.writeInt(0));
  }

  private static byte[] node(double cost, String role) {
    return avro(
        with(
            s ->
                s.setNodes(
                    List.of(
                        SnapshotNode.newBuilder()
                            .setId("gw")
                            .setCost(cost)
                            .setRole(role)
                            .build()))));
  }

  private static GraphSnapshot with(Consumer<GraphSnapshot> change) {
    GraphSnapshot snapshot = links("a", "b");
    change.accept(snapshot);
    return snapshot;
  }

  public static GraphSnapshot links(String... ends) {
    SnapshotLink[] links = new SnapshotLink[ends.length / 2];
    Arrays.setAll(links, i -> new SnapshotLink(ends[2 * i], ends[2 * i + 1], null));
    return GraphSnapshot.newBuilder()
        .setTimestamp(MovingMesh.START)
        .setLinks(List.of(links))
        .build();
  }
}
