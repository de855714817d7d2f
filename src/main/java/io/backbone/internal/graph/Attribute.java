package io.backbone.internal.graph;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * The table of what can be said of a node. The builder, the digest, the readers, Avro and the
 * exports all loop over it, so a new attribute is a row here and a field in the snapshot's schema.
 *
 * @param <T> Double, Integer, Boolean, String or {@link NodeRole}
 */
public final class Attribute<T> {
  private static final List<Attribute<?>> TABLE = new ArrayList<>();

  public static final Attribute<Double> COST =
      row("cost", Double.class, 1.0)
          .range("a number from 0 to 1e9", value -> value >= 0 && value <= NetworkGraph.MAX_COST)
          .shapingSet("costs");

  public static final Attribute<NodeRole> ROLE =
      row("role", NodeRole.class, NodeRole.CANDIDATE).shapingSet("roles");

  public static final Attribute<String> NAME = row("name", String.class, null);

  /** The first coordinate, or the longitude. */
  public static final Attribute<Double> X =
      row("x", Double.class, null).range("a finite number", Double::isFinite);

  /** The second coordinate, or the latitude. */
  public static final Attribute<Double> Y =
      row("y", Double.class, null).range("a finite number", Double::isFinite).pairedWith(X);

  /** The format calls the node a gateway. That counts only when nodes are served from gateways. */
  public static final Attribute<Boolean> MARKED_GATEWAY =
      row("markedGateway", Boolean.class, false);

  /** How many nodes that are not members it can serve. */
  public static final Attribute<Integer> CAPACITY =
      row("capacity", Integer.class, null)
          .range("a whole number of at least 0", value -> value >= 0 && value == (int) value)
          .shapingSet("capacities")
          .since(FormatVersion.V3);

  /** Its charge as a share, or {@link Batteries#UNREADABLE}. A node with none is on mains. */
  public static final Attribute<Double> BATTERY =
      row("battery", Double.class, null)
          .range(
              "a share from 0 to 1, or a percentage up to 100", value -> value >= 0 && value <= 100)
          .since(FormatVersion.V3);

  /** It is deployed as a member. A network that has had no result starts from these. */
  public static final Attribute<Boolean> CURRENT_MEMBER =
      row("currentMember", Boolean.class, false).since(FormatVersion.V3);

  private final int index = TABLE.size();
  private final String key;
  private final Class<T> type;
  private final @Nullable T defaultValue;
  private String range = "";
  private DoublePredicate inRange = value -> true;
  private String plural = "";
  private @Nullable Attribute<?> partner;
  private FormatVersion since = FormatVersion.UNSTATED;

  private Attribute(String key, Class<T> type, @Nullable T defaultValue) {
    this.key = key;
    this.type = type;
    this.defaultValue = defaultValue;
  }

  /** In the order of the schema's fields. */
  public static List<Attribute<?>> all() {
    return Collections.unmodifiableList(TABLE);
  }

  /** The name in JSON, Avro and exports. */
  public String key() {
    return key;
  }

  public Class<T> type() {
    return type;
  }

  /** Of a node of which it is not said. Null if such a node has none. */
  public @Nullable T defaultValue() {
    return defaultValue;
  }

  public boolean isNumber() {
    return Number.class.isAssignableFrom(type);
  }

  /** Whether the set depends on it. Then it is in the digest, and a node cannot have two. */
  public boolean shapesSet() {
    return !plural.isEmpty();
  }

  /** Whether the input of a result of this version was read for it. */
  public boolean existsIn(FormatVersion version) {
    return !version.isBefore(since);
  }

  /** A value as records hold it: a role as its label, and any other as it is. */
  public static @Nullable Object plain(@Nullable Object value) {
    return value instanceof NodeRole role ? role.label() : value;
  }

  /**
   * The value, which may be plain, or any kind of number for a number.
   *
   * @throws InputException that names the node, if the value makes no sense
   */
  public T checked(Object value, String nodeId) {
    if (!isNumber()) {
      return type.cast(
          type == NodeRole.class && value instanceof String text
              ? NodeRole.parse(text, nodeId)
              : value);
    }
    double number = value instanceof Number given ? given.doubleValue() : Double.NaN;
    if (!inRange.test(number)) {
      String shown = value instanceof Number ? show(value) : UserText.quote(value.toString());
      throw InputException.impossible(
          "node %s has the %s %s; a %s is %s"
              .formatted(
                  UserText.quote(nodeId), key, shown, partner == null ? key : "coordinate", range));
    }
    return ofNumber(number + 0.0); // -0.0 must digest like 0.0
  }

  /** The attribute without which this one does not count, if there is one. */
  @Nullable Attribute<?> partner() {
    return partner;
  }

  T ofNumber(double number) {
    return type == Integer.class ? type.cast((int) number) : type.cast(number);
  }

  InputException conflict(String nodeId, Object one, Object other) {
    return InputException.impossible(
        "node %s has two %s, %s and %s"
            .formatted(UserText.quote(nodeId), plural, show(one), show(other)));
  }

  /** Its place in {@link #all}. */
  public int index() {
    return index;
  }

  @Override
  public String toString() {
    return key;
  }

  private String show(Object value) {
    return type == Integer.class && value instanceof Double number && Double.isFinite(number)
        ? Numbers.exact(number)
        : String.valueOf(plain(value));
  }

  private static <T> Attribute<T> row(String key, Class<T> type, @Nullable T defaultValue) {
    Attribute<T> attribute = new Attribute<>(key, type, defaultValue);
    TABLE.add(attribute);
    return attribute;
  }

  private Attribute<T> range(String words, DoublePredicate test) {
    range = words;
    inRange = test;
    return this;
  }

  private Attribute<T> shapingSet(String pluralName) {
    plural = pluralName;
    return this;
  }

  private Attribute<T> pairedWith(Attribute<?> other) {
    partner = other;
    other.partner = this;
    return this;
  }

  private Attribute<T> since(FormatVersion first) {
    since = first;
    return this;
  }
}
