package io.backbone.internal.cli.option;

import io.backbone.internal.cli.console.InputLog;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.report.ViprCertificate;
import io.backbone.internal.result.SolveResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A proof for someone else's checker. */
public final class ViprOptions {
  private record Solved(NetworkGraph network, SolveResult result) {}

  @Option(
      names = "--vipr",
      paramLabel = "FILE",
      description = "Write the last snapshot's cuts and prices in VIPR's format, for its checker.")
  private @Nullable Path file;

  private @Nullable Solved last;
  private boolean severalNetworks;

  public List<Path> files() {
    return file == null ? List.of() : List.of(file);
  }

  public void add(NetworkGraph network, SolveResult result) {
    if (file != null) {
      severalNetworks |= last != null && !last.result().networkId().equals(result.networkId());
      last = new Solved(network, result);
    }
  }

  public void write(InputLog log) throws IOException {
    if (file == null || last == null) {
      return;
    }
    SolveResult result = last.result();
    if (!result.leftOut().isEmpty()) {
      throw InputException.impossible(
          "--vipr exports bounds on cost, and a set that max-members keeps from serving all nodes has none");
    }
    if (severalNetworks) {
      log.note(
          "a VIPR file holds one proof, so it has that of the last network, "
              + UserText.quote(result.networkId()));
    }
    ViprCertificate certificate = new ViprCertificate(last.network(), result);
    if (certificate.bound() < result.certification().lowerBound()) {
      log.note(
          "the VIPR file proves %s of the lower bound of %s, since it holds only prices and cuts"
              .formatted(
                  Numbers.readable(certificate.bound()),
                  Numbers.readable(result.certification().lowerBound())));
    }
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      certificate.write(out);
      if (out.checkError()) {
        throw new CommandFailure("cannot write " + UserText.quote(file.toString()));
      }
    }
  }
}
