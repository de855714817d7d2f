package io.backbone.internal.problem;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The table of solver options. Flags, JSON, Avro and the stored state all loop over it, so a new
 * option is a row here, a field in the schemas, and the code that acts on it.
 *
 * @param <T> Boolean, Integer, Long, Double or an enum
 */
public final class Option<T> {
  /** What an option has to do with, besides being recorded in each result. */
  public enum Trait {
    /** A snapshot may set it. Those that decide how much work is done stay with the operator. */
    PER_SNAPSHOT,
    /** With the graph it decides the set and its bound, so a change calls for a new solve. */
    SHAPES_SET,
    /** It decides what a valid result is, so {@code verify} holds a result to it. */
    RULE
  }

  private static final List<Option<?>> TABLE = new ArrayList<>();

  public static final Option<PipelineKind> PIPELINE =
      row("pipeline", PipelineKind.class, PipelineKind.FULL, Trait.SHAPES_SET)
          .help("full|paper", "The full solver, or the Furones paper's stages alone.");

  public static final Option<Double> EPSILON =
      row("epsilon", Double.class, 1.0, Trait.SHAPES_SET)
          .range("above 0 and at most 1", value -> value > 0 && value <= 1)
          .help("E", "Baker's scheme proves a factor of 1 + E. Above 0, at most 1.");

  public static final Option<Boolean> CONSISTENCY =
      row("consistency", Boolean.class, false)
          .help(
              "Insist on a proof that each set is within a factor of 2. Without one, solve exits 3"
                  + " and the processor withholds the set.");

  public static final Option<EffortLevel> EFFORT =
      row("effort", EffortLevel.class, EffortLevel.BALANCED, Trait.SHAPES_SET)
          .help(
              "fast|balanced|thorough",
              "A budget of work, so results are the same on any machine.");

  public static final Option<Long> SEED =
      row("seed", Long.class, 0L, Trait.SHAPES_SET).help("N", "Seeds the search.");

