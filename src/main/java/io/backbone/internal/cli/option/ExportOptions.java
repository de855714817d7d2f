package io.backbone.internal.cli.option;

import io.backbone.internal.export.Export;
import java.io.IOException;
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
  public void add(Export.Marked marked) {
    if (!targets().isEmpty()) {
      latest.put(marked.result().networkId(), marked);
    }
  }

  public void write() throws IOException {
    if (latest.isEmpty()) {
      return;
    }

    for (Map.Entry<Export, Path> target : targets().entrySet()) {
      target.getKey().write(List.copyOf(latest.values()), target.getValue());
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
