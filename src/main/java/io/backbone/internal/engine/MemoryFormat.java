package io.backbone.internal.engine;

import static io.backbone.internal.solver.proof.NodeProof.SHARE_STEPS;
import static io.backbone.internal.solver.proof.NodeProof.steps;

import io.backbone.internal.result.BoundSource;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.solver.NodePrices;
import io.backbone.internal.solver.Solution;
import io.backbone.internal.solver.battery.ChargeLevels;
import io.backbone.internal.solver.proof.NodeCoverage;
import io.backbone.internal.solver.proof.NodeProof;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a {@link Memory}. A new layout needs a new version, read beside the old.
 *
 * <p>Version 2 is version 1 with the proof and the coverage after the solution, and with the count
 * of links, the costs and whether a snapshot was held back at the end. Version 3 adds a proof's
 * crowds, the coverage's proof, and the levels of charge after the costs.
 */
final class MemoryFormat {
  private static final int VERSION = 3;

  private static final int PUBLISHED = 1;
  private static final int BEST = 2;
  private static final int FLAG_BITS = 2;

  private MemoryFormat() {}

  static byte[] write(Memory memory) {
    Memory.Last last = memory.last();
    Varints.Writer out = new Varints.Writer(last == null ? 16 : 256 + 20 * last.ids().length);
    out.number(VERSION);
    out.flag(last != null);
    if (last != null) {
      out.text(last.problem());
      out.number(last.priceUnit());
      out.number(last.ids().length);
      for (int v = 0; v < last.ids().length; v++) {
        out.text(last.ids()[v]);
        out.number(last.signatures()[v]);
      }
      writeSolution(out, last.solution());
      writeServers(out, last.servers());
      writeLinks(out, last.links());
      out.number(last.linkCount() + 1L);
      writeCosts(out, last.costs());
      writeCharges(out, last.charges());
    }
    out.flag(memory.heldBack());
    return out.toBytes();
  }

  static Memory read(byte[] bytes) {
    Varints.Reader in = new Varints.Reader(bytes);
    long version = in.number();
    if (version < 1 || version > VERSION) {
      throw new IllegalArgumentException(
          "the stored state has version " + version + ", and this release reads up to " + VERSION);
    }
    Memory.Last last = null;
    if (in.flag()) {
      String problem = in.text();
      long priceUnit = in.number();
      int count = in.count();
      String[] ids = new String[count];
      int[] signatures = new int[count];
      for (int v = 0; v < count; v++) {
        ids[v] = in.text();
        signatures[v] = (int) in.number();
      }
      Solution solution = readSolution(in, count, version);
      int[] servers = readServers(in, count);
      LastLinks links = in.flag() ? LastLinks.read(in, count) : null;
      int linkCount = version == 1 ? -1 : in.below(Integer.MAX_VALUE) - 1;
      double[] costs = version == 1 ? null : readCosts(in, count);
      ChargeLevels charges = version < 3 ? null : readCharges(in, count);
      last =
          new Memory.Last(
              problem,
              ids,
              signatures,
              solution,
              priceUnit,
              servers,
              links,
              linkCount,
              costs,
              charges);
    }
    Memory memory = new Memory(last, version > 1 && in.flag());
    in.end();
    return memory;
  }

  private static void writeSolution(Varints.Writer out, Solution solution) {
    NodePrices prices = solution.prices();
    for (int v = 0; v < solution.members().length; v++) {
      int flags = (solution.members()[v] ? PUBLISHED : 0) | (solution.best()[v] ? BEST : 0);
      out.number(steps(prices.shares()[v]) << FLAG_BITS | flags);
      out.number(prices.prices()[v]);
    }
    out.number(prices.scale());
    out.text(prices.bound().toString());
    out.number(solution.lowerBound());
    out.number(solution.provedBy().size());
    solution.provedBy().forEach(proof -> out.text(proof.name()));
    out.flag(solution.bakerFactorHolds());
    out.number(solution.paper().forced());
    out.number(solution.paper().forcedBoundary());
    out.number(solution.paper().kernelNodes());
    out.flag(solution.paper().planar());
    out.flag(solution.paper().conditionHolds());
    out.number(solution.dp().pieces());
    out.number(solution.dp().maxWidth());
    ProofFormat.write(out, solution.proof());
    NodeCoverage coverage = solution.coverage();
    out.flag(coverage != null);
    if (coverage != null) {
      out.number(coverage.upperBound());
      out.number(coverage.checkedBound());
      out.number(coverage.scale());
      out.numbers(coverage.prices());
      ProofFormat.write(out, coverage.proof());
    }
  }

