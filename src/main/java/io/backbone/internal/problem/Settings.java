package io.backbone.internal.problem;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.Numbers;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Everything but the snapshots that a result depends on: a value for each {@link Option}.
 * Immutable.
 */
public final class Settings {
  public static final Settings DEFAULT =
      new Settings(Option.all().stream().map(Option::defaultValue).toArray());

  private final Object[] values;

  private Settings(Object[] values) {
    this.values = values;
  }

  public <T> T get(Option<T> option) {
    return option.type().cast(values[option.index()]);
  }

  /** An option with its value as it is typed, such as {@code connected} or {@code max-hops 7}. */
  public String describe(Option<?> option) {
    Object value = option.plain(get(option));
    if (value instanceof Boolean on) {
      return option.name() + (on ? "" : "=false");
    }
    return option.name()
        + " "
        + (value instanceof Double number ? Numbers.exact(number) : value == null ? "off" : value);
  }

  public boolean isDefault(Option<?> option) {
    return get(option).equals(option.defaultValue());
  }

  /** Throws an {@code InputException} that names the option if the value makes no sense. */
  public <T> Settings with(Option<T> option, T value) {
    return with(each -> each.equals(option) ? value : null);
  }

  /** Takes each option's value, which may be plain, from a source. Null leaves one as it is. */
  public Settings with(Function<Option<?>, @Nullable Object> source) {
    Object[] changed = values.clone();
    for (Option<?> option : Option.all()) {
      Object value = source.apply(option);
      if (value != null) {
        changed[option.index()] = option.checked(value);
      }
    }
    return new Settings(changed);
  }

  public Settings withDefault(Option<?> option) {
    Object[] changed = values.clone();
    changed[option.index()] = option.defaultValue();
    return new Settings(changed);
  }

  public PipelineKind pipeline() {
    return get(Option.PIPELINE);
  }

  public double epsilon() {
    return get(Option.EPSILON);
  }

  public boolean consistency() {
    return get(Option.CONSISTENCY);
  }

  public EffortLevel effort() {
    return get(Option.EFFORT);
  }

  public long seed() {
    return get(Option.SEED);
  }

  public boolean connected() {
    return get(Option.CONNECTED);
  }

  public int redundancy() {
    return get(Option.REDUNDANCY);
  }

  public double slack() {
    return get(Option.SLACK);
  }

  public double minQuality() {
    return get(Option.MIN_QUALITY);
  }

  public double qualityMargin() {
    return get(Option.QUALITY_MARGIN);
  }

  public boolean assignments() {
    return get(Option.ASSIGNMENTS);
  }

  /** Whether nodes are served from gateways. */
  public boolean rooted() {
    return get(Option.TO_GATEWAY) || maxHops() > 0;
  }

  public boolean toGateway() {
    return get(Option.TO_GATEWAY);
  }

  /** 0 for no limit. */
  public int maxHops() {
    return get(Option.MAX_HOPS);
  }

  public boolean survivable() {
    return get(Option.SURVIVABLE);
  }

  /** 0 for no limit. */
  public int maxMembers() {
    return get(Option.MAX_MEMBERS);
  }

  public double maxLinkLoss() {
    return get(Option.MAX_LINK_LOSS);
  }

  /** Of a member that has none of its own. 0 for no limit. */
  public int capacity() {
    return get(Option.CAPACITY);
  }

  /** How many nodes that are not members this node may serve, or a negative number for any. */
  public int capacityOf(NetworkGraph network, int node) {
    int own = network.capacity(node);
    return own >= 0 || capacity() == 0 ? own : capacity();
  }

  public boolean spareBatteries() {
    return get(Option.SPARE_BATTERIES);
  }

  /** Whether any node of this network has a capacity, its own or the option's. */
  public boolean hasCapacities(NetworkGraph network) {
    return capacity() > 0 || network.has(Attribute.CAPACITY);
  }

  /** Whether a result for this network says which member serves each node. */
  public boolean assigns(NetworkGraph network) {
    return assignments() || hasCapacities(network);
  }

  /** Whether there are gateways to reach, a failure to survive, or a budget of members. */
  public boolean hasRules() {
    return rooted() || survivable() || maxMembers() > 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && Arrays.equals(values, settings.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "Settings[", "]");
    Option.all().forEach(option -> text.add(option + "=" + get(option)));
    return text.toString();
  }
}
