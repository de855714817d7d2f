package io.backbone.internal.report;

import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;
import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Commands that a user can paste into a shell. */
public final class CheckCommand {
  private CheckCommand() {}

  /** Solves a file again as this result was solved, and checks that. It names no folder. */
  public static String of(String file, SolveResult result, @Nullable Across across) {
    int additions = result.certification().additions();
    Settings settings = result.settings();
    String rules =
        additions == 0
            ? flags(settings)
            : flags(settings.withDefault(Option.MAX_MEMBERS).withDefault(Option.SLACK))
                + " --add "
                + additions;
    String input = flags(result.provenance().inputOptions()) + " " + file(new File(file).getName());
    return "./backbone solve --format json%s%s | ./backbone verify%s -"
        .formatted(
            across == null ? rules : rules + " --across " + Numbers.exact(across.share()),
            input,
            input);
  }

  /** Solves a file for the fewest changes to the members that another lists. */
  public static String fewestChanges(
      String file, String members, Settings settings, List<String> inputOptions) {
    List<String> others = inputOptions.stream().filter(o -> !o.startsWith("--current ")).toList();
    return "./backbone solve --current %s%s%s %s"
        .formatted(word(members), flags(settings), flags(others), file(file));
  }

  private static String flags(Settings settings) {
    return flags(
        Option.all().stream()
            .filter(option -> !settings.isDefault(option))
            .map(option -> "--" + settings.describe(option))
            .toList());
  }

  /** Each is a flag, or a flag and its value. */
  private static String flags(List<String> options) {
    return options.stream()
        .flatMap(option -> List.of(option.split(" ", 2)).stream())
        .map(part -> " " + word(part))
        .collect(Collectors.joining());
  }

  private static String file(String name) {
    return name.equals("stdin") ? "FILE" : word(name.startsWith("-") ? "./" + name : name);
  }

  private static String word(String text) {
    String shown = UserText.escape(text);
    return shown.matches("[\\w=,./:+-]+") ? shown : "'" + shown.replace("'", "'\\''") + "'";
  }
}