  private static Solution readSolution(Varints.Reader in, int count, long version) {
    boolean[] members = new boolean[count];
    boolean[] best = new boolean[count];
    double[] shares = new double[count];
    long[] prices = new long[count];
    for (int v = 0; v < count; v++) {
      int packed = in.below((SHARE_STEPS + 1) << FLAG_BITS);
      members[v] = (packed & PUBLISHED) != 0;
      best[v] = (packed & BEST) != 0;
      shares[v] = (double) (packed >> FLAG_BITS) / SHARE_STEPS;
      prices[v] = in.number();
    }
    NodePrices witness = new NodePrices(prices, in.number(), new BigDecimal(in.text()), shares);
    long lowerBound = in.number();
    Set<BoundSource> provedBy = EnumSet.noneOf(BoundSource.class);
    for (int left = in.count(); left > 0; left--) {
      provedBy.add(BoundSource.valueOf(in.text()));
    }
    boolean bakerFactorHolds = in.flag();
    int most = count + 1;
    PaperReport paper =
        new PaperReport(in.below(most), in.below(most), in.below(most), in.flag(), in.flag());
    DpReport dp = new DpReport((int) in.number(), (int) in.number());
    NodeProof proof = version == 1 ? null : ProofFormat.read(in, count, version);
    NodeCoverage coverage =
        version > 1 && in.flag()
            ? new NodeCoverage(
                (int) in.number(),
                (int) in.number(),
                in.number(),
                in.numbers(count),
                version < 3 ? null : ProofFormat.read(in, count, version))
            : null;
    return new Solution(
        members, best, lowerBound, provedBy, bakerFactorHolds, witness, paper, dp, proof, coverage);
  }

  /** With their bits reversed, since those of a round number end in zeros. */
  private static void writeCosts(Varints.Writer out, double @Nullable [] costs) {
    out.flag(costs != null);
    for (int v = 0; costs != null && v < costs.length; v++) {
      out.number(Long.reverse(Double.doubleToLongBits(costs[v])));
    }
  }

  private static double @Nullable [] readCosts(Varints.Reader in, int count) {
    if (!in.flag()) {
      return null;
    }
    double[] costs = new double[count];
    Arrays.setAll(costs, v -> Double.longBitsToDouble(Long.reverse(in.number())));
    return costs;
  }

  private static void writeCharges(Varints.Writer out, @Nullable ChargeLevels charges) {
    out.flag(charges != null);
    for (int v = 0; charges != null && v < charges.levels().length; v++) {
      out.number(2L * (charges.levels()[v] + 1) + (charges.discounted()[v] ? 1 : 0));
    }
  }

  private static @Nullable ChargeLevels readCharges(Varints.Reader in, int count) {
    if (!in.flag()) {
      return null;
    }
    ChargeLevels charges = new ChargeLevels(new int[count], new boolean[count]);
    for (int v = 0; v < count; v++) {
      int packed = in.below(2 * (ChargeLevels.FULL + 2));
      charges.levels()[v] = packed / 2 - 1;
      charges.discounted()[v] = packed % 2 == 1;
    }
    return charges;
  }

  private static void writeServers(Varints.Writer out, int @Nullable [] servers) {
    out.flag(servers != null);
    if (servers != null) {
      for (int server : servers) {
        out.number(server + 1L);
      }
    }
  }

  private static int @Nullable [] readServers(Varints.Reader in, int count) {
    if (!in.flag()) {
      return null;
    }
    int[] servers = new int[count];
    for (int v = 0; v < count; v++) {
      servers[v] = in.below(count + 1) - 1;
    }
    return servers;
  }

  private static void writeLinks(Varints.Writer out, @Nullable LastLinks links) {
    out.flag(links != null);
    if (links != null) {
      links.write(out);
    }
  }
}
