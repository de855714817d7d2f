package io.backbone.internal.problem.history;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.util.List;

/** What can be asked of one set for a whole history. */
public final class AcrossRules {
  /** Any other option is refused, so a new rule is never dropped in silence. */
  private static final List<Option<?>> KEPT =
      List.of(
          Option.EPSILON,
          Option.CONSISTENCY,
          Option.EFFORT,
          Option.SEED,
          Option.REDUNDANCY,
          Option.SLACK,
          Option.MIN_QUALITY);

  private AcrossRules() {}

  /**
   * The settings as a history is solved under them: no snapshot is held back.
   *
   * @throws InputException that names each option that cannot be kept
   */
  public static Settings checked(Settings settings) {
    List<String> refused =
        Option.all().stream()
            .filter(option -> !KEPT.contains(option) && !settings.isDefault(option))
            .filter(option -> !option.equals(Option.MAX_LINK_LOSS) || settings.maxLinkLoss() < 1)
            .map(settings::describe)
            .toList();
    if (!refused.isEmpty()) {
      throw refusal(String.join(", ", refused));
    }
    return settings.with(Option.MAX_LINK_LOSS, 1.0);
  }

  public static double checkedShare(double share) {
    if (!(share > 0 && share <= 1)) {
      throw InputException.impossible(
          "across must be a share above 0 and at most 1, such as 0.9, not "
              + (Double.isFinite(share) ? Numbers.exact(share) : share));
    }
    return share;
  }

  static InputException refusal(String what) {
    return InputException.impossible(
        "across cannot keep %s: one set for a whole history keeps only costs, roles, redundancy and min-quality"
            .formatted(what));
  }
}