  public static final Option<Boolean> CONNECTED =
      row("connected", Boolean.class, false, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
          .help("Connect the set within each part of the network.");

  public static final Option<Integer> REDUNDANCY =
      row("redundancy", Integer.class, 1, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
          .range("a whole number of at least 1", value -> value >= 1)
          .help("K", "Members that each node needs in reach, itself included.");

  public static final Option<Double> SLACK =
      row("slack", Double.class, 0.05, Trait.PER_SNAPSHOT, Trait.SHAPES_SET)
          .range("a fraction from 0 to 1, such as 0.05", Option::isFraction)
          .help("FRACTION", "How much more a set may cost if fewer nodes change membership.");

  public static final Option<Double> MIN_QUALITY =
      row("minQuality", Double.class, 0.0, Trait.PER_SNAPSHOT, Trait.RULE)
          .range("from 0 to 1", Option::isFraction)
          .help("Q", "Links of a quality below Q, from 0 to 1, do not count.");

  public static final Option<Double> QUALITY_MARGIN =
      row("qualityMargin", Double.class, 0.0, Trait.PER_SNAPSHOT, Trait.RULE)
          .range("from 0 to 1", Option::isFraction)
          .help("M", "A link that counted last time stays until it is M below Q.");

  public static final Option<Boolean> ASSIGNMENTS =
      row("assignments", Boolean.class, false, Trait.PER_SNAPSHOT, Trait.RULE)
          .help("Say which member serves each node.");

  public static final Option<Boolean> TO_GATEWAY =
      row("toGateway", Boolean.class, false, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
          .help("Every node that can reach a gateway does so through members.");

  public static final Option<Integer> MAX_HOPS =
      limit("maxHops")
          .help("H", "Every node that can reach a gateway within H links does so through members.");

  public static final Option<Boolean> SURVIVABLE =
      row("survivable", Boolean.class, false, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
          .help(
              "Connect the set so that no one failure cuts off a node, wherever the network allows.");

  public static final Option<Integer> MAX_MEMBERS =
      limit("maxMembers")
          .help(
              "K",
              "At most K members. If they cannot serve all nodes, they serve as many as they can.");

  public static final Option<Double> MAX_LINK_LOSS =
      row("maxLinkLoss", Double.class, 0.5, Trait.PER_SNAPSHOT)
          .range("a fraction from 0 to 1, such as 0.5", Option::isFraction)
          .help(
              "FRACTION",
              "Hold back a snapshot that has lost more than this share of its network's links, until the next confirms it. 1 holds back none.");

  public static final Option<Integer> CAPACITY =
      limit("capacity")
          .help(
              "N",
              "A member serves at most N nodes that are not members. A node's own capacity wins.");

  public static final Option<Boolean> SPARE_BATTERIES =
      row("spareBatteries", Boolean.class, false, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
          .help("Rotate duty by each node's battery, so that the first runs empty late.");

  private final int index = TABLE.size();
  private final String key;
  private final Class<T> type;
  private final T defaultValue;
  private final List<Trait> traits;
  private String range = "";
  private Predicate<T> inRange = value -> true;
  private String label = "";
  private String help = "";

  private Option(String key, Class<T> type, T defaultValue, List<Trait> traits) {
    this.key = key;
    this.type = type;
    this.defaultValue = defaultValue;
    this.traits = traits;
  }

  /** In the order in which results list them. */
  public static List<Option<?>> all() {
    return Collections.unmodifiableList(TABLE);
  }

  public static List<Option<?>> having(Trait trait) {
    return TABLE.stream().filter(option -> option.has(trait)).toList();
  }

  /** By its flag, with or without the dashes, or by its key. */
  public static Optional<Option<?>> named(String name) {
    String bare = name.replaceFirst("^--", "");
    return TABLE.stream()
        .filter(row -> row.name().equals(bare) || row.key.equals(bare))
        .findFirst();
  }

  /** The name in JSON and Avro, such as {@code minQuality}. */
  public String key() {
    return key;
  }

  /** The name in flags and messages, such as {@code min-quality}. */
  public String name() {
    return key.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
  }

  public Class<T> type() {
    return type;
  }

  public T defaultValue() {
    return defaultValue;
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** What stands for the value in the help; empty for a switch. */
  public String label() {
    return label;
  }

  public String description() {
    return help;
  }

  /**
   * A value as records hold it: an enum's constant as its name in lower case, null for a limit that
   * is off, and any other as it is.
   */
  public @Nullable Object plain(Object value) {
    if (!inRange.test(type.cast(value))) {
      return null;
    }
    return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value;
  }

  /** Whether it is a rule that is off until it is given a number. */
  public boolean isLimit() {
    return plain(defaultValue) == null;
  }

  /** The value, which may be plain. Throws an {@link InputException} if it makes no sense. */
  public T checked(Object value) {
    T typed =
        type.isEnum() && !type.isInstance(value) ? constant(value.toString()) : type.cast(value);
    if (!inRange.test(typed)) {
      throw InputException.impossible(name() + " must be " + range + ", not " + value);
    }
    return typed;
  }

  int index() {
    return index;
  }

  @Override
  public String toString() {
    return key;
  }

  private T constant(String text) {
    for (T constant : type.getEnumConstants()) {
      if (text.equalsIgnoreCase(constant.toString())) {
        return constant;
      }
    }
    throw InputException.impossible(UserText.quote(text) + " is not a known " + name());
  }

  private static <T> Option<T> row(String key, Class<T> type, T defaultValue, Trait... traits) {
    Option<T> option = new Option<>(key, type, defaultValue, List.of(traits));
    TABLE.add(option);
    return option;
  }

  /** A rule that is off until it is given a number. */
  private static Option<Integer> limit(String key) {
    return row(key, Integer.class, 0, Trait.PER_SNAPSHOT, Trait.SHAPES_SET, Trait.RULE)
        .range("a whole number of at least 1", value -> value >= 1);
  }

  private Option<T> range(String words, Predicate<T> test) {
    range = words;
    inRange = test;
    return this;
  }

  private Option<T> help(String text) {
    return help("", text);
  }

  private Option<T> help(String valueLabel, String text) {
    label = valueLabel;
    help = text;
    return this;
  }

  private static boolean isFraction(double value) {
    return value >= 0 && value <= 1;
  }
}
