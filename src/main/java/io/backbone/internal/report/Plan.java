package io.backbone.internal.report;

import io.backbone.internal.explain.Gains;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A result as things to do: the nodes to install, the largest gain first, to remove and to keep.
 */
public record Plan(List<Step> steps) {
  /** What to do with a node. */
  public enum Action {
    INSTALL,
    REMOVE,
    KEEP;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Only a node to install has anything in {@code serves}: its part of the {@link Gains}. */
  public record Step(
      Action action,
      String id,
      @Nullable String name,
      @Nullable Double x,
      @Nullable Double y,
      List<String> serves) {}

  /** Whether the user said what is deployed, even if that is nothing. */
  public static boolean isAskedOf(NetworkGraph network) {
    return network.has(Attribute.CURRENT_MEMBER)
        || network.provenance().inputOptions().stream()
            .anyMatch(option -> option.startsWith("--current "));
  }

  public static Plan of(NetworkGraph network, SolveResult result) {
    List<Step> steps = new ArrayList<>();
    Map<String, List<String>> gains = Gains.of(network, result);
    gains.forEach((id, serves) -> steps.add(step(Action.INSTALL, id, serves, network)));
    result.removed().forEach(id -> steps.add(step(Action.REMOVE, id, List.of(), network)));
    result.dominatingSet().stream()
        .filter(id -> !gains.containsKey(id))
        .forEach(id -> steps.add(step(Action.KEEP, id, List.of(), network)));
    return new Plan(steps);
  }

  private static Step step(Action action, String id, List<String> serves, NetworkGraph network) {
    int v = network.indexOf(id);
    return v < 0
        ? new Step(action, id, null, null, null, serves)
        : new Step(
            action,
            id,
            network.name(v),
            network.get(Attribute.X, v),
            network.get(Attribute.Y, v),
            serves);
  }

  /** As JSON holds it. */
  public List<Map<String, @Nullable Object>> plain() {
    List<Map<String, @Nullable Object>> plain = new ArrayList<>();
    for (Step step : steps) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("action", step.action().label());
      fields.put("id", step.id());
      fields.put("name", step.name());
      fields.put("x", step.x());
      fields.put("y", step.y());
      fields.put("gain", step.serves().size());
      fields.put("serves", step.serves());
      plain.add(fields);
    }
    return plain;
  }
}
