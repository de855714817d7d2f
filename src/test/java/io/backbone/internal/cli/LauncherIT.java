package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** How the program starts: the launcher, with stand-ins for Maven and Java, and the real JVM. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  @TempDir Path folder;
  private Path project;
  private Path jar;
  private String javaOptions = "-Xmx1g \n -Dall=*";

  @BeforeEach
  void layOutProject() throws IOException {
    project = Files.createDirectories(folder.resolve("a project")).toRealPath();
    jar = project.resolve("target/backbone.jar");
    Files.createDirectories(project.resolve("src/main"));
    Files.createFile(project.resolve("pom.xml"));
    Files.copy(
        Path.of("backbone"), project.resolve("backbone"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.createDirectories(folder.resolve("bin"));
    Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../a project/backbone"));
    script("java", "printf '%s\\n' \"$$\" \"$PWD\" \"$@\"");
    script("mvn", "echo \"mvn $*\"; sleep 0.3; echo > target/backbone.jar; test ! -e broken");
  }

  @Test
  void buildsOnStderrThenBecomesJavaInTheCallersFolder() throws Exception {
    Process process = launch("publish", "two words", "*");
    Invocation run = finish(process);

    assertThat(run.err()).contains("-Dquick -Dmaven.test.skip package");
    assertThat(run.out().lines())
        .containsExactly(
            Long.toString(process.pid()),
            folder.toRealPath().toString(),
            "-XX:FreqInlineSize=100",
            "-XX:InlineSmallCode=1000",
            "-Xmx1g",
            "-Dall=*",
            "-cp",
            jar.toString(),
            "io.backbone.internal.cli.Main",
            "publish",
            "two words",
            "*");
  }

  @Test
  void solveArchivesItsClassesOnceForEachJar() throws Exception {
    Path dumps = folder.resolve("dumps");
    script(
        "java",
        "printf '%s\\n' \"$@\"; [ \"$1\" != -Xshare:dump ] || echo x | tee -a '"
            + dumps
            + "' > \"${3#*=}\"");
    Path archive = project.resolve("target/backbone.jsa");
    assertThat(finish(launch("solve")).out())
        .contains("-XX:SharedArchiveFile=" + archive)
        .doesNotContain("dump");
    finish(launch("solve"));
    assertThat(Files.readAllLines(dumps)).hasSize(1);

    Files.setLastModifiedTime(archive, FileTime.fromMillis(0));
    finish(launch("solve"));
    assertThat(Files.readAllLines(dumps)).hasSize(2);
  }

  @Test
  void solveRunsWhereNoArchiveCanBeMade() throws Exception {
    Invocation run = finish(launch("solve"));
    assertThat(run.status()).isZero();
    assertThat(run.out()).endsWith("solve\n").doesNotContain("SharedArchiveFile");
  }

  @Test
  void solveNamesACollectorOnlyIfTheUserDoesNot() throws Exception {
    assertThat(finish(launch("solve")).out()).containsOnlyOnce("GC\n");
    javaOptions = "-XX:+UseZGC";
    assertThat(finish(launch("solve")).out()).containsOnlyOnce("GC\n").contains(javaOptions);
  }

  @Test
  void buildsAgainOnlyAfterAChange() throws Exception {
    finish(launch());
    assertThat(finish(launch()).err()).isEmpty();

    Files.setLastModifiedTime(jar, FileTime.fromMillis(0));
    assertThat(finish(launch()).err()).contains("mvn");
  }

  @Test
  void severalAtOnceBuildOnce() throws Exception {
    StringBuilder log = new StringBuilder();
    for (Process process : List.of(launch(), launch(), launch())) {
      Invocation run = finish(process);
      assertThat(run.status()).isZero();
      log.append(run.err());
    }
    assertThat(log).containsOnlyOnce("mvn ");
  }

  @Test
  void theJarOfAFailedBuildIsNeverRun() throws Exception {
    Files.createFile(project.resolve("broken"));
    for (int twice = 0; twice < 2; twice++) {
      Invocation run = finish(launch());
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).contains("the build failed");
    }
  }

  @Test
  void solveLoadsNoKafkaClassAndPrintsUtf8InAnyLocale() throws IOException {
    Path graph = folder.resolve("graph.json");
    Files.writeString(graph, EndToEndSuite.snapshot("net", 0, "a 中", "中 b"));
    Path classes = folder.resolve("classes.log");
    Map<String, String> environment =
        Map.of(
            "LC_ALL",
            "C",
            "JAVA_TOOL_OPTIONS",
            "-Xlog:class+load:file=" + classes,
            "BACKBONE_EFFORT",
            "fast");

    try (CommandProcess solve =
        new CommandProcess(folder, environment, "solve", graph.toString())) {
      assertThat(solve.end().out()).contains("中");
    }

    assertThat(Files.readAllLines(classes))
        .anyMatch(line -> line.contains("SolveCommand"))
        .noneMatch(line -> line.matches(".*] (org\\.apache\\.(kafka|avro)|kafka|scala)\\..*"));
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.writeString(folder.resolve("bin/" + name), "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private Process launch(String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(folder.resolve("bin/link").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", folder.toString());
    builder.environment().put("JAVA_OPTS", javaOptions);
    return builder.start();
  }

  private static Invocation finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes());
    String err = new String(process.getErrorStream().readAllBytes());
    return new Invocation(process.waitFor(), out, err);
  }
}
