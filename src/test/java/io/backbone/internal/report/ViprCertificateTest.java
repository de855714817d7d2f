package io.backbone.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.oracle.Networks;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Follows each derivation of the exported file by the rules of the format. */
class ViprCertificateTest {
  private static final MathContext WIDE = new MathContext(60);
  private static final int SIDE = -1;

  private Iterator<String> words;

  @Test
  void everyDerivationFollowsAndTheLastGivesTheBound() {
    int cuts = 0;
    for (int seed = 0; seed < 120; seed++) {
      NetworkGraph network = Networks.random(new Random(seed), 30);
      Settings settings = Settings.DEFAULT.with(Option.REDUNDANCY, 1 + seed % 2);
      SolveResult result =
          Engine.solve(
                  new Snapshot("n", null, network, Overrides.NONE),
                  null,
                  settings,
                  Control.repeatable(1))
              .result();
      StringWriter text = new StringWriter();
      ViprCertificate certificate = new ViprCertificate(network, result);
      certificate.write(new PrintWriter(text));
      assertThat(derivedBound(text.toString()))
          .as("seed %d", seed)
          .isGreaterThanOrEqualTo(result.certification().statedBound());
      cuts += (int) text.toString().lines().filter(line -> line.startsWith("cut")).count();
    }
    assertThat(cuts).isPositive();
  }

  private double derivedBound(String file) {
    words = Arrays.asList(file.replaceAll("(?m)^%.*", "").strip().split("\\s+")).iterator();
    skipTo("min");
    Map<Integer, BigDecimal> objective = entries(words.next());
    skipTo("CON");
    int given = Integer.parseInt(words.next());
    words.next();
    List<Map<Integer, BigDecimal>> rows = new ArrayList<>();
    List<Integer> signs = new ArrayList<>();
    while (rows.size() < given) {
      rows.add(row(objective, signs));
    }
    skipTo("DER");
    Map<Integer, Integer> lastUses = new HashMap<>();
    for (int left = Integer.parseInt(words.next()); left > 0; left--) {
      Map<Integer, BigDecimal> stated = row(objective, signs);
      skipTo("{");
      boolean rounds = words.next().equals("rnd");
      Map<Integer, BigDecimal> sum = new HashMap<>(Map.of(SIDE, BigDecimal.ZERO));
      entries(words.next())
          .forEach(
              (index, factor) -> {
                assertThat(rows.size())
                    .isLessThanOrEqualTo(lastUses.getOrDefault(index, rows.size()));
                assertThat(factor.signum()).isEqualTo(signs.get(index));
                rows.get(index)
                    .forEach(
                        (column, value) ->
                            sum.merge(column, value.multiply(factor), BigDecimal::add));
              });
      skipTo("}");
      int lastUse = Integer.parseInt(words.next());
      lastUses.put(rows.size(), lastUse < 0 ? Integer.MAX_VALUE : lastUse);
      sum.replaceAll((column, value) -> value.setScale(35, RoundingMode.HALF_EVEN));
      sum.compute(SIDE, (column, side) -> rounds ? side.setScale(0, RoundingMode.CEILING) : side);
      assertThat(sum.keySet()).containsAll(stated.keySet());
      sum.forEach(
          (column, value) -> {
            BigDecimal claimed = stated.getOrDefault(column, BigDecimal.ZERO);
            assertThat(column == SIDE ? claimed.min(value) : value).isEqualByComparingTo(claimed);
            assertThat(!rounds || claimed.stripTrailingZeros().scale() <= 0).isTrue();
          });
      rows.add(stated);
    }
    return rows.get(rows.size() - 1).get(SIDE).doubleValue();
  }

  private Map<Integer, BigDecimal> row(Map<Integer, BigDecimal> objective, List<Integer> signs) {
    words.next();
    signs.add(words.next().equals("G") ? 1 : -1);
    BigDecimal side = fraction(words.next());
    String count = words.next();
    Map<Integer, BigDecimal> row = count.equals("OBJ") ? new HashMap<>(objective) : entries(count);
    row.put(SIDE, side);
    return row;
  }

  private Map<Integer, BigDecimal> entries(String count) {
    Map<Integer, BigDecimal> entries = new HashMap<>();
    for (int left = Integer.parseInt(count); left > 0; left--) {
      entries.put(Integer.parseInt(words.next()), fraction(words.next()));
    }
    return entries;
  }

  private static BigDecimal fraction(String text) {
    String[] parts = (text + "/1").split("/");
    assertThat(new BigInteger(parts[0]).gcd(new BigInteger(parts[1]))).isOne();
    return new BigDecimal(parts[0]).divide(new BigDecimal(parts[1]), WIDE);
  }

  private void skipTo(String word) {
    String next = words.next();
    while (!next.equals(word)) {
      next = words.next();
    }
  }
}
