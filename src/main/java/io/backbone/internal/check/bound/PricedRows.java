package io.backbone.internal.check.bound;

import io.backbone.internal.check.fault.NodeFinder;
import io.backbone.internal.check.rule.Flood;
import io.backbone.internal.check.rule.Needs;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.UserText;
import io.backbone.internal.result.Proof;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out, exactly, the bound that a proof gives.
 *
 * <p>Its priced rows demand so much in all, and each member earns the prices of the rows that it is
 * in. Every valid set costs at least that demand plus, for each member, its cost less its earnings.
 * Under a cap, a row is not asked of a node that is left out, which bounds how many are. {@link
 * TreeCheck} adds what it takes to link the members.
 */
final class PricedRows {
  /** Whole numbers below this are exact as doubles. */
  private static final double EXACT_DOUBLES = 0x1p53;

  /** Far more than the relative error of a scaled cost in doubles. */
  private static final double CLOSE = 1e-6;

  private final RuleCheck rules;
  private final Needs.Promise promise;
  private final NetworkGraph network;
  private final Graph graph;
  private final Proof proof;
  private final ProofReader reader;
  private final ExactSum demanded = new ExactSum();
  private final long[] earned;

  /** Under a cap: the part of the demand that goes if a node is left out. */
  private final long[] owed;

  private final @Nullable TreeCheck tree;

  PricedRows(RuleCheck rules, Needs.Promise promise, Proof proof) {
    if (proof.scale() < 1) {
      throw new ProofReader.BadProof("has the scale " + proof.scale() + ", which is below 1");
    }
    this.rules = rules;
    this.promise = promise;
    this.network = rules.needs.network;
    this.graph = network.graph();
    this.proof = proof;
    reader = new ProofReader(network);
    earned = new long[network.nodeCount()];
    owed = new long[promise.capped() ? earned.length : 0];
    priceCovers();
    priceCuts();
    priceSeparators();
    priceCrowds();
    Proof.Tree prices = proof.tree();
    tree =
        prices == null
            ? null
            : new TreeCheck(
                rules.needs, promise, reader, prices, earned, (v, price) -> demand(v, price, 1));
  }

  private void demand(int owner, long price, long times) {
    demanded.addProduct(ProofReader.price(price), times);
    if (promise.capped()) {
      owed[owner] = Math.addExact(owed[owner], Math.multiplyExact(price, times));
    }
  }

  private void earn(int node, long price) {
    earned[node] = Math.addExact(earned[node], price);
  }

