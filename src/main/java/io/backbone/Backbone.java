package io.backbone;

import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.engine.Additions;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.explain.Explainer;
import io.backbone.internal.explain.Gains;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves and verifies. It is the engine behind the command line and the stream, and keeps no state.
 */
public final class Backbone {
  private Backbone() {}

  /** Finds a cheap set with the default options. */
  public static Result solve(Network network) {
    return solve(network, Options.defaults());
  }

  /**
   * Finds a cheap set that meets the options. Every result is checked before it is returned.
   *
   * @throws IllegalArgumentException if the network has no nodes
   */
  public static Result solve(Network network, Options options) {
    return solveFrom(null, network, options);
  }

  /**
   * Solves a later snapshot of the same network. It starts from the previous result, which is
   * quicker, and changes as few members as it can within the slack.
   */
  public static Result solveNext(Result previous, Network network, Options options) {
    return solveFrom(previous.memory, network, options);
  }

  /**
   * Does exactly what {@link #solveNext} does, from a previous result that was {@linkplain
   * Result#save saved}.
   *
   * @throws IllegalArgumentException if the bytes are no saved result, are damaged, or are in the
   *     form of a later release
   */
  public static Result resume(byte[] saved, Network network, Options options) {
    return solveFrom(SavedResult.read(saved), network, options);
  }

  /**
   * Keeps the network's {@linkplain Network.Builder#currentMember current members}, and adds at
   * most this many nodes or sites, which serve the most. Gateways do not count as additions. The
   * certificate is about the sets that keep the same members.
   *
   * @throws IllegalArgumentException if the current members cannot all be kept
   */
  public static Result add(Network network, int most, Options options) {
    return new Result(
        Additions.solve(snapshot(network), most, options.settings, options.control()));
  }

  /**
   * For each of a result's added members, the largest gain first, the nodes that it serves and that
   * the kept members do not. No node is listed twice.
   *
   * @throws IllegalArgumentException if the result is not one of this network
   */
  public static Map<String, List<String>> gains(Network network, Result result) {
    requireOf(network, result);
    return Collections.unmodifiableMap(Gains.of(network.inner, result.inner));
  }

  /**
   * Checks a result against a network with none of the solver's code. Returns a sentence for each
   * kind of fault, so the list is empty when all holds.
   */
  public static List<String> verify(Network network, Result result) {
    return Fault.sentences(Checker.faults(network.inner, result.inner));
  }

  /** Checks that a set from anywhere is a valid backbone of the network under the options. */
  public static List<String> verify(Network network, Options options, Collection<String> members) {
    return Fault.sentences(Checker.setFaults(network.inner, options.settings, members));
  }

  /**
   * Explains each member of a result, in the order of {@link Result#members}.
   *
   * @throws IllegalArgumentException if the result is not one of this network
   */
  public static Map<String, Explanation> explain(Network network, Result result) {
    requireOf(network, result);
    Map<String, Explanation> byMember = new LinkedHashMap<>();
    Explainer.of(network.inner, result.inner)
        .explainAll()
        .forEach((member, why) -> byMember.put(member, new Explanation(why)));
    return Collections.unmodifiableMap(byMember);
  }

  private static void requireOf(Network network, Result result) {
    List<String> faults = verify(network, result);
    if (!faults.isEmpty()) {
      throw new IllegalArgumentException("the result is not one of this network: " + faults.get(0));
    }
  }

  private static Snapshot snapshot(Network network) {
    return new Snapshot("network", null, network.inner, Overrides.NONE);
  }

  private static Result solveFrom(@Nullable Memory memory, Network network, Options options) {
    return new Result(Engine.solve(snapshot(network), memory, options.settings, options.control()));
  }
}
