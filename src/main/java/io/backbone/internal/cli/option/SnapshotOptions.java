package io.backbone.internal.cli.option;

import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * Solver options that each snapshot carries along. They count only when typed: in a variable or a
 * file they are the processor's, and a snapshot that carried them would keep them in every replay.
 */
public final class SnapshotOptions implements TypedOnly {
  private final Map<Option<?>, OptionSpec> flags = new HashMap<>();

  /** Picocli calls this as it builds the command. */
  @Spec
  void declareFlags(CommandSpec group) {
    if (flags.isEmpty()) {
      for (Option<?> option : Option.having(Option.Trait.PER_SNAPSHOT)) {
        OptionSpec built = SolverOptions.flag(option, this).build();
        flags.put(option, built);
        group.addOption(built);
      }
    }
  }

  /** Throws an {@code InputException} that names an option or a pair that makes no sense. */
  public Overrides overrides() {
    Overrides given = Overrides.from(this::given);
    Combinations.checked(given.applyTo(Settings.DEFAULT));
    return given;
  }

  private @Nullable Object given(Option<?> option) {
    OptionSpec flag = flags.get(option);
    return flag == null ? null : flag.getValue();
  }
}
