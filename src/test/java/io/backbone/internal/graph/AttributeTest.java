package io.backbone.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.avro.SnapshotNode;
import io.backbone.internal.message.InputException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds what cannot loop over the table of attributes, the schema and the Java API, to it. */
class AttributeTest {
  private static final Map<Class<?>, Schema.Type> AVRO_TYPES =
      Map.of(
          Boolean.class,
          Schema.Type.BOOLEAN,
          Integer.class,
          Schema.Type.INT,
          Double.class,
          Schema.Type.DOUBLE);

  @Test
  void aNodesFieldsAreItsIdAndTheTablesRows() {
    List<Schema.Field> fields = SnapshotNode.getClassSchema().getFields();
    assertThat(fields).hasSize(Attribute.all().size() + 1);
    for (Attribute<?> attribute : Attribute.all()) {
      Schema.Field field = fields.get(attribute.index() + 1);
      Object usual = Attribute.plain(attribute.defaultValue());
      Schema type = usual == null ? field.schema().getTypes().get(1) : field.schema();
      assertThat(field.name()).isEqualTo(attribute.key());
      assertThat(type.getType())
          .isEqualTo(AVRO_TYPES.getOrDefault(attribute.type(), Schema.Type.STRING));
      assertThat(field.defaultVal()).isEqualTo(usual == null ? Schema.NULL_VALUE : usual);
    }
  }

  @Test
  void theJavaApiHasEveryAttributeThatShapesTheSet() {
    assertThat(Arrays.stream(io.backbone.Network.Builder.class.getMethods()).map(Method::getName))
        .containsAll(
            Attribute.all().stream().filter(Attribute::shapesSet).map(Attribute::key).toList());
  }

  @Test
  void valuesFollowTheirNodesIntoIdOrder() {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int id = 99; id >= 0; id--) {
      int node = builder.node("" + id);
      if (id % 40 == 19) {
        builder.set(Attribute.CAPACITY, node, id);
        builder.set(Attribute.NAME, node, "n" + id);
      }
    }
    NetworkGraph network = builder.build();
    for (int v = 0; v < 100; v++) {
      assertThat(network.capacity(v)).isEqualTo(v % 40 == 19 ? v : -1);
      assertThat(network.name(v)).isEqualTo(v % 40 == 19 ? "n" + v : null);
      assertThat(network.get(Attribute.COST, v)).isEqualTo(1.0);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 2.5, 3e9, Double.NaN, Double.POSITIVE_INFINITY})
  void aCapacityIsAWholeNumberOfAtLeast0(double value) {
    assertThatThrownBy(() -> pair(builder -> builder.set(Attribute.CAPACITY, 0, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("node \"a\"", "a capacity is a whole number of at least 0");
  }

  @Test
  void aNodeCannotHaveTwoCapacities() {
    assertThatThrownBy(
            () ->
                pair(
                    builder ->
                        List.of(2, 2.0, 3).forEach(n -> builder.set(Attribute.CAPACITY, 0, n))))
        .hasMessage("node \"a\" has two capacities, 2 and 3");
  }

  @Test
  void aBatteryInOtherUnitsIsUnreadable() {
    NetworkGraph network =
        pair(
            builder -> {
              builder.set(Attribute.BATTERY, 0, 0.87);
              builder.set(Attribute.BATTERY, 1, 87);
            });
    assertThat(network.get(Attribute.BATTERY, 0)).isEqualTo(0.87);
    assertThat(network.get(Attribute.BATTERY, 1)).isEqualTo(Batteries.UNREADABLE);
    assertThat(network.digest()).isEqualTo(pair(builder -> {}).digest());
  }

  @Test
  void aLoneCoordinateSaysNothing() {
    NetworkGraph network = pair(builder -> builder.describe(0, Map.of(Attribute.X, 1.0)::get));
    assertThat(network.has(Attribute.X)).isFalse();
  }

  /** The bytes are those that the manual describes. */
  @Test
  void capacitiesAreDigestedAfterAllThatReleasesDigested() throws Exception {
    ByteBuffer bytes = ByteBuffer.allocate(200);
    bytes.putInt(1).put((byte) 'a').putDouble(1).put((byte) 0).putInt(1).putInt(-1);
    bytes.putInt(1).put((byte) 'b').putDouble(1).put((byte) 0).putInt(-1);
    assertThat(pair(builder -> builder.name(0, "Mast")).digest()).isEqualTo(sha256(bytes));

    bytes.putInt(-2).putInt(8).put("capacity".getBytes(StandardCharsets.UTF_8));
    bytes.putLong(0x7ff8000000000000L).putDouble(0);
    assertThat(pair(builder -> builder.set(Attribute.CAPACITY, 1, 0)).digest())
        .isEqualTo(sha256(bytes));
  }

  @Test
  void anOldResultsNetworkHasItsDeadLinksAndNoCapacities() {
    NetworkBuilder old = new NetworkBuilder(Limits.LOCAL, FormatVersion.UNSTATED);
    old.link(old.node("a"), old.node("b"), 0);
    old.set(Attribute.CAPACITY, 0, "100 Mbit/s");
    assertThat(old.build().digest()).isEqualTo(pair(builder -> {}).digest());
  }

  @Test
  void aDeadLinkTakesNothingFromOneBesideIt() {
    NetworkGraph network = pair(builder -> builder.link(1, 0, 0));
    assertThat(network.quality(0)).isNaN();
    assertThat(network.provenance().omitted()).isEqualTo(Map.of("dead links", 1L));
  }

  private static NetworkGraph pair(Consumer<NetworkBuilder> more) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    builder.link(builder.node("a"), builder.node("b"));
    more.accept(builder);
    return builder.build();
  }

  private static String sha256(ByteBuffer bytes) throws Exception {
    byte[] written = Arrays.copyOf(bytes.array(), bytes.position());
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(written));
  }
}
