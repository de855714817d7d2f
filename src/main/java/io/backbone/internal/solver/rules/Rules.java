package io.backbone.internal.solver.rules;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.solver.cover.Indexed;
import io.backbone.internal.solver.cover.Model;
import io.backbone.internal.solver.rules.capacity.Capacity;
import io.backbone.internal.solver.rules.capacity.Overflow;
import io.backbone.internal.solver.rules.model.Covering;
import io.backbone.internal.solver.rules.model.Problem;
import io.backbone.internal.solver.rules.model.Reach;
import io.backbone.internal.solver.rules.model.Rule;
import io.backbone.internal.solver.rules.model.Scope;
import io.backbone.internal.solver.rules.path.Connection;
import io.backbone.internal.solver.rules.path.GatewayPaths;
import io.backbone.internal.solver.rules.path.Survival;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rules that settings put on one network. A new rule gets its line in {@link #problem}. */
public final class Rules {
  private final NetworkGraph network;
  private final Settings settings;
  private final Model plain;
  private final UnaryOperator<Rule> wrapper;
  private @Nullable Reach reach;
  private int @Nullable [] demands;
  private @Nullable Overflow overflow;
  private @Nullable Problem servingAll;
  private @Nullable Problem withinCap;

  /** Throws an {@code InputException} if the network cannot have these rules. */
  public Rules(NetworkGraph network, Settings settings) {
    this(network, settings, rule -> rule);
  }

  /** With each rule wrapped, so that a test can watch it. */
  Rules(NetworkGraph network, Settings settings, UnaryOperator<Rule> wrapper) {
    this.wrapper = wrapper;
    this.network = network;
    this.settings = settings;
    plain = new Model(network, settings.redundancy());
    if (settings.rooted()
        && IntStream.range(0, network.nodeCount()).noneMatch(reach()::isGateway)) {
      throw InputException.impossible(
          "%s needs a gateway, but the network has none; give a node the role gateway, or name one with --gateway"
              .formatted(
                  settings.describe(settings.maxHops() > 0 ? Option.MAX_HOPS : Option.TO_GATEWAY)));
    }
    if (settings.pipeline() == PipelineKind.PAPER && hasCapacities()) {
      throw InputException.impossible(
          "nodes have a capacity, but pipeline paper knows no such rule");
    }
  }

  /** In the order in which they complete a set. */
  private Problem problem(Scope scope, int[] demand, Overflow crowding) {
    boolean sites = reach().hasSites();
    boolean connected = settings.connected();
    boolean survivable = settings.survivable();
    boolean betweenAll = connected || (survivable && !settings.rooted());
    boolean survivalLinksAll = survivable && !sites && !scope.isCapped();
    List<Rule> rules = new ArrayList<>(List.of(new Covering(scope, demand)));
    if (settings.rooted()) {
      boolean idleMembersHelp =
          connected || survivable || settings.redundancy() > 1 || hasCapacities();
      rules.add(new GatewayPaths(scope, connected || survivalLinksAll, idleMembersHelp));
    }
    if (hasCapacities()) {
      rules.add(new Capacity(scope, capacities(), crowding));
    }
    if (connected || (betweenAll && !survivalLinksAll)) {
      rules.add(
          new Connection(scope, connected && (settings.rooted() || hasCapacities() || sites)));
    }
    if (survivable) {
      rules.add(new Survival(scope, !betweenAll));
    }
    return new Problem(scope, rules.stream().map(wrapper).toList());
  }

  /** The problem without any cap on members. */
  public Problem servingAll() {
    if (servingAll == null) {
      Overflow crowding = overflow();
      boolean[] owed =
          Indexed.marked(network.nodeCount(), v -> reach().isNeedy(v) && !crowding.leftOut()[v]);
      boolean[] certain = Indexed.marked(owed.length, v -> owed[v] && !crowding.crowded()[v]);
      int[] demand = demands().clone();
      if (settings.connected() && settings.rooted()) {
        boolean[] farSighted = Connection.farSighted(reach(), certain);
        Arrays.setAll(demand, v -> Math.max(demand[v], farSighted[v] ? 1 : 0));
      }
      int[] ofBounds = new int[demand.length];
      Arrays.setAll(ofBounds, v -> crowding.crowded()[v] ? 0 : demand[v]);
      servingAll =
          problem(
              new Scope(plain.demanding(ofBounds), reach(), owed, certain, Scope.NO_CAP),
              demand,
              crowding);
    }
    return servingAll;
  }

  /** The problem of serving as many as the cap allows. */
  public Problem withinCap() {
    if (withinCap == null) {
      boolean[] owed = Indexed.marked(network.nodeCount(), reach()::canServe);
      Scope scope =
          new Scope(plain.demanding(demands()), reach(), owed, owed, settings.maxMembers());
      withinCap = problem(scope, demands(), Overflow.none(owed.length));
    }
    return withinCap;
  }

  /** Costs, roles, and the demands of a plain cover. */
  public Model model() {
    return plain;
  }

  public Reach reach() {
    if (reach == null) {
      reach = new Reach(network, settings.rooted(), settings.maxHops());
    }
    return reach;
  }

  /** Whether, a cap aside, covering is all that is asked. */
  boolean isPlainCover() {
    return !linksMembers() && !hasCapacities();
  }

  public boolean linksMembers() {
    return settings.connected() || settings.rooted() || settings.survivable();
  }

  public boolean hasCapacities() {
    return settings.hasCapacities(network);
  }

  /** By node, and never more than its neighbours. */
  public int[] capacities() {
    int[] capacities = new int[network.nodeCount()];
    for (int v = 0; v < capacities.length; v++) {
      int stated = settings.capacityOf(network, v);
      capacities[v] = Math.min(stated < 0 ? Integer.MAX_VALUE : stated, network.graph().degree(v));
    }
    return capacities;
  }

  private Overflow overflow() {
    if (overflow == null) {
      overflow =
          hasCapacities() ? Overflow.of(reach(), capacities()) : Overflow.none(network.nodeCount());
    }
    return overflow;
  }

  /** The members that a node needs in reach; 0 if it needs no service, or can have none. */
  public int demand(int node) {
    return settings.rooted() ? demands()[node] : plain.demand(node);
  }

  private int[] demands() {
    if (demands == null) {
      Reach known = reach();
      demands = new int[network.nodeCount()];
      int[] inReach =
          plain.coverage(
              Indexed.marked(demands.length, v -> known.allowed(v) && known.isReachable(v)));
      Arrays.setAll(
          demands, v -> known.canServe(v) ? Math.min(settings.redundancy(), inReach[v]) : 0);
    }
    return demands;
  }

  /** Whether a set that holds a valid one is valid too, a cap aside. */
  public boolean allowsSuperset(boolean[] members) {
    return isPlainCover() || servingAll().isSolvedBy(members);
  }

  /** Of the nodes that can be served, those that this valid set does not. */
  public boolean[] leftOut(boolean[] members) {
    if (settings.maxMembers() == 0 || (hasCapacities() && servingAll().isSolvedBy(members))) {
      return overflow().leftOut();
    }
    boolean[] served = withinCap().served(members);
    return Indexed.marked(served.length, v -> reach().canServe(v) && !served[v]);
  }

  /** The nodes whose failure cuts others off, whatever is chosen. */
  public boolean[] singlePointsOfFailure() {
    boolean[] needy = Indexed.marked(network.nodeCount(), reach()::isNeedy);
    return Survival.singlePoints(reach(), needy, settings.rooted() && !settings.connected());
  }

  /** How many nodes no choice has room for. */
  int roomless() {
    return Indexed.count(overflow().leftOut());
  }
}
