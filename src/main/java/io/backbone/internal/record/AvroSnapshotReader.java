package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.backbone.avro.SnapshotLink;
import io.backbone.avro.SnapshotNode;
import io.backbone.internal.graph.IdPool;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.Role;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.registry.AvroCursor;
import io.backbone.internal.registry.AvroReader;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@code GraphSnapshot} straight into a network, one node or link at a time. As a whole
 * tree of generated objects, a snapshot at the limits would take some 300 MB.
 *
 * <p>It runs within {@link AvroReader#walk}, so each value has a type that fits. Fields match by
 * name; unknown ones are skipped, missing and null ones have defaults.
 */
final class AvroSnapshotReader {

  private static final String DEFAULT_ROLE = Role.CANDIDATE.label();
  private static final Map<String, Class<?>> OPTION_TYPES =
      Option.having(Option.Trait.PER_SNAPSHOT).stream()
          .collect(Collectors.toMap(Option::key, Option::type));

  private final AvroCursor in;
  private final byte[] bytes;
  private final int maxIdLength;
  private final NetworkBuilder builder;

  AvroSnapshotReader(AvroCursor in, byte[] bytes, Limits limits) {
    this.in = in;
    this.bytes = bytes;
    this.maxIdLength = limits.maxIdLength();
    this.builder = new NetworkBuilder(limits);
  }

  Snapshot snapshot(Schema writer, String key) {
    String networkId = null;
    Instant timestamp = null;
    Overrides options = Overrides.NONE;
    for (Schema.Field field : in.branch(writer).getFields()) {
      switch (field.name()) {
        case "networkId" -> networkId = text(field);
        case "timestamp" -> timestamp = isNull(field) ? null : Instant.ofEpochMilli(in.readLong());
        case "nodes" -> items(field, this::node);
        case "links" -> items(field, this::link);
        case "options" -> options = options(in.branch(field.schema()));
        default -> in.pass(field);
      }
    }
    return new Snapshot(requireNonNullElse(networkId, key), timestamp, builder.build(), options);
  }

  private void items(Schema.Field field, Consumer<Schema> reader) {
    Schema array = in.branch(field.schema());
    if (array.getType() == Schema.Type.NULL) {
      return;
    }
    Schema item = array.getElementType();
    in.readItems(field, () -> reader.accept(in.branch(item)));
  }

  private void node(Schema writer) {
    SnapshotNode node = new SnapshotNode("", 1.0, DEFAULT_ROLE, null, null, null, false);
    for (Schema.Field field : writer.getFields()) {
      switch (field.name()) {
        case "id" -> node.setId(text(field));
        case "cost" -> node.setCost(requireNonNullElse(number(field), 1.0));
        case "role" -> node.setRole(requireNonNullElse(text(field), DEFAULT_ROLE));
        case "name" -> node.setName(text(field));
        case "markedGateway" -> node.setMarkedGateway(!isNull(field) && in.readBoolean());
        case "x" -> node.setX(number(field));
        case "y" -> node.setY(number(field));
        default -> in.pass(field);
      }
    }
    SnapshotMapping.add(node, builder);
  }

  private void link(Schema writer) {
    SnapshotLink link = new SnapshotLink();
    for (Schema.Field field : writer.getFields()) {
      switch (field.name()) {
        case "source" -> link.setSource(text(field));
        case "target" -> link.setTarget(text(field));
        case "quality" -> link.setQuality(number(field));
        default -> in.pass(field);
      }
    }
    SnapshotMapping.add(link, builder);
  }

  private Overrides options(Schema writer) {
    if (writer.getType() == Schema.Type.NULL) {
      return Overrides.NONE;
    }
    Map<String, @Nullable Object> values = new HashMap<>();
    for (Schema.Field field : writer.getFields()) {
      Class<?> type = OPTION_TYPES.get(field.name());
      if (type == null) {
        in.pass(field);
      } else if (type == Boolean.class) {
        values.put(field.name(), isNull(field) ? null : in.readBoolean());
      } else if (type == Integer.class) {
        values.put(field.name(), isNull(field) ? null : in.readInt());
      } else {
        values.put(field.name(), number(field));
      }
    }
    return Overrides.from(option -> values.get(option.key()));
  }

  private boolean isNull(Schema.Field field) {
    return in.branch(field.schema()).getType() == Schema.Type.NULL;
  }

  private @Nullable Double number(Schema.Field field) {
    return switch (in.branch(field.schema()).getType()) {
      case NULL -> null;
      case DOUBLE -> Double.valueOf(in.readDouble());
      case FLOAT -> Double.valueOf(in.readFloat());
      default -> Double.valueOf((double) in.readLong());
    };
  }

  private @Nullable String text(Schema.Field field) {
    if (isNull(field)) {
      return null;
    }
    int length = in.passBytes();
    int start = in.position() - length;
    if (length > SnapshotDecoder.MAX_BYTES_PER_CHAR * maxIdLength) {
      throw InputException.overLimit(
          "a value of %s is longer than %d characters (max-id-length)"
              .formatted(field.name(), maxIdLength));
    }
    String pooled = IdPool.of(bytes, start, length);
    if (pooled != null) {
      return pooled;
    }
    String text = new String(bytes, start, length, UTF_8);
    if (!SnapshotDecoder.isFaithful(text, bytes, start, start + length)) {
      throw InputException.malformed("a value of " + field.name() + " is not UTF-8");
    }
    return text;
  }
}
