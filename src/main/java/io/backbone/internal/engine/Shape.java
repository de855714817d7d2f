package io.backbone.internal.engine;

import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.util.List;

/** The settings that, with the graph, decide the set and its bound, as the memory stores them. */
final class Shape {
  /**
   * Stored memories have these, unnamed and in this order. Others are named, unless at their
   * default.
   */
  private static final List<Option<?>> POSITIONAL =
      List.of(
          Option.PIPELINE,
          Option.EFFORT,
          Option.EPSILON,
          Option.SEED,
          Option.CONNECTED,
          Option.REDUNDANCY,
          Option.SLACK);

  private static final List<Option<?>> NAMED =
      Option.having(Option.Trait.SHAPES_SET).stream()
          .filter(option -> !POSITIONAL.contains(option))
          .toList();

  private Shape() {}

  static String of(Settings settings) {
    StringBuilder shape = new StringBuilder();
    POSITIONAL.forEach(option -> shape.append(' ').append(text(settings.get(option))));
    for (Option<?> option : NAMED) {
      if (!settings.isDefault(option)) {
        shape.append(' ').append(option.key()).append('=').append(text(settings.get(option)));
      }
    }
    return shape.toString();
  }

  private static String text(Object value) {
    if (value instanceof Double number) {
      return Long.toHexString(Double.doubleToLongBits(number));
    }
    if (value instanceof Boolean on) {
      return on ? "c" : "-";
    }
    return value.toString();
  }
}