  private void priceCovers() {
    NodeFinder finder = new NodeFinder(network);
    proof
        .prices()
        .forEach(
            (id, price) -> {
              int found = finder.find(id);
              int v = found >= 0 ? found : reader.node(id);
              demand(v, price, promise.demands()[v]);
              earn(v, price);
              for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
                earn(graph.head(arc), price);
              }
            });
  }

  private void priceCuts() {
    if (proof.cuts().isEmpty()) {
      return;
    } else if (promise.capped()) {
      throw new ProofReader.BadProof("has cuts, which hold only if all nodes are served");
    }
    CutRows rows = new CutRows(network, promise.demands(), proof.cuts(), reader);
    for (Proof.Cut cut : proof.cuts()) {
      CutRows.Derived row = rows.next(cut);
      demanded.addProduct(ProofReader.price(cut.price()), row.least());
      for (int i = 0; i < row.nodes().length; i++) {
        earn(row.nodes()[i], Math.multiplyExact(cut.price(), row.weights()[i]));
      }
    }
  }

  private void priceSeparators() {
    if (proof.separators().isEmpty()) {
      return;
    }
    Flood flood = new Flood(graph, reader::spend);
    for (Proof.Separator separator : proof.separators()) {
      int[] nodes = reader.nodes(separator.nodes());
      int owner = reader.node(separator.node());
      int demand = nodes.length == 0 ? 0 : rules.demandOf(owner, flood.upTo(nodes), promise);
      if (demand == 0) {
        throw new ProofReader.BadProof(
            "has a separator that the paths of %s need not pass"
                .formatted(UserText.quote(separator.node())));
      }
      demand(owner, separator.price(), demand);
      Arrays.stream(nodes).forEach(v -> earn(v, separator.price()));
    }
  }

  /** A member makes room for itself, and for as many of a crowd as it hears and can hold. */
  private void priceCrowds() {
    int[] heard = new int[proof.crowds().isEmpty() ? 0 : earned.length];
    for (Proof.Crowd crowd : proof.crowds()) {
      int[] nodes = Arrays.stream(reader.nodes(crowd.nodes())).distinct().toArray();
      for (int v : nodes) {
        if (!promise.certain()[v] || !rules.needs.canServe(v)) {
          throw new ProofReader.BadProof(
              "has a crowd with %s, which needs no room".formatted(UserText.quote(network.id(v))));
        }
        reader.spend(graph.degree(v) + 1L);
        demand(v, crowd.price(), 1);
        earn(v, crowd.price());
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          int member = graph.head(arc);
          earn(member, heard[member]++ < rules.room(member, promise) ? crowd.price() : 0);
        }
      }
      for (int v : nodes) {
        IntStream.range(graph.firstArc(v), graph.endArc(v))
            .forEach(arc -> heard[graph.head(arc)] = 0);
      }
    }
  }

  /** The double nearest to the bound, for sets that hold the forced nodes. */
  double leastCost(boolean[] forced) {
    ExactSum costs = new ExactSum();
    boolean[] counted = new boolean[earned.length];
    boolean wholeCosts = true;
    for (int v = 0; v < earned.length; v++) {
      NodeRole role = network.role(v);
      if (role != NodeRole.EXCLUDED) {
        wholeCosts &= network.cost(v) == Math.rint(network.cost(v));
        counted[v] = canJoin(v) && (role.isAlwaysMember() || forced[v] || earnsItsCost(v));
      }
      if (counted[v]) {
        costs.addCost(network.cost(v));
        demanded.addProduct(earned[v], -1);
      }
    }
    BigDecimal scale = BigDecimal.valueOf(proof.scale());
    BigDecimal total = costs.value().multiply(scale).add(demanded.value());
    for (TreeCheck.Roots roots : tree == null ? List.<TreeCheck.Roots>of() : tree.roots()) {
      BigDecimal cheapest = roots.optional() ? BigDecimal.ZERO : null;
      for (int i = 0; i < roots.nodes().length; i++) {
        int v = roots.nodes()[i];
        BigDecimal paid = counted[v] ? BigDecimal.valueOf(earned[v]) : scaledCost(v);
        BigDecimal extra = paid.subtract(BigDecimal.valueOf(roots.earnings()[i]));
        cheapest = cheapest == null ? extra : cheapest.min(extra);
      }
      total = total.add(Objects.requireNonNull(cheapest));
    }
    return (wholeCosts
            ? total.divide(scale, 0, RoundingMode.CEILING)
            : total.divide(scale, MathContext.DECIMAL128))
        .doubleValue();
  }

  private boolean canJoin(int node) {
    return tree == null || tree.canJoin(node);
  }

  private boolean earnsItsCost(int node) {
    double cost = network.cost(node);
    double scaled = cost * (double) proof.scale();
    double earnings = (double) earned[node];
    boolean exact = cost == Math.rint(cost) && Math.max(earnings, scaled) < EXACT_DOUBLES;
    return (exact || Math.abs(earnings - scaled) > CLOSE * scaled)
        ? earnings > scaled
        : BigDecimal.valueOf(earned[node]).compareTo(scaledCost(node)) > 0;
  }

  /** A cost means its shortest decimal form. */
  private BigDecimal scaledCost(int node) {
    return BigDecimal.valueOf(network.cost(node)).multiply(BigDecimal.valueOf(proof.scale()));
  }

  /**
   * The demand, less what leaving a node out spares beyond 1, less the most that members can earn.
   */
  long leastLeftOut() {
    List<Long> offers = new ArrayList<>();
    int places = rules.needs.settings.maxMembers();
    for (int v = 0; v < earned.length; v++) {
      demanded.addProduct(Math.max(0, owed[v] - proof.scale()), -1);
      long earnings = rules.needs.allowed(v) && canJoin(v) ? earned[v] : 0;
      if (network.role(v).isAlwaysMember()) {
        places--;
        demanded.addProduct(earnings, -1);
      } else if (earnings > 0) {
        offers.add(earnings);
      }
    }
    for (TreeCheck.Roots roots : tree == null ? List.<TreeCheck.Roots>of() : tree.roots()) {
      long most = Arrays.stream(roots.earnings()).max().orElse(0);
      if (roots.optional()) {
        offers.add(Math.max(0, most));
      } else {
        demanded.addProduct(
            Math.subtractExact(most, canJoin(roots.nodes()[0]) ? earned[roots.nodes()[0]] : 0), -1);
      }
    }
    offers.stream()
        .sorted(Comparator.reverseOrder())
        .limit(Math.max(0, places))
        .forEach(offer -> demanded.addProduct(offer, -1));
    return demanded
        .value()
        .divide(BigDecimal.valueOf(proof.scale()), 0, RoundingMode.CEILING)
        .longValueExact();
  }
}
