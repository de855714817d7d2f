package io.backbone.internal.cli.option;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.history.AcrossRules;
import io.backbone.internal.problem.history.Histories;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** One set for a whole history. */
public final class AcrossOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--across",
      paramLabel = "SHARE",
      description =
          "One set for each network's whole history: a node has a member in reach in at least this"
              + " share of the snapshots in which it is present. Above 0, at most 1.")
  private @Nullable Double share;

  public boolean isGiven() {
    return share != null;
  }

  /** Only if it {@link #isGiven}. */
  public double share() {
    return AcrossRules.checkedShare(requireNonNull(share));
  }

  /**
   * Where to count the snapshots, or null if each is to have its own result.
   *
   * @param conflicting the command's flags that mean nothing for a history
   * @throws InputException that names a value, a rule or a flag that cannot be kept
   */
  public @Nullable Histories histories(Settings settings, String... conflicting) {
    if (share == null) {
      return null;
    }
    AcrossRules.checkedShare(share);
    Settings kept = AcrossRules.checked(settings);
    for (String name : conflicting) {
      OptionSpec flag = command.findOption(name);
      if (flag != null && isSet(flag.getValue())) {
        throw InputException.impossible("--across cannot be combined with " + name);
      }
    }
    return new Histories(networkId -> kept);
  }

  private static boolean isSet(@Nullable Object value) {
    return value instanceof Collection<?> values
        ? !values.isEmpty()
        : value != null && !Boolean.FALSE.equals(value);
  }
}
