package io.backbone.internal.cli.command;

import io.backbone.internal.cli.option.CommonOptions;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Builds the command tree. Only the commands asked for are loaded, so {@code solve} starts fast.
 */
public final class Commands {
  public static final List<String> NAMES =
      List.of("demo", "run", "publish", "set", "push", "tail", "replay", "solve", "verify");

  private static final int HELP_WIDTH = 100;

  private Commands() {}

  public static CommandLine all() {
    return only(NAMES);
  }

  public static CommandLine only(List<String> names) {
    CommandLine root = new CommandLine(new Root());
    for (String name : names) {
      CommandLine command =
          new CommandLine(implementation(name)).addMixin("common", new CommonOptions());
      command.getCommandSpec().usageMessage().abbreviateSynopsis(true);
      root.addSubcommand(name, command);
    }
    return parseAsUsual(root).setUsageHelpWidth(HELP_WIDTH).setUsageHelpLongOptionsMaxWidth(30);
  }

  /**
   * An argument that starts with @ is a file name or a network ID, not a file of arguments. Quotes
   * mean nothing, or picocli would print a password that has an odd number of them.
   */
  @SuppressWarnings("deprecation")
  public static CommandLine parseAsUsual(CommandLine command) {
    return command
        .setExpandAtFiles(false)
        .setSplitQuotedStrings(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static Class<?> implementation(String name) {
    return switch (name) {
      case "demo" -> DemoCommand.class;
      case "run" -> RunCommand.class;
      case "publish" -> PublishCommand.class;
      case "set" -> SetCommand.class;
      case "push" -> PushCommand.class;
      case "tail" -> TailCommand.class;
      case "replay" -> ReplayCommand.class;
      case "solve" -> SolveCommand.class;
      case "verify" -> VerifyCommand.class;
      default -> throw new IllegalArgumentException("no command is named " + name);
    };
  }

  @Command(
      name = "backbone",
      description = "Turns snapshots of networks into small, certified dominating sets.",
      synopsisSubcommandLabel = "COMMAND",
      commandListHeading = "%nCommands:%n",
      footer = {
        "",
        "Examples:",
        "  backbone demo                    see it work, with nothing else to install",
        "  backbone solve mesh.json         solve a file, without Kafka",
        "  backbone publish --help          the options of one command"
      })
  static final class Root {
    @Option(
        names = {"-h", "--help"},
        usageHelp = true,
        description = "Show this help.")
    boolean help;

    @Option(
        names = {"-V", "--version"},
        versionHelp = true,
        description = "Show the version.")
    boolean version;
  }
}
