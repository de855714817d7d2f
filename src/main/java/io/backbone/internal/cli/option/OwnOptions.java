package io.backbone.internal.cli.option;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.source.Origin;
import io.backbone.internal.source.SourceSettings;
import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The options that follow one source, as in {@code URL --every 6h}, over those of its command. */
final class OwnOptions {
  private static final Pattern FIRST_OPTION = Pattern.compile("\\s+--[a-z]");
  private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*+\"|'[^']*+'|\\S)++");
  private static final List<String> FOR_THE_PROCESS = List.of("--sources", "--source-state");

  @Mixin private InputOptions input;
  @Mixin private SourceOptions fetching;
  private final String source;

  private OwnOptions(String source) {
    this.source = source;
  }

  /** Null if the text is a source and nothing else. */
  static @Nullable OwnOptions in(String text, CommandSpec command) {
    Matcher first = FIRST_OPTION.matcher(text);
    if (!first.find() || new File(text).exists()) {
      return null;
    }
    OwnOptions own = new OwnOptions(text.substring(0, first.start()));
    CommandLine parser =
        new CommandLine(own).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    ParseResult given = own.parse(parser, text.substring(first.start()));
    for (OptionSpec option : parser.getCommandSpec().options()) {
      if (!given.hasMatchedOption(option)) {
        option.setValue(
            Objects.requireNonNull(command.findOption(option.longestName())).getValue());
      } else if (FOR_THE_PROCESS.contains(option.longestName())) {
        throw own.refusal(option.longestName() + " is for the whole command");
      }
    }
    return own;
  }

  String source() {
    return source;
  }

  boolean polls() {
    return fetching.polls();
  }

  SourceSettings settings(Overrides overrides, Limits limits) {
    try {
      return fetching.settings(input, overrides, limits);
    } catch (InputException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private ParseResult parse(CommandLine parser, String options) {
    try {
      return parser.parseArgs(
          WORD.matcher(options)
              .results()
              .map(MatchResult::group)
              .map(word -> word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2"))
              .toArray(String[]::new));
    } catch (UnmatchedArgumentException e) {
      // What is no option may be the rest of a password.
      String word = e.getUnmatched().get(0).split("=", 2)[0];
      throw refusal(
          word.startsWith("--")
              ? word + " is no option of input or fetching"
              : "a value has a space in it, and needs quotes");
    } catch (ParameterException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private InputException refusal(String cause) {
    Origin origin = Origin.of(source);
    return InputException.impossible(
        "after the source " + (origin == null ? source : origin.address()) + ": " + cause);
  }
}
