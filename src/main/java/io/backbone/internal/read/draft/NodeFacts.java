package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Batteries;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is said of a node.
 *
 * @param values of the attributes that are said, but for the position's
 */
public record NodeFacts(Map<Attribute<?>, Object> values, @Nullable Coordinates position) {
  private static final NodeFacts NONE = new NodeFacts(Map.of(), null);
  private static final long PLACED_NODE = FieldValues.maskOf(Field.ID, Field.X, Field.Y);
  private static final Set<String> ON_MAINS = Set.of("mains", "powered", "usb", "ac");

  /** The {@code batteryLevel} that Meshtastic gives a node on mains. */
  private static final Double MESHTASTIC_MAINS = 101.0;

  static final NodeFacts CURRENT_MEMBER =
      new NodeFacts(Map.of(Attribute.CURRENT_MEMBER, true), null);

  public static NodeFacts of(NodeRole role) {
    return new NodeFacts(Map.of(Attribute.ROLE, role), null);
  }

  /** All that differs from a node of which nothing is said. */
  static NodeFacts of(NetworkGraph network, int v) {
    return gather(
        attribute -> {
          Object value = network.get(attribute, v);
          if (attribute.equals(Attribute.BATTERY) && value instanceof Double charge) {
            return new Batteries.Share(charge);
          }
          return Objects.equals(value, attribute.defaultValue()) ? null : value;
        },
        0);
  }

  /** With {@code batteriesCount}, a battery that is no charge is refused. */
  public static NodeFacts read(
      FieldValues node, String id, FormatVersion version, boolean batteriesCount, Notes notes) {
    // Most nodes say no more than where they are, which spares asking for each attribute.
    if (node.hasOnly(PLACED_NODE)) {
      if (!node.has(Field.X) && !node.has(Field.Y)) {
        return NONE;
      } else if (node.value(Field.X) instanceof Double x
          && node.value(Field.Y) instanceof Double y
          && Double.isFinite(x + y)) {
        return new NodeFacts(Map.of(), new Coordinates(x + 0.0, y + 0.0, 0, false));
      }
    }
    if (node.has(Field.WEIGHT) && !node.has(Field.COST)) {
      notes.say("node weights are ignored; a node's cost is read from \"cost\"");
    }
    NodeFacts facts =
        gather(
            attribute ->
                !attribute.existsIn(version)
                    ? null
                    : attribute.equals(Attribute.BATTERY)
                        ? battery(node, id, batteriesCount, notes)
                        : value(attribute, node, id, notes),
            Objects.requireNonNullElse(node.number(Field.Z), 0.0));
    Double longitude = node.number(Field.LONGITUDE);
    Double latitude = node.number(Field.LATITUDE);
    return facts.position == null
            && longitude != null
            && latitude != null
            && Double.isFinite(longitude + latitude)
        ? new NodeFacts(facts.values, new Coordinates(longitude, latitude, 0, true))
        : facts;
  }

  private static NodeFacts gather(Function<Attribute<?>, @Nullable Object> source, double z) {
    Map<Attribute<?>, Object> values = null;
    for (Attribute<?> attribute : Attribute.all()) {
      Object value = source.apply(attribute);
      if (value != null) {
        values = values == null ? new HashMap<>(4) : values;
        values.put(attribute, value);
      }
    }
    if (values == null) {
      return NONE;
    }
    Object x = values.remove(Attribute.X);
    Object y = values.remove(Attribute.Y);
    return new NodeFacts(
        values,
        x instanceof Double east && y instanceof Double north
            ? new Coordinates(east, north, Double.isFinite(z) ? z : 0, false)
            : null);
  }

  boolean isSite() {
    return values.get(Attribute.ROLE) == NodeRole.SITE;
  }

  boolean isPlacedSite() {
    return isSite() && position != null;
  }

  NodeFacts without(Attribute<?> attribute) {
    Map<Attribute<?>, Object> rest = new HashMap<>(values);
    rest.remove(attribute);
    return new NodeFacts(rest, position);
  }

  /** These facts, and the other's where these say nothing. */
  NodeFacts over(NodeFacts other) {
    Map<Attribute<?>, Object> both = new HashMap<>(other.values);
    both.putAll(values);
    return new NodeFacts(both, position != null ? position : other.position);
  }

  void writeTo(NetworkBuilder builder, int node) {
    if (!values.isEmpty()) {
      builder.describe(node, values::get);
    }
    if (position != null) {
      builder.position(node, position.x(), position.y());
    }
  }

  /** A value that makes no sense is refused, unless other tools may mean something else by it. */
  private static @Nullable Object value(
      Attribute<?> attribute, FieldValues node, String id, Notes notes) {
    Field field = Field.of(attribute);
    if (attribute.type() == Boolean.class) {
      boolean coordinator =
          field == Field.GATEWAY
              && node.has(Field.ZIGBEE_ADDRESS)
              && node.word(Field.TYPE).equals("coordinator");
      return (coordinator || node.isSet(field)) ? true : null;
    }
    Object given = node.value(field);
    if (given == null || (given instanceof String text && text.isBlank())) {
      return null;
    } else if (attribute.type() == String.class) {
      return given.equals(FieldValues.STRUCTURE) ? null : given.toString();
    } else if (attribute.defaultValue() == null && !node.isGiven(field)) {
      return null;
    }
    try {
      return attribute.checked(
          attribute.isNumber() ? number(attribute, node, id) : given.toString(), id);
    } catch (InputException e) {
      if (!node.isNested(field)) {
        throw InputException.impossible(
            e.getMessage() + "; if the field means something else, give --ignore " + field.label());
      }
      notes.count("values ignored that are no " + field.label(), given.toString());
      return null;
    }
  }

  /** A bare number's unit is left to the builder. Other tools may mean volts, or a type of cell. */
  private static @Nullable Object battery(
      FieldValues node, String id, boolean counts, Notes notes) {
    String word = node.word(Field.BATTERY);
    if (word.isEmpty()
        || !node.isGiven(Field.BATTERY)
        || ON_MAINS.contains(word)
        || (!node.isOwnName(Field.BATTERY)
            && Objects.equals(node.number(Field.BATTERY), MESHTASTIC_MAINS))) {
      return null;
    }
    Double number = node.number(Field.BATTERY);
    boolean share = word.endsWith("%");
    if (number != null && number >= 0 && number <= (share ? 1 : 100)) {
      return share ? new Batteries.Share(number) : number;
    }
    Object given = node.value(Field.BATTERY);
    String shown =
        given instanceof Double value && Double.isFinite(value)
            ? Numbers.exact(value)
            : String.valueOf(given);
    if (counts) {
      throw InputException.impossible(
          "node %s has the battery %s; a battery is a share from 0 to 1, or a percentage up to 100"
              .formatted(quote(id), quote(shown)));
    }
    notes.count("values ignored that are no battery", shown);
    return Batteries.UNREADABLE;
  }

  private static double number(Attribute<?> attribute, FieldValues node, String id) {
    Field field = Field.of(attribute);
    Double number = node.number(field);
    if (number != null
        && !(attribute.shapesSet()
            && node.value(field) instanceof String text
            && Cells.isAmbiguousNumber(text))) {
      return number;
    }
    throw InputException.impossible(
        "node %s has the %s %s, %s"
            .formatted(
                quote(id),
                field.label(),
                quote(String.valueOf(node.value(field))),
                number == null
                    ? "which is not a number"
                    : "where the comma could mark decimals or thousands; use a point"));
  }
}
