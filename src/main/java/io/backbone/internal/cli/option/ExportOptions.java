package io.backbone.internal.cli.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.export.Export;
import io.backbone.internal.graph.Network;
import io.backbone.internal.result.Result;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that {@code solve} writes at its end, each with the last snapshot of every network. */
public final class ExportOptions {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Draw each network's last backbone in one self-contained HTML file.")
  private @Nullable Path html;

  @Option(
      names = "--graphml",
      paramLabel = "FILE",
      description = "Write each network's last graph, with its backbone marked, as GraphML.")
  private @Nullable Path graphMl;

  @Option(names = "--netjson", paramLabel = "FILE", description = "The same as NetJSON.")
  private @Nullable Path netJson;

  private final Map<String, Export.Marked> latest = new LinkedHashMap<>();

  public Collection<Path> files() {
    return targets().values();
  }

  /** Keeps the network for the end, if any file is to be written. */
  public void add(Network network, Result result, String file) {
    if (!targets().isEmpty()) {
      latest.put(result.networkId(), new Export.Marked(network, result, file));
    }
  }

  public void write() throws IOException {
    if (latest.isEmpty()) {
      return;
    }

    for (Map.Entry<Export, Path> target : targets().entrySet()) {
      try (Writer out =
          new BufferedWriter(
              new OutputStreamWriter(Files.newOutputStream(target.getValue()), UTF_8))) {
        target.getKey().write(List.copyOf(latest.values()), out);
      }
    }
  }

  private Map<Export, Path> targets() {
    Map<Export, Path> targets = new EnumMap<>(Export.class);
    if (html != null) {
      targets.put(Export.HTML, html);
    }
    if (graphMl != null) {
      targets.put(Export.GRAPHML, graphMl);
    }
    if (netJson != null) {
      targets.put(Export.NETJSON, netJson);
    }
    return targets;
  }
}
