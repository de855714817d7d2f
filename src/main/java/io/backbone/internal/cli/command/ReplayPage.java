package io.backbone.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.cli.console.OutputFiles;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Timelines;
import io.backbone.internal.replay.summary.SummaryHtml;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file of {@code replay --html}, and the points that are gathered for its charts. */
final class ReplayPage implements AutoCloseable {
  private final Path file;
  private final Timelines timelines;

  /** Refuses a file that cannot be written now, and not after hours of solving. */
  ReplayPage(Path file, Path workDir, int trials) {
    OutputFiles.requireWritable(file);
    this.file = file;
    this.timelines = new Timelines(workDir, trials);
  }

  Timelines timelines() {
    return timelines;
  }

  void write(Summary summary, boolean complete) {
    try (Writer out = Files.newBufferedWriter(file, UTF_8)) {
      SummaryHtml.write(summary, timelines, complete, out);
    } catch (IOException e) {
      throw new CommandFailure("cannot write all of " + file + ": " + e.getMessage());
    }
  }

  @Override
  public void close() {
    timelines.close();
  }
}
