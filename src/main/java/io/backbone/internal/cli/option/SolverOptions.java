package io.backbone.internal.cli.option;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** What a backbone must be, and how hard to look for it. */
public final class SolverOptions {
  private static final int MOST_THREADS = 1024;

  private final Map<Option<?>, OptionSpec> flags = new HashMap<>();

  @CommandLine.Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads for one snapshot. Results do not depend on it. Default: the number of cores.")
  private int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());

  /** Picocli calls this as it builds the command. */
  @Spec
  void declareFlags(CommandSpec group) {
    if (flags.isEmpty()) {
      for (Option<?> option : Option.all()) {
        OptionSpec flag = withDefault(option);
        flags.put(option, flag);
        group.addOption(flag);
      }
    }
  }

  /** The option as a flag of a group, which may say more of it. */
  static OptionSpec.Builder flag(Option<?> option, Object group) {
    OptionSpec.Builder flag =
        OptionSpec.builder("--" + option.name())
            .type(option.type())
            .userObject(group)
            .description(option.description());
    return option.type() == Boolean.class ? flag : flag.paramLabel(option.label());
  }

  private OptionSpec withDefault(Option<?> option) {
    OptionSpec.Builder flag = flag(option, this);
    if (option.type() == Boolean.class) {
      return flag.build();
    }
    Object usual = option.defaultValue();
    Object shown = usual instanceof Double number ? Numbers.exact(number) : option.plain(usual);
    return flag.description(
            option.description() + " Default: " + (shown == null ? "no limit" : shown) + ".")
        .build();
  }

  /** Throws an {@link InputException} that names a setting whose value makes no sense. */
  public Settings settings() {
    return settings(Settings.DEFAULT);
  }

  /** The flags that were given, laid over other defaults. */
  Settings settings(Settings defaults) {
    return Combinations.checked(defaults.with(this::given));
  }

  /** The options that were given, by a flag, a variable or a file. */
  public List<Option<?>> given() {
    return Option.all().stream().filter(option -> given(option) != null).toList();
  }

  private @Nullable Object given(Option<?> option) {
    OptionSpec flag = flags.get(option);
    return flag == null ? null : flag.getValue();
  }

  public int threads() {
    return Values.within("threads", threads, MOST_THREADS);
  }
}
