package io.backbone.internal.problem;

import io.backbone.internal.message.InputException;
import java.util.List;

/** The options that do not work together. */
public final class Combinations {
  private static final List<Option<?>> BEYOND_THE_PAPER =
      List.of(
          Option.TO_GATEWAY,
          Option.MAX_HOPS,
          Option.SURVIVABLE,
          Option.MAX_MEMBERS,
          Option.CAPACITY);

  private Combinations() {}

  /** Returns the settings, or throws an {@link InputException} that names two that conflict. */
  public static Settings checked(Settings settings) {
    for (Option<?> rule :
        settings.pipeline() == PipelineKind.PAPER ? BEYOND_THE_PAPER : List.<Option<?>>of()) {
      if (!settings.isDefault(rule)) {
        throw InputException.impossible(
            "%s cannot be combined with %s: the paper's pipeline knows no such rule"
                .formatted(settings.describe(rule), settings.describe(Option.PIPELINE)));
      }
    }
    return settings;
  }
}
