package io.backbone.internal.cli.option;

import static io.backbone.internal.cli.option.Values.within;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.StreamPolicy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the input topic may bring. A replay needs the live values to reach the live results. */
public final class PolicyOptions {
  private static final int MOST_BYTES = 1 << 30;
  private static final int MOST_DEPTH = 200;
  private static final int MOST_ID_LENGTH = 4096;

  @Option(
      names = "--max-bytes",
      paramLabel = "N",
      description = "Bytes of one snapshot (default: ${DEFAULT-VALUE}).")
  private int maxBytes = Limits.STREAM.maxBytes();

  @Option(
      names = "--max-nodes",
      paramLabel = "N",
      description = "Nodes of one snapshot (default: ${DEFAULT-VALUE}).")
  private int maxNodes = Limits.STREAM.maxNodes();

  @Option(
      names = "--max-links",
      paramLabel = "N",
      description = "Links of one snapshot, repeats included (default: ${DEFAULT-VALUE}).")
  private int maxLinks = Limits.STREAM.maxLinks();

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      description = "Nesting of JSON and Avro values (default: ${DEFAULT-VALUE}).")
  private int maxDepth = Limits.STREAM.maxDepth();

  @Option(
      names = "--max-id-length",
      paramLabel = "N",
      description = "Characters of an ID or a name (default: ${DEFAULT-VALUE}).")
  private int maxIdLength = Limits.STREAM.maxIdLength();

  @Option(
      names = "--max-record-bytes",
      paramLabel = "N",
      description =
          "Bytes of one output or state record. A topic's lower max.message.bytes wins"
              + " (default: 1 MiB more than --max-bytes, or than its default if that is larger).")
  private @Nullable Integer maxRecordBytes;

  @Option(
      names = "--max-clock-skew",
      paramLabel = "SPAN",
      description =
          "How far a snapshot may be dated ahead of its record's timestamp (default: 1h).")
  private @Nullable String maxClockSkew;

  public StreamPolicy policy(Settings settings) {
    Limits limits =
        new Limits(
            within("max-bytes", maxBytes, MOST_BYTES),
            within("max-nodes", maxNodes, Limits.LOCAL.maxNodes()),
            within("max-links", maxLinks, Limits.LOCAL.maxLinks()),
            within("max-depth", maxDepth, MOST_DEPTH),
            within("max-id-length", maxIdLength, MOST_ID_LENGTH));
    return new StreamPolicy(
        settings,
        limits,
        maxClockSkew == null
            ? StreamPolicy.DEFAULT.maxClockSkew()
            : Values.span("--max-clock-skew", maxClockSkew),
        maxRecordBytes == null
            ? StreamPolicy.DEFAULT.maxRecordBytes()
                + Math.max(0, maxBytes - Limits.STREAM.maxBytes())
            : within("max-record-bytes", maxRecordBytes, MOST_BYTES));
  }
}
