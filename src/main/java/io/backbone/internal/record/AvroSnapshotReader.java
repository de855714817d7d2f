package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.backbone.avro.SnapshotLink;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.IdPool;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.LinkKind;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.registry.AvroCursor;
import io.backbone.internal.registry.AvroReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** A record has room for millions, and its results would repeat them. */
  private static final int MOST_REMARKS = 10_000;

  private static final Map<String, Attribute<?>> ATTRIBUTES =
      Attribute.all().stream().collect(Collectors.toMap(Attribute::key, attribute -> attribute));
  private static final Map<String, Class<?>> OPTION_TYPES =
      Option.having(Option.Trait.PER_SNAPSHOT).stream()
          .collect(Collectors.toMap(Option::key, Option::type));

  /** A node that is listed twice must not differ in these, even from their defaults. */
  private static final Attribute<?>[] STATED_DEFAULTS =
      Attribute.all().stream()
          .filter(attribute -> attribute.shapesSet() && attribute.defaultValue() != null)
          .toArray(Attribute<?>[]::new);

  private static final Schema OUR_QUALITY =
      SnapshotLink.getClassSchema().getField("quality").schema();

  private final AvroCursor in;
  private final byte[] bytes;
  private final int maxIdLength;
  private final FormatVersion version;
  private final Set<String> keptLinks;
  private final NetworkBuilder builder;
  private final @Nullable Object[] nodeValues = new Object[ATTRIBUTES.size()];
  private final Map<String, Long> omitted = new HashMap<>();
  private final List<String> inputOptions = new ArrayList<>();
  private boolean keptAny;

  /** Most nodes have only defaults after their ID. This is such a node's schema and those bytes. */
  private @Nullable Schema plainNode;

  private int plainFrom;
  private int plainTo;

  /** Such nodes, whose defaults the builder is told only if they are listed again. */
  private final BitSet unstated = new BitSet();

  AvroSnapshotReader(
      AvroCursor in, byte[] bytes, Limits limits, FormatVersion version, Set<String> keptLinks) {
    this.version = version;
    this.keptLinks = keptLinks;
    this.in = in;
    this.bytes = bytes;
    this.maxIdLength = limits.maxIdLength();
    this.builder = new NetworkBuilder(limits, version);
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
        case "links" -> links(field);
        case "options" -> options = options(in.branch(field.schema()));
        case "omitted" -> omitted(field);
        case "inputOptions" -> items(field, item -> inputOptions.add(remark(field)));
        default -> in.pass(field);
      }
    }
    NetworkGraph network = SnapshotMapping.build(builder, omitted, inputOptions);
    if (keptAny) {
      network = network.with(network.provenance().keeping(keptLinks));
    }
    return new Snapshot(requireNonNullElse(networkId, key), timestamp, network, options);
  }

  private void omitted(Schema.Field field) {
    Schema map = in.branch(field.schema());
    if (map.getType() != Schema.Type.NULL) {
      in.readItems(
          field,
          () -> {
            String cause = remark(field);
            in.branch(map.getValueType());
            omitted.put(cause, in.readLong());
          });
    }
  }

  /** An option with its value may be longer than an ID, as when it names one. */
  private String remark(Schema.Field field) {
    if (omitted.size() + inputOptions.size() == MOST_REMARKS) {
      throw InputException.overLimit(
          "omitted and inputOptions have more than " + MOST_REMARKS + " entries");
    }
    return string(field, Limits.LOCAL.maxIdLength());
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
    List<Schema.Field> fields = writer.getFields();
    String id = "";
    boolean idFirst = !fields.isEmpty() && fields.get(0).name().equals("id");
    if (idFirst) {
      id = requireNonNullElse(text(fields.get(0)), "");
      if (writer.equals(plainNode) && in.passRepeatOf(plainFrom, plainTo)) {
        int known = builder.nodeCount();
        int node = builder.node(id);
        if (node == known) {
          unstated.set(node);
        } else {
          stateDefaults(node);
        }
        return;
      }
    }
    int from = in.position();
    boolean plain = idFirst;
    Arrays.fill(nodeValues, null);
    for (int i = idFirst ? 1 : 0; i < fields.size(); i++) {
      Schema.Field field = fields.get(i);
      Attribute<?> attribute = ATTRIBUTES.get(field.name());
      if (attribute != null) {
        Object value = value(field, attribute.type());
        nodeValues[attribute.index()] = value;
        plain = plain && (value == null || value.equals(Attribute.plain(attribute.defaultValue())));
      } else if (field.name().equals("id")) {
        id = requireNonNullElse(text(field), "");
      } else {
        in.pass(field);
      }
    }
    if (plain) {
      plainNode = writer;
      plainFrom = from;
      plainTo = in.position();
    }
    int node = builder.node(id);
    if (unstated.get(node)) {
      stateDefaults(node);
    }
    builder.describe(
        node,
        attribute -> {
          Object value = nodeValues[attribute.index()];
          return value == null ? attribute.defaultValue() : value;
        });
  }

  private void stateDefaults(int node) {
    for (Attribute<?> attribute : STATED_DEFAULTS) {
      builder.set(attribute, node, requireNonNull(attribute.defaultValue()));
    }
  }

  private void links(Schema.Field field) {
    Schema array = field.schema();
    if (array.getType() != Schema.Type.ARRAY || !isOurLink(array.getElementType())) {
      items(field, this::link);
      return;
    }
    List<Schema.Field> fields = array.getElementType().getFields();
    Schema.Field source = fields.get(0);
    Schema.Field target = fields.get(1);
    in.readItems(
        field,
        () ->
            SnapshotMapping.add(
                string(source, maxIdLength),
                string(target, maxIdLength),
                in.index(2) == 0 ? null : in.readDouble(),
                null,
                builder));
  }

  /** Whether links are laid out as in our schema, so that none has to be read field by field. */
  private static boolean isOurLink(Schema writer) {
    if (writer.getType() != Schema.Type.RECORD || writer.getFields().size() != 3) {
      return false;
    }
    List<Schema.Field> fields = writer.getFields();
    return isText(fields.get(0), "source")
        && isText(fields.get(1), "target")
        && fields.get(2).name().equals("quality")
        && fields.get(2).schema().equals(OUR_QUALITY);
  }

  private static boolean isText(Schema.Field field, String name) {
    return field.name().equals(name) && field.schema().getType() == Schema.Type.STRING;
  }

  private void link(Schema writer) {
    String source = null;
    String target = null;
    Double quality = null;
    LinkKind leftOut = null;
    for (Schema.Field field : writer.getFields()) {
      switch (field.name()) {
        case "source" -> source = text(field);
        case "target" -> target = text(field);
        case "quality" -> quality = number(field);
        case "type", "status" -> {
          LinkKind kind = kind(field);
          leftOut = leftOut == null ? kind : leftOut;
        }
        default -> in.pass(field);
      }
    }
    SnapshotMapping.add(
        requireNonNullElse(source, ""), requireNonNullElse(target, ""), quality, leftOut, builder);
  }

  /** Such a field is the producer's own, so it may have any type. Text and enums are read. */
  private @Nullable LinkKind kind(Schema.Field field) {
    Schema type = in.branch(field.schema());
    String word = "";
    if (type.getType() == Schema.Type.STRING) {
      word = string(field, Limits.LOCAL.maxIdLength());
    } else if (type.getType() == Schema.Type.ENUM) {
      word = type.getEnumSymbols().get(in.readInt());
    } else {
      in.pass(new Schema.Field(field.name(), type));
    }
    if (version.countsLinksAsListed() || LinkKind.leftOut(word, Set.of()) == null) {
      return null;
    }
    LinkKind leftOut = LinkKind.leftOut(word, keptLinks);
    keptAny |= leftOut == null;
    return leftOut;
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
      } else {
        values.put(field.name(), value(field, type));
      }
    }
    return Overrides.from(option -> values.get(option.key()));
  }

  private @Nullable Object value(Schema.Field field, Class<?> type) {
    if (type == Boolean.class) {
      return isNull(field) ? null : in.readBoolean();
    } else if (type == Integer.class) {
      return isNull(field) ? null : in.readInt();
    }
    return type == Double.class ? number(field) : text(field);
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
    return isNull(field) ? null : string(field, maxIdLength);
  }

  private String string(Schema.Field field, int longest) {
    int length = in.passBytes();
    int start = in.position() - length;
    if (length > SnapshotDecoder.MAX_BYTES_PER_CHAR * longest) {
      throw InputException.overLimit(
          "a value of %s is longer than %d characters (max-id-length)"
              .formatted(field.name(), longest));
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
