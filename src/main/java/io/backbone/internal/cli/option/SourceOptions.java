package io.backbone.internal.cli.option;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.read.neighbour.ChannelKey;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import io.backbone.internal.source.LiveOptions;
import io.backbone.internal.source.SourceSettings;
import io.backbone.internal.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How snapshots are fetched from sources. */
public final class SourceOptions {
  private static final int MOST_BYTES = 1 << 30;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--every",
      paramLabel = "SPAN",
      description =
          "The time between polls of a URL, and between the messages of --ask. Default: 60s, but"
              + " publish fetches a URL only once.")
  private @Nullable String every;

  @Option(
      names = "--sources",
      paramLabel = "FILE",
      description =
          "A file of sources to follow, one a line, each with any options of its own after it. A"
              + " line that starts with # is a comment.")
  private @Nullable Path list;

  @Option(
      names = "--ask",
      paramLabel = "TOPIC=PAYLOAD",
      description =
          "A message to send to each MQTT source's broker, which makes a gateway send its map.")
  private @Nullable String ask;

  @Option(
      names = "--channel-key",
      paramLabel = "KEY",
      description =
          "The key of a Meshtastic channel, in Base64. The default channel's is always tried."
              + " Repeatable.")
  private List<String> channelKeys = new ArrayList<>();

  @Option(
      names = "--fetch",
      paramLabel = "KEY=VALUE",
      description =
          "How to log in to sources: username, password, token, header.NAME or an ssl.* setting."
              + " Repeatable.")
  private Map<String, String> access = new LinkedHashMap<>();

  @Option(
      names = "--fetch-timeout",
      paramLabel = "SPAN",
      description =
          "How long one download, a broker's answer or the first answer to --ask may take (default:"
              + " ${DEFAULT-VALUE}).")
  private String timeout = "30s";

  @Option(
      names = "--max-source-bytes",
      paramLabel = "N",
      description = "Bytes of one document from a source, unpacked (default: ${DEFAULT-VALUE}).")
  private int maxBytes = Limits.STREAM.maxBytes();

  @Option(
      names = "--source-state",
      paramLabel = "FOLDER",
      description =
          "Where sources note what they have published. Default: sources in the --data-dir, or for"
              + " publish ~/.local/state/backbone.")
  private @Nullable Path state;

  /** Whether {@code --every} was given. */
  public boolean polls() {
    return every != null;
  }

  /** The sources that {@code --sources} lists. */
  public List<String> listed() {
    if (list == null) {
      return List.of();
    }
    try (Source text = new Source(Files.newInputStream(list), list.toString(), null, new Notes())) {
      List<String> lines = new ArrayList<>();
      text.forEachLine(line -> lines.add(line.strip()));
      return lines.stream().filter(line -> !line.isEmpty() && !line.startsWith("#")).toList();
    } catch (IOException e) {
      throw Inputs.explain(e, String.valueOf(list));
    }
  }

  public Path state(Path usual) {
    return Objects.requireNonNullElse(state, usual);
  }

  /**
   * Gives each source the command's options, under those that follow its address or folder.
   *
   * @param limits bound what is read, beside the input options' own
   */
  public List<Sources.Given> sources(
      List<String> texts, InputOptions input, Overrides overrides, Limits limits) {
    SourceSettings common = settings(input, overrides, limits);
    List<Sources.Given> sources = new ArrayList<>();
    for (String text : texts) {
      OwnOptions own = OwnOptions.in(text, command);
      sources.add(
          own == null
              ? new Sources.Given(text, common)
              : new Sources.Given(own.source(), own.settings(overrides, limits)));
    }
    return sources;
  }

  /** Whether the command, or this source itself, has {@code --every}. */
  public boolean polls(String text) {
    OwnOptions own = OwnOptions.in(text, command);
    return own == null ? polls() : own.polls();
  }

  SourceSettings settings(InputOptions input, Overrides overrides, Limits limits) {
    return new SourceSettings(
        new LiveOptions(() -> input.options().bounded(limits), input.nodesFile()),
        overrides,
        new Access("--fetch", access, Values.span("--fetch-timeout", timeout)),
        Values.span("--every", Objects.requireNonNullElse(every, "60s")),
        ask == null ? null : question(ask),
        Values.within("max-source-bytes", maxBytes, MOST_BYTES),
        channelKeys.stream().map(ChannelKey::parse).toList());
  }

  public static Sources.Cluster cluster(ClusterOptions cluster, Topics topics) {
    return new Sources.Cluster(
        topics,
        cluster.producerSettings(),
        cluster.consumerSettings(),
        cluster.adminSettings(),
        cluster.serdes());
  }

  private static SourceSettings.Question question(String text) {
    String[] parts = text.split("=", 2);
    if (parts.length < 2) {
      throw InputException.impossible(
          "--ask takes TOPIC=PAYLOAD, such as zigbee2mqtt/bridge/request/networkmap=raw");
    }
    return new SourceSettings.Question(MqttTopics.checkedTopic(parts[0]), parts[1]);
  }
}
