package io.backbone.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.check.bound.BoundCheck;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import io.backbone.oracle.Networks;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CheckerTest {
  /** A path a-b-c-d-e whose link d-e is held, a link too weak to count, and a node out of reach. */
  private static final String SOLVED = "a-b b-c@0.9 c-d@0.8 d-e@0.7 b:pinned a:excluded z:excluded";

  private static final NetworkGraph SENT = Networks.of(SOLVED + " a-e@0.6");
  private static final Settings SETTINGS =
      Settings.DEFAULT
          .with(Option.CONNECTED, true)
          .with(Option.REDUNDANCY, 1)
          .with(Option.MIN_QUALITY, 0.8)
          .with(Option.QUALITY_MARGIN, 0.1)
          .with(Option.ASSIGNMENTS, true);
  private static final Map<String, String> SERVERS =
      Map.of("a", "b", "b", "b", "c", "c", "d", "d", "e", "d");

  private static final SolveResult HONEST =
      new SolveResult(
          "path",
          null,
          6,
          4,
          Networks.of(SOLVED).digest(),
          SETTINGS,
          List.of("b", "c", "d"),
          List.of("c"),
          List.of("e", "gone"),
          2,
          List.of("z"),
          List.of(),
          1,
          List.of(new Link("d", "e")),
          SERVERS,
          List.of(),
          List.of(),
          Map.of(),
          new Certification(
              3,
              3,
              1.0,
              true,
              true,
              List.of("connectivity"),
              null,
              new Witness(2, 10, Map.of("e", 10L)),
              new PaperReport(0, 0, 0, true, true),
              DpReport.NONE,
              null,
              null),
          null,
          List.of(),
          Provenance.NONE,
          FormatVersion.CURRENT,
          null);

  @Test
  void aFaultNamesTheFieldThatIsWrong() {
    SolveResult wrong =
        with(with(HONEST, "uncovered", List.of()), "dominatingSet", List.of("b", "c"));
    assertThat(Checker.faults(SENT, wrong))
        .extracting(Fault::field)
        .contains(null, "uncovered", "cost")
        .doesNotContain("nodeCount");
  }

  @Test
  void anHonestResultPassesInAnyOrderAndWithoutItsDigest() {
    assertThat(Fault.sentences(Checker.faults(SENT, HONEST))).isEmpty();
    assertThat(
            Fault.sentences(
                Checker.faults(SENT, with(HONEST, "dominatingSet", List.of("d", "b", "c")))))
        .isEmpty();
    assertThat(
            Fault.sentences(
                Checker.faults(SENT, with(HONEST, "heldLinks", List.of(new Link("e", "d"))))))
        .isEmpty();
    assertThat(Fault.sentences(Checker.faults(SENT, with(HONEST, "graphDigest", "")))).isEmpty();
    assertThat(
            Fault.sentences(Checker.faults(SENT, with(HONEST, "certification.witness.bound", 1.0))))
        .isEmpty();
  }

  static Stream<Arguments> lies() {
    return Stream.of(
        lie("nodeCount", 5, "nodeCount is stated as 5 but is 6"),
        lie("linkCount", 5, "linkCount is stated as 5 but is 4"),
        lie("graphDigest", SENT.digest(), "another snapshot"),
        lie("dominatingSet", List.of("b", "c"), "nodes are not covered: \"e\""),
        lie("dominatingSet", List.of("b", "d"), "could be connected but are not: \"b\" to \"d\""),
        lie("dominatingSet", List.of("a", "b", "c", "d"), "excluded nodes are in the set: \"a\""),
        lie("dominatingSet", List.of("c", "d"), "pinned nodes are not in the set: \"b\""),
        lie("dominatingSet", List.of("b", "c", "c", "d"), "twice: \"c\""),
        lie("dominatingSet", List.of("b", "c", "d", "q\n"), "not in the graph: \"q\\u000a\""),
        lie("added", List.of("e"), "added names nodes that are not in the set"),
        lie("removed", List.of("b"), "removed names nodes that are in the set"),
        lie("churn", 4, "churn is 4"),
        lie("uncovered", List.of(), "uncovered leaves out nodes: \"z\""),
        lie("uncovered", List.of("e", "z"), "uncovered wrongly names nodes: \"e\""),
        lie("belowRedundancy", List.of("a"), "belowRedundancy wrongly names nodes: \"a\""),
        lie(
            "settings",
            SETTINGS.with(Option.REDUNDANCY, 2),
            "belowRedundancy leaves out nodes: \"a\""),
        lie("settings", SETTINGS.with(Option.REDUNDANCY, 2), "too few members in reach: \"e\""),
        lie("isolatedMembers", List.of("b"), "isolatedMembers wrongly names nodes"),
        lie("backups", Map.of("a", List.of("c")), "backups are not the other members in reach"),
        lie(
            "settings",
            SETTINGS.with(Option.CAPACITY, 1).with(Option.REDUNDANCY, 2),
            "backups are missing"),
        lie("certification.provedBy", List.of("capacity"), "no node has one"),
        lie("parts", 2, "parts is stated as 2 but is 1"),
        lie("parts", null, "parts is stated as null"),
        lie("heldLinks", List.of(), "linkCount is stated as 4 but is 3"),
        lie("heldLinks", List.of(new Link("a", "e")), "outside the margin: \"a\" to \"e\""),
        lie("heldLinks", List.of(new Link("b", "c")), "outside the margin"),
        lie("heldLinks", List.of(new Link("b", "e")), "not in the graph"),
        lie("heldLinks", List.of(new Link("d", "e"), new Link("e", "d")), "links twice"),
        lie("settings", SETTINGS.with(Option.QUALITY_MARGIN, 0.0), "outside the margin"),
        lie("assignments", null, "assignments were asked for"),
        lie("assignments", Map.of("b", "b"), "have no assignment: \"a\", \"c\", \"d\", \"e\""),
        lie("assignments", serving("e", "b"), "other than a member in reach: \"e\""),
        lie("assignments", serving("e", "e"), "other than a member in reach: \"e\""),
        lie("assignments", serving("z", "b"), "other than a member in reach: \"z\""),
        lie("assignments", serving("c", "b"), "not assigned to themselves: \"c\""),
        lie("assignments", serving("q", "b"), "not in the graph: \"q\""),
        lie("certification.cost", Math.nextUp(3.0), "cost is stated"),
        lie("certification.lowerBound", 4.0, "not between 0 and the cost"),
        lie("certification.lowerBound", Double.NaN, "not between 0 and the cost"),
        lie("certification.lowerBound", 1.5, "below the witness's 2.0"),
        lie("certification.lowerBound", 2.0, "optimal is stated as true"),
        lie("certification.lowerBound", 1.0, "twoApproximation is stated as true"),
        lie("certification.optimal", false, "optimal is stated as false"),
        lie("certification.ratio", 1.001, "ratio is stated"),
        lie("certification.ratio", null, "ratio is stated"),
        lie("certification.bakerFactor", 2.0, "does not hold for connected sets"),
        lie("certification.witness.bound", 3.0, "states the bound 3.0 but proves 2.0"),
        lie("certification.witness.bound", Double.NaN, "states the bound NaN"),
        lie("certification.witness.scale", 0L, "scale 0"),
        lie("certification.witness.prices", Map.of("z", 90L), "but proves 1.0"),
        lie("certification.witness.prices", Map.of("e", Long.MAX_VALUE), "but proves 0.0"),
        lie("certification.witness.prices", Map.of("e", 10L, "a", -1L), "negative price"),
        lie("certification.witness.prices", Map.of("e", 10L, "q", 1L), "not in the graph"));
  }

  @ParameterizedTest
  @MethodSource("lies")
  void catchesALie(String field, Object value, String fault) {
    assertThat(Fault.sentences(Checker.faults(SENT, with(HONEST, field, value))))
        .anyMatch(s -> s.contains(fault));
  }

  @Test
  void checksAWithheldResultWithoutItsSet() {
    SolveResult withheld = with(HONEST, "dominatingSet", List.of());
    assertThat(Fault.sentences(Checker.withheldFaults(SENT, withheld))).isEmpty();
    assertThat(Fault.sentences(Checker.withheldFaults(SENT, with(withheld, "linkCount", 5))))
        .hasSize(1);
    assertThat(
            Fault.sentences(
                Checker.withheldFaults(SENT, with(withheld, "certification.optimal", false))))
        .hasSize(1);
    assertThat(
            Fault.sentences(
                Checker.withheldFaults(SENT, with(withheld, "certification.witness.bound", 3.0))))
        .hasSize(1);
  }

  @Test
  void checksChangesAgainstThePreviousSet() {
    assertThat(Fault.sentences(Checker.changeFaults(List.of("b", "d", "e", "gone"), HONEST)))
        .isEmpty();
    assertThat(Fault.sentences(Checker.changeFaults(List.of("a", "b", "c", "e"), HONEST)))
        .containsExactly(
            "added wrongly names nodes: \"c\"",
            "added leaves out nodes: \"d\"",
            "removed wrongly names nodes: \"gone\"",
            "removed leaves out nodes: \"a\"");
    assertThat(Fault.sentences(Checker.churnFaults(Networks.of("b c d e gone"), SENT, HONEST)))
        .isEmpty();
    assertThat(Fault.sentences(Checker.churnFaults(Networks.of("b d e gone"), SENT, HONEST)))
        .containsExactly("churn is stated as 2 but is 1");
  }

  @Test
  void namesOnlyTheFirstFewNodesOfAFault() {
    assertThat(
            Fault.sentences(
                Checker.setFaults(Networks.of("1 2 3 4 5 6 7"), Settings.DEFAULT, List.of())))
        .containsExactly("nodes are not covered: \"1\", \"2\", \"3\", \"4\", \"5\" and 2 more");
  }

  @Test
  void aCostIsTheSumOfItsDecimals() {
    NetworkGraph network = Networks.of("a=0.1 b=0.2");
    SolveResult result =
        with(with(HONEST, "dominatingSet", List.of("a", "b")), "certification.cost", 0.1 + 0.2);
    assertThat(Fault.sentences(Checker.faults(network, result)))
        .contains("cost is stated as 0.30000000000000004 but is 0.3");
  }

  @Test
  void acceptsAWitnessUpToItsExactBoundAndNoFurther() {
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      NetworkGraph network = Networks.random(random, 8);
      long scale = (long) Math.pow(10, random.nextInt(9));
      RuleCheck rules =
          new RuleCheck(network, Settings.DEFAULT.with(Option.REDUNDANCY, 1 + seed % 2));
      int[] demands = rules.promiseToAll().demands();
      Map<String, Long> prices = new HashMap<>();
      for (int v = 0; v < demands.length; v++) {
        prices.put(network.id(v), (long) (scale * network.cost(v) * random.nextInt(3) / 2));
      }
      double exact = plainBound(network, demands, scale, prices);
      for (double stated : new double[] {exact, Math.nextUp(exact)}) {
        Faults faults = new Faults();
        new BoundCheck(rules, faults)
            .checkCost(
                with(HONEST.certification(), "witness", new Witness(stated, scale, prices)), true);
        assertThat(faults.list()).as("seed %d", seed).hasSize(stated > exact ? 1 : 0);
      }
    }
  }

  /** The witness's formula as it is written, in big numbers throughout. */
  private static double plainBound(
      NetworkGraph network, int[] demands, long scale, Map<String, Long> prices) {
    BigDecimal total = BigDecimal.ZERO;
    boolean whole = true;
    for (int v = 0; v < demands.length; v++) {
      whole &= network.cost(v) % 1 == 0 || network.role(v) == NodeRole.EXCLUDED;
      BigDecimal excess = BigDecimal.valueOf(network.cost(v)).multiply(BigDecimal.valueOf(-scale));
      for (int u = 0; u < demands.length; u++) {
        if (u == v || network.graph().arc(v, u) >= 0) {
          excess = excess.add(BigDecimal.valueOf(prices.get(network.id(u))));
        }
      }
      total =
          total.add(
              BigDecimal.valueOf(prices.get(network.id(v)))
                  .multiply(BigDecimal.valueOf(demands[v])));
      if (network.role(v) != NodeRole.EXCLUDED) {
        total =
            total.subtract(
                network.role(v) == NodeRole.PINNED ? excess : excess.max(BigDecimal.ZERO));
      }
    }
    BigDecimal bound =
        total.max(BigDecimal.ZERO).divide(BigDecimal.valueOf(scale), MathContext.UNLIMITED);
    return (whole ? bound.setScale(0, RoundingMode.CEILING) : bound).doubleValue();
  }

  private static Arguments lie(String field, Object value, String fault) {
    return Arguments.of(field, value, fault);
  }

  private static Map<String, String> serving(String node, String server) {
    Map<String, String> servers = new HashMap<>(SERVERS);
    servers.put(node, server);
    return servers;
  }

  /** A copy of a record with another value at a dotted path. */
  @SuppressWarnings("unchecked")
  private static <T> T with(T original, String path, Object value) {
    String[] steps = path.split("\\.", 2);
    RecordComponent[] fields = original.getClass().getRecordComponents();
    Object[] values = new Object[fields.length];
    try {
      for (int i = 0; i < fields.length; i++) {
        values[i] = fields[i].getAccessor().invoke(original);
        if (fields[i].getName().equals(steps[0])) {
          values[i] = steps.length == 1 ? value : with(values[i], steps[1], value);
        }
      }
      Class<?>[] types = Arrays.stream(fields).map(RecordComponent::getType).toArray(Class[]::new);
      return (T) original.getClass().getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
