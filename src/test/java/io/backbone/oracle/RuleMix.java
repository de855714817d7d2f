package io.backbone.oracle;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Any subset of the rules, with random limits and networks to go with it. */
public final class RuleMix {
  private static final List<Option<?>> ALL =
      List.of(
          Option.CONNECTED,
          Option.REDUNDANCY,
          Option.TO_GATEWAY,
          Option.MAX_HOPS,
          Option.SURVIVABLE,
          Option.MAX_MEMBERS,
          Option.CAPACITY);

  private final Set<Option<?>> rules;

  /** For the message of a failure. */
  private NetworkGraph lastNetwork;

  private Settings lastSettings;

  private RuleMix(Set<Option<?>> rules) {
    this.rules = rules;
  }

  public Set<Option<?>> rules() {
    return rules;
  }

  public static List<RuleMix> all() {
    return IntStream.range(0, 1 << ALL.size())
        .mapToObj(
            mask ->
                new RuleMix(
                    IntStream.range(0, ALL.size())
                        .filter(i -> (mask >> i & 1) == 1)
                        .<Option<?>>mapToObj(ALL::get)
                        .collect(Collectors.toCollection(LinkedHashSet::new))))
        .toList();
  }

  /** Runs a property for every subset, with {@code -Drounds=N} that many times as often. */
  public static void forAll(int seeds, BiConsumer<RuleMix, Random> property) {
    forEach(all(), seeds, property);
  }

  public static void forEach(List<RuleMix> mixes, int seeds, BiConsumer<RuleMix, Random> property) {
    List<AssertionError> failures = new ArrayList<>();
    for (RuleMix mix : mixes) {
      int seed = Integer.getInteger("first", 0);
      try {
        for (;
            seed < seeds * Integer.getInteger("rounds", 1)
                && mix.toString().matches(System.getProperty("only", ".*"));
            seed++) {
          // Neighbouring seeds of java.util.Random begin with nearly the same numbers.
          property.accept(
              mix, new Random((seed + 1000L * mix.toString().hashCode()) * 0x9e3779b97f4a7c15L));
        }
      } catch (AssertionError | RuntimeException e) {
        failures.add(
            new AssertionError(
                "%s, seed %d: %s, on %s"
                    .formatted(
                        mix.rules.stream().map(mix.lastSettings::describe).toList(),
                        seed,
                        e.toString().replaceAll("\\s+", " "),
                        Networks.text(mix.lastNetwork)),
                e));
      }
    }
    if (!failures.isEmpty()) {
      throw new AssertionError(
          failures.size()
              + " subsets fail:\n"
              + failures.stream()
                  .limit(10)
                  .map(Throwable::getMessage)
                  .collect(Collectors.joining("\n")),
          failures.get(0).getCause());
    }
  }

  public Settings settings(Random random) {
    Settings settings =
        Settings.DEFAULT
            .with(Option.EFFORT, EffortLevel.FAST)
            .with(Option.ASSIGNMENTS, true)
            .with(Option.MAX_LINK_LOSS, 1.0);
    Map<Option<?>, Object> limits =
        Map.of(
            Option.REDUNDANCY,
            2 + random.nextInt(4) / 3,
            Option.MAX_HOPS,
            1 + random.nextInt(5),
            Option.MAX_MEMBERS,
            1 + random.nextInt(6),
            Option.CAPACITY,
            1 + random.nextInt(3));
    lastSettings =
        settings.with(option -> rules.contains(option) ? limits.getOrDefault(option, true) : null);
    return lastSettings;
  }

  /** Up to half the nodes are excluded, and some are sites, since those make the corner cases. */
  public NetworkGraph network(Random random, int mostNodes) {
    NetworkGraph network = Networks.random(random, mostNodes);

    if (random.nextBoolean()) {
      network =
          Networks.varied(
              network,
              random,
              random.nextBoolean() ? Networks.Costs.UNIT : Networks.Costs.WHOLE,
              0.5 * random.nextDouble());
    }
    return dressed(network, random, random.nextInt(3) == 0 ? 0.3 : 0, random.nextInt(3));
  }

  /**
   * With this share of sites, some capacities of their own, and a gateway or more if they are
   * needed.
   */
  public NetworkGraph dressed(NetworkGraph network, Random random, double sites, int moreGateways) {
    boolean rooted = rules.contains(Option.TO_GATEWAY) || rules.contains(Option.MAX_HOPS);
    Set<Integer> gateways = new HashSet<>(List.of(0));
    random.ints(moreGateways, 0, network.nodeCount()).forEach(gateways::add);
    NetworkGraph cast =
        Networks.edited(
            network,
            Attribute.ROLE,
            v ->
                rooted && gateways.contains(v)
                    ? NodeRole.GATEWAY
                    : random.nextDouble() < sites ? NodeRole.SITE : network.role(v));
    lastNetwork =
        !rules.contains(Option.CAPACITY)
            ? cast
            : Networks.edited(
                cast,
                Attribute.CAPACITY,
                v ->
                    random.nextInt(6) == 0
                        ? (Integer) random.nextInt(5)
                        : network.get(Attribute.CAPACITY, v));
    return lastNetwork;
  }

  @Override
  public String toString() {
    return rules.toString();
  }
}
