package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.cli.command.Commands;
import io.backbone.internal.cli.option.SnapshotOptions;
import io.backbone.internal.cli.option.StoredOptions;
import io.backbone.internal.registry.RegistrySettings;
import java.io.IOException;
import java.lang.reflect.Member;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Holds docs/settings.md to the options that the commands really have. */
class SettingsPageTest {
  private static final Path PAGE = Path.of("docs/settings.md");
  private static final String UPDATE = "mvn test -Dquick -Dtest=SettingsPageTest -DupdateDocs";
  private static final String MARK =
      "<!-- The rest is written from the options by: " + UPDATE + " -->\n";

  /** The options of one class, and the commands that use it. */
  private record Group(Set<String> commands, Set<String> rows) {}

  @Test
  void theTablesOfOptionsAreCurrent() throws IOException {
    String page = Files.readString(PAGE).replace("\r\n", "\n");
    assertThat(page).contains(MARK);
    String current = page.substring(0, page.indexOf(MARK)) + MARK + tables();
    if (System.getProperty("updateDocs") != null) {
      Files.writeString(PAGE, current);
      page = current;
    }
    assertThat(page).as("%s is out of date; run: %s", PAGE, UPDATE).isEqualTo(current);
  }

  @Test
  void everyCommandAndRegistrySettingIsListed() throws IOException {
    String page = Files.readString(PAGE);
    Commands.NAMES.forEach(command -> assertThat(page).contains("\n| `" + command));
    RegistrySettings.names().forEach(name -> assertThat(page).contains("`" + name + "`"));
  }

  private static String tables() throws IOException {
    Map<String, Group> groups = new LinkedHashMap<>();
    for (CommandLine command : Commands.all().getSubcommands().values()) {
      List<String> solverFlags = new ArrayList<>();
      Group ofSolverFlags = null;
      for (OptionSpec option : command.getCommandSpec().options()) {
        if (!option.hidden()) {
          Class<?> declarer =
              option.userObject() instanceof Member member
                  ? member.getDeclaringClass()
                  : option.userObject().getClass();
          Group group =
              groups.computeIfAbsent(
                  heading(declarer, command),
                  name -> new Group(new LinkedHashSet<>(), new LinkedHashSet<>()));
          group.commands().add("`" + command.getCommandName() + "`");
          if (option.userObject() instanceof SnapshotOptions
              || option.userObject() instanceof StoredOptions) {
            solverFlags.add("`" + option.longestName() + "`");
            ofSolverFlags = group;
          } else {
            group.rows().add(row(option));
          }
        }
      }
      if (ofSolverFlags != null) {
        ofSolverFlags
            .rows()
            .add(
                "| %s | The solver's options, as above. |\n"
                    .formatted(String.join(", ", solverFlags)));
      }
    }
    Map<String, String> sections = new LinkedHashMap<>();
    groups.forEach(
        (heading, group) -> {
          String commands = String.join(", ", group.commands());
          String title =
              group.commands().size() == 1
                  ? "Only " + commands
                  : heading + "\n\nFor " + commands + ".";
          sections.merge(title, String.join("", group.rows()), String::concat);
        });
    return sections.entrySet().stream()
        .map(
            each ->
                "\n### %s\n\n| option | meaning |\n|---|---|\n%s"
                    .formatted(each.getKey(), each.getValue()))
        .collect(Collectors.joining());
  }

  /** A group's heading is the first clause of its class comment. */
  private static String heading(Class<?> declarer, CommandLine command) throws IOException {
    if (declarer.isInstance(command.getCommand())) {
      return command.getCommandName();
    }
    String source =
        Files.readString(Path.of("src/main/java", declarer.getName().replace('.', '/') + ".java"));
    Matcher comment =
        Pattern.compile("(?m)^/\\*\\*[\\s*]*(.+?)(, the same|[.:]\\s)", Pattern.DOTALL)
            .matcher(source);
    assertThat(comment.find()).as("the class comment of " + declarer).isTrue();
    return comment.group(1).replaceAll("\\s*\\n \\* ", " ").replaceAll("\\{@code (.*?)}", "`$1`");
  }

  private static String row(OptionSpec option) {
    String usage =
        option.longestName() + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    String meaning = String.join(" ", option.description());
    assertThat(meaning).as("the description of " + usage).isNotBlank();
    return "| `%s` | %s |\n".formatted(usage.replace("|", "\\|"), meaning.replace("|", "\\|"));
  }
}
