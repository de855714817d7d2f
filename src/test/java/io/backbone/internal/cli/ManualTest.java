package io.backbone.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backbone.internal.cli.command.Commands;
import io.backbone.internal.fixture.ChildJvm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Runs the manual's examples, which is what holds the code to the names that users were shown. */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");
  private static final Pattern CALL = Pattern.compile("\\./backbone ([a-z]+)([^|#\n]*)");
  private static final Pattern FLAG = Pattern.compile("(?<= )--[a-z-]+");
  private static final Pattern LINK = Pattern.compile("]\\(([^:#)]*)(?:#([^)]*))?\\)");
  private static final Pattern NAME = Pattern.compile("`\\.?([\\w.]+)`");

  /** A block of code, with the block of output that follows it, if one does. */
  private record Example(Path page, String language, String code, String output) {
    boolean needsNoKafka() {
      List<String> commands = CALL.matcher(code).results().map(call -> call.group(1)).toList();
      return !commands.isEmpty() && Set.of("solve", "verify").containsAll(commands);
    }
  }

  @TempDir Path folder;

  /** All run in one folder, in the order of the pages' names, so they may use earlier files. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void commandsThatNeedNoKafkaPrintWhatTheManualSays() throws Exception {
    ProcessBuilder shell = ChildJvm.backbone();
    String java =
        shell.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    Path launcher = folder.resolve("backbone");
    Files.writeString(launcher, "#!/bin/sh\nexec " + absolute(java) + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(folder.resolve("src"), Path.of("src").toAbsolutePath());
    Files.writeString(folder.resolve("large.gr"), "p ds 2 1\n1 2\n");
    Path errors = folder.resolve("stderr");
    shell.directory(folder.toFile()).redirectError(errors.toFile());

    List<Example> examples = examples("sh").filter(Example::needsNoKafka).toList();
    assertThat(examples).anyMatch(example -> !example.output().isEmpty());
    for (Example example : examples) {
      Process process = shell.command("bash", "-eo", "pipefail", "-c", example.code()).start();
      process.getOutputStream().close();
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as("%s%n%s", example, Files.readString(errors)).isZero();
      if (!example.output().isEmpty()) {
        assertThat(printed).as("%s", example).isEqualTo(example.output());
      }
    }
  }

  @Test
  void everyCommandThatIsShownHasItsFlags() throws IOException {
    CommandLine all = Commands.all();
    for (Example example : Stream.concat(examples("sh"), examples("console")).toList()) {
      for (var call : CALL.matcher(example.code().replace("\\\n", " ")).results().toList()) {
        CommandLine command = all.getSubcommands().get(call.group(1));
        assertThat(command).as("%s in %s", call.group(), example.page()).isNotNull();
        assertThat(FLAG.matcher(call.group(2)).results().map(flag -> flag.group()))
            .as("%s in %s", call.group(), example.page())
            .isSubsetOf(command.getCommandSpec().optionsMap().keySet());
      }
    }
  }

  @Test
  void everySnapshotThatIsShownIsSolvedWithNothingIgnored() throws IOException {
    List<Example> snapshots =
        examples("json").filter(example -> example.code().contains("\"links\": [")).toList();
    assertThat(snapshots).isNotEmpty();
    for (Example example : snapshots) {
      Path file = Files.writeString(folder.resolve("shown.json"), example.code());
      Invocation solved = Invocation.of("solve", file.toString());
      assertThat(solved.status()).as("%s%n%s", example, solved.err()).isZero();
      assertThat(solved.err()).as("%s", example).doesNotContain("ignored");
    }
  }

  @Test
  void aResultHasExactlyTheFieldsThatTheManualLists() throws IOException {
    String tables =
        Files.readString(Path.of("docs/results.md")).split("## The result JSON|\n### ", -1)[1];
    Set<String> listed = new TreeSet<>();
    tables
        .lines()
        .filter(line -> line.startsWith("| `") && !line.contains("| from Kafka"))
        .flatMap(line -> NAME.matcher(line.split("\\|", -1)[1]).results())
        .forEach(name -> listed.addAll(List.of(name.group(1).split("\\.", -1))));

    Path file = Files.writeString(folder.resolve("pair.gr"), "p ds 2 1\n1 2\n");
    JsonNode result =
        Invocation.of("solve", "--format=json", "--baseline", "--explain", file.toString())
            .jsonLines()
            .get(0);
    Set<String> printed = new TreeSet<>();
    for (String part : List.of("", "/certification")) {
      result.at(part).fieldNames().forEachRemaining(printed::add);
    }
    for (String part : List.of("witness", "paper", "dp")) {
      result.at("/certification/" + part).fieldNames().forEachRemaining(printed::add);
    }
    printed.remove("certification");
    assertThat(printed).isEqualTo(listed);
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (var link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path file = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(file) || (link.group(2) != null && !hasAnchor(file, link.group(2)))) {
          broken.add(page + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static boolean hasAnchor(Path page, String anchor) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip())
        .anyMatch(heading -> heading.replace(' ', '-').equals(anchor));
  }

  /** {@code .ci/round-trip} runs them against a broker. */
  @Test
  void theJavaClientsCompile() {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString(),
                "docs/examples/Produce.java",
                "docs/examples/Consume.java");
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  /** The examples run in another folder, from which a relative class path would lead nowhere. */
  private static String absolute(String command) {
    String classPath = System.getProperty("java.class.path");
    return command.replace(
        classPath,
        Stream.of(classPath.split(":", -1))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(":")));
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("README.md"), Path.of("CHANGELOG.md")));
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      docs.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
    }
    return pages;
  }

  private static Stream<Example> examples(String language) throws IOException {
    List<Example> examples = new ArrayList<>();
    for (Path page : pages()) {
      String text = Files.readString(page).replace("\r\n", "\n");
      var blocks = BLOCK.matcher(text).results().toList();
      for (int i = 0; i < blocks.size(); i++) {
        boolean shown =
            i + 1 < blocks.size()
                && blocks.get(i + 1).group(1).equals("text")
                && text.substring(blocks.get(i).end(), blocks.get(i + 1).start()).isBlank();
        String output = shown ? blocks.get(i + 1).group(2) : "";
        examples.add(new Example(page, blocks.get(i).group(1), blocks.get(i).group(2), output));
      }
    }
    return examples.stream().filter(example -> example.language().equals(language));
  }
}
