package io.backbone.internal.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.exact.TreeDp;
import io.backbone.internal.solver.paper.PaperStages.PaperSolution;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperStagesTest {
  private static Budget endless() {
    return new Budget(Long.MAX_VALUE);
  }

  @Test
  void reportsThePathOfThreeNodes() {
    NetworkBuilder path = nodes(4);
    path.link(0, 1);
    path.link(1, 2);
    PaperStages stages = PaperStages.of(new Model(path.build(), 1));
    assertThat(stages.report()).isEqualTo(new PaperReport(1, 0, 0, true, true));
    PaperSolution solution = stages.solve(1, endless());
    assertThat(solution.members()).containsExactly(false, true, false, true);
    assertThat(solution.lowerBound()).isEqualTo(2);
    assertThat(solution.proofs()).containsExactly(BoundSource.REDUCTIONS);
  }

  @Test
  void reportsAConditionThatFails() {
    NetworkBuilder lollipop = nodes(7);
    for (int v = 0; v < 6; v++) {
      lollipop.link(v, v + 1);
    }
    lollipop.link(6, 2);
    assertThat(PaperStages.of(new Model(lollipop.build(), 1)).report())
        .isEqualTo(new PaperReport(1, 1, 5, true, false));
  }

  @Test
  void solvesTheEmptyNetwork() {
    PaperSolution solution = PaperStages.of(new Model(nodes(0).build(), 1)).solve(1, endless());
    assertThat(solution.members()).isEmpty();
    assertThat(solution.lowerBound()).isZero();
  }

  @Test
  void staysSoundAgainstBruteForceWithCostsRolesAndRedundancy() {
    int nonPlanar = 0;
    for (int seed = 0; seed < 4000; seed++) {
      Random random = new Random(seed);
      int count = 1 + random.nextInt(12);
      NetworkBuilder builder = nodes(count);
      for (int i = random.nextInt((seed % 3 == 0 ? 6 : 2) * count); i > 0; i--) {
        builder.link(random.nextInt(count), random.nextInt(count));
      }
      Model model = withOptions(builder, count, random);
      PaperStages stages = PaperStages.of(model);
      long optimum = bruteForce(model, new boolean[count]);
      Cascade cascade = new Cascade(model);
      cascade.run(model.graph());
      assertThat(bruteForce(model, cascade.taken)).as("seed %d", seed).isEqualTo(optimum);
      check(model, stages, seed % 2 == 0 ? 1 : 0.5, optimum, seed);
      nonPlanar += stages.isPlanar() ? 0 : 1;
    }
    assertThat(nonPlanar).isGreaterThan(200);
  }

  @Test
  void holdsBakersRatioOnPlanarGraphsOfManyLayers() {
    double[] epsilons = {1, 0.7, 0.5, 0.3, 1e-12};
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int columns = 2 + random.nextInt(4);
      int count = columns * (5 + random.nextInt(20));
      Model model = withOptions(mesh(count, columns, 0.85, random), count, random);
      boolean[] given = model.given();
      long optimum =
          model.costOf(given)
              + TreeDp.solve(model.remainder(given), TreeDp.ANY_WIDTH, endless()).cost();
      PaperStages stages = PaperStages.of(model);
      assertThat(stages.isPlanar()).isTrue();
      check(model, stages, epsilons[seed % epsilons.length], optimum, seed);
    }
  }

  @Test
  void keepsTheFactorWhenPiecesAreTooWideForTheDp() {
    Model model = new Model(mesh(900, 30, 0.9, new Random(1)).build(), 1);
    PaperSolution solution = PaperStages.of(model).solve(0.1, endless());
    assertThat(covers(model, solution.members())).isTrue();
    assertThat(10 * model.costOf(solution.members()))
        .isLessThanOrEqualTo(11 * solution.lowerBound());
  }

  @Test
  void aSpentBudgetCostsTheFactorAndNotTheCover() {
    Model model = new Model(mesh(900, 30, 1, new Random(1)).build(), 1);
    PaperStages stages = PaperStages.of(model);
    PaperSolution starved = stages.solve(0.5, new Budget(0));
    PaperSolution fed = stages.solve(0.5, endless());
    assertThat(covers(model, starved.members())).isTrue();
    assertThat(provesFactor(model, starved, 0.5)).isFalse();
    assertThat(starved.dp().pieces()).isZero();
    assertThat(provesFactor(model, fed, 0.5)).isTrue();
    assertThat(fed.dp().pieces()).isPositive();
  }

  /** One node covers each of these graphs, and the paper's program certifies 3 and 6. */
  @ParameterizedTest
  @ValueSource(strings = {"hub-7", "hub-16"})
  void claimsNothingFromTheForest(String name) throws IOException {
    List<String[]> links;
    try (InputStream file = getClass().getResourceAsStream("/cases/" + name + ".gr")) {
      String text = new String(file.readAllBytes(), StandardCharsets.UTF_8);
      links = text.lines().filter(l -> l.matches("\\d+ \\d+")).map(l -> l.split(" ")).toList();
    }
    long worst = 0;
    // The forest depends on the order of the nodes, so they are renamed in many ways.
    for (int seed = 0; seed < 200; seed++) {
      long[] names = new Random(seed).longs(20).toArray();
      NetworkBuilder builder = nodes(0);
      for (String[] ends : links) {
        builder.link(
            builder.node("n" + names[Integer.parseInt(ends[0])]),
            builder.node("n" + names[Integer.parseInt(ends[1])]));
      }
      Model model = new Model(builder.build(), 1);
      PaperStages stages = PaperStages.of(model);
      assertThat(stages.report().planar()).isFalse();
      assertThat(stages.report().conditionHolds()).isTrue();
      worst = Math.max(worst, model.costOf(check(model, stages, 1, 1, seed).members()));
    }
    assertThat(worst).isGreaterThan(2);
  }

  private static PaperSolution check(
      Model model, PaperStages stages, double epsilon, long optimum, int seed) {
    PaperSolution solution = stages.solve(epsilon, endless());
    boolean[] members = solution.members().clone();
    assertThat(covers(model, members)).as("seed %d", seed).isTrue();
    assertThat(solution.lowerBound()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
    assertThat(provesFactor(model, solution, epsilon) || !stages.isPlanar())
        .as("seed %d", seed)
        .isTrue();
    if (provesFactor(model, solution, epsilon)) {
      assertThat((double) model.costOf(members)).isLessThanOrEqualTo((1 + epsilon) * optimum);
    }
    for (int v = 0; v < members.length; v++) {
      if (members[v]) {
        members[v] = false;
        assertThat(covers(model, members)).as("seed %d: %d is spare", seed, v).isFalse();
        members[v] = true;
      }
    }
    return solution;
  }

  private static boolean provesFactor(Model model, PaperSolution solution, double epsilon) {
    long excess = model.costOf(solution.members()) - solution.lowerBound();
    return excess <= epsilon * solution.lowerBound() + 1e-9;
  }

  private static NetworkBuilder nodes(int count) {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    for (int v = 0; v < count; v++) {
      builder.node(Integer.toString(v));
    }
    return builder;
  }

  /** A grid with one diagonal in each cell, of whose links a share is kept. */
  private static NetworkBuilder mesh(int count, int columns, double kept, Random random) {
    NetworkBuilder builder = nodes(count);
    for (int v = 0; v < count; v++) {
      for (int step : new int[] {1, columns, columns + 1}) {
        boolean inside = v + step < count && (step == columns || (v + 1) % columns != 0);
        if (inside && random.nextDouble() < kept) {
          builder.link(v, v + step);
        }
      }
    }
    return builder;
  }

  private static Model withOptions(NetworkBuilder builder, int count, Random random) {
    boolean costs = random.nextBoolean();
    boolean roles = random.nextBoolean();
    for (int v = 0; v < count; v++) {
      builder.cost(v, costs ? random.nextInt(6) : 1);
      int draw = roles ? random.nextInt(10) : 9;
      builder.role(
          v, draw == 0 ? NodeRole.PINNED : draw < 4 ? NodeRole.EXCLUDED : NodeRole.CANDIDATE);
    }
    return new Model(builder.build(), random.nextBoolean() ? 1 : 2 + random.nextInt(2));
  }

  private static boolean covers(Model model, boolean[] members) {
    Graph graph = model.graph();
    for (int v = 0; v < members.length; v++) {
      int inReach = members[v] ? 1 : 0;
      for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
        inReach += members[graph.head(arc)] ? 1 : 0;
      }
      if (inReach < model.demand(v) || (members[v] ? !model.allowed(v) : model.pinned(v))) {
        return false;
      }
    }
    return true;
  }

  /** The least cost of a valid set that holds the required nodes. */
  private static long bruteForce(Model model, boolean[] required) {
    boolean[] members = new boolean[required.length];
    long best = Long.MAX_VALUE;
    for (int set = 0; set < 1 << members.length; set++) {
      for (int v = 0; v < members.length; v++) {
        members[v] = required[v] || (set >> v & 1) != 0;
      }
      if (covers(model, members)) {
        best = Math.min(best, model.costOf(members));
      }
    }
    return best;
  }
}
