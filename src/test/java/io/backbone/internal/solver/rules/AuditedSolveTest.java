package io.backbone.internal.solver.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.Control;
import io.backbone.internal.solver.cover.Budget;
import io.backbone.internal.solver.cover.Rng;
import io.backbone.internal.solver.rules.bound.Prover;
import io.backbone.internal.solver.rules.model.Covering;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Row;
import io.backbone.internal.solver.rules.model.RowFinder;
import io.backbone.internal.solver.rules.model.RowTally;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Selection;
import io.backbone.internal.solver.rules.model.Tracker;
import io.backbone.oracle.RuleInstances;
import io.backbone.oracle.RuleMix;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Solves with every rule watched. The search's incremental scores are worked out again as it goes,
 * and each row that a bound may rest on is tried against sets that are known to be valid.
 */
class AuditedSolveTest {
  private int rowsFound;
  private int recounts;

  @Test
  void scoresAreRightAndNoRowCutsOffAValidSet() {
    RuleMix.forAll(
        1,
        (mix, random) -> {
          Settings drawn = mix.settings(random);
          Settings settings = drawn.maxMembers() > 0 ? drawn.with(Option.MAX_MEMBERS, 10) : drawn;
          NetworkGraph network =
              mix.dressed(RuleInstances.draw(random, 45, 0), random, random.nextInt(2) * 0.1, 1);
          List<Row> rows = new ArrayList<>();
          Rules rules = new Rules(network, settings, rule -> watched(rule, rows));
          boolean[] members =
              RuleSolver.solve(rules, null, settings, Control.repeatable(1)).members();
          boolean[] leftOut = rules.leftOut(members);
          if (settings.maxMembers() > 0) {
            // Only these rows are about a set that may leave nodes out.
            rows.clear();
            Problem capped = new Rules(network, settings, rule -> watched(rule, rows)).withinCap();
            Objects.requireNonNull(Prover.ofLeftOut(capped, 5, Long.MAX_VALUE, new Rng(1)))
                .improve(Long.MAX_VALUE, new Budget(300_000));
          }
          for (Row row : rows) {
            long relieved =
                settings.maxMembers() == 0
                    ? 0
                    : Arrays.stream(row.owners()).filter(v -> leftOut[v]).count() * row.relief();
            double[] shares =
                IntStream.range(0, members.length).mapToDouble(v -> members[v] ? 1 : 0).toArray();
            assertThat(
                    row.reason() == Row.Reason.CAUTION || row.sum(shares) + relieved >= row.least())
                .as("a %s row", row.reason())
                .isTrue();
          }
        });
    assertThat(rowsFound).isPositive();
    assertThat(recounts).isPositive();
  }

  private Rule watched(Rule rule, List<Row> rows) {
    return (Rule)
        Proxy.newProxyInstance(
            Rule.class.getClassLoader(),
            new Class<?>[] {Rule.class},
            (proxy, method, arguments) -> {
              Object answer = method.invoke(rule, arguments);
              if (method.getName().equals("rows")) {
                rows.addAll(rule.rows());
              } else if (answer instanceof RowFinder finder) {
                return (RowFinder)
                    (shares, served, budget) -> {
                      List<Row> found = finder.violated(shares, served, budget);
                      rowsFound += found.size();
                      rows.addAll(found);
                      return found;
                    };
              } else if (rule instanceof Covering && method.getName().equals("follow")) {
                return new Recount((Selection) arguments[0]);
              }
              return answer;
            });
  }

  /** A tracker that vetoes nothing, and recounts now and then when it is asked. */
  private final class Recount implements Tracker {
    private final Selection set;
    private int asked;

    Recount(Selection set) {
      this.set = set;
    }

    @Override
    public void joined(int node) {}

    @Override
    public void left(int node) {}

    @Override
    public boolean links() {
      return false;
    }

    @Override
    public boolean mayLeave(int member) {
      if (asked++ % 50 == 0) {
        recount();
      }
      return true;
    }

    private void recount() {
      recounts++;
      RowTally tally = set.rows;
      boolean[] members = set.toArray();
      long[] gain = new long[members.length];
      long[] loss = new long[members.length];
      long carried = 0;
      Set<Integer> unmet = new HashSet<>();
      IntStream.range(0, tally.unmetCount()).forEach(i -> unmet.add(tally.unmet(i)));
      for (int number = 0; number < tally.rowCount(); number++) {
        Row row = tally.row(number);
        int urgency = tally.urgency(number);
        int[] counted =
            Arrays.stream(row.nodes())
                .filter(v -> row.counted() == Row.Counted.RELAYS ? set.relays(v) : members[v])
                .toArray();
        if (row.counted() == Row.Counted.SERVER) {
          carried += unmet.contains(number) ? 0 : urgency;
        } else {
          assertThat(unmet.contains(number)).isEqualTo(counted.length < row.least());
          boolean missed =
              counted.length == row.least()
                  || (counted.length < row.least() && !set.problem.scope.isCapped());
          Arrays.stream(counted).forEach(v -> loss[v] += missed ? urgency : 0);
        }
        for (int i = 0; unmet.contains(number) && i < tally.candidateCount(number); i++) {
          gain[tally.candidate(number, i)] += urgency;
        }
      }
      assertThat(IntStream.range(0, members.length).mapToLong(tally::gain).toArray())
          .isEqualTo(gain);
      assertThat(IntStream.range(0, members.length).mapToLong(tally::loss).toArray())
          .isEqualTo(loss);
      assertThat(IntStream.range(0, members.length).mapToLong(tally::carried).sum())
          .isEqualTo(carried);
      assertThat(tally.unserved())
          .isEqualTo(unmet.stream().map(number -> tally.row(number).owner()).distinct().count());
      assertThat(set.cost()).isEqualTo(set.problem.model.costOf(members));
      Reach reach = set.problem.reach;
      int[] hops = reach.hops(members);
      for (int v = 0; v < members.length && reach.hasHopLimit(); v++) {
        assertThat(set.relays(v)).isEqualTo(members[v] && hops[v] < reach.hopLimit());
      }
    }
  }
}
