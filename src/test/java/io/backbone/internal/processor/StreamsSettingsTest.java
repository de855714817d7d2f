package io.backbone.internal.processor;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.engine.Engine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.StreamPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class StreamsSettingsTest {
  @Test
  void theManualGivesTheStallTimeoutOfEachEffort() throws IOException {
    String manual = Files.readString(Path.of("docs/operations.md"));
    for (EffortLevel effort : EffortLevel.values()) {
      Settings settings = Settings.DEFAULT.with(Option.EFFORT, effort);
      Duration timeout = new StreamsSettings(config(settings, Map.of())).stallTimeout();
      assertThat(timeout.toMillis())
          .isGreaterThan(
              Engine.worstCaseMillis(settings, Limits.STREAM.maxNodes(), Limits.STREAM.maxLinks()));
      String words =
          "%d s at `%s`".formatted(timeout.toSeconds(), effort.name().toLowerCase(Locale.ROOT));
      assertThat(manual.contains(words)).as(words).isTrue();
    }
  }

  @Test
  void theOperatorsSettingsWinWithOrWithoutAPrefix() {
    StreamsSettings settings =
        new StreamsSettings(
            config(
                Map.of(
                    "consumer.fetch.max.wait.ms", "7",
                    "transaction.timeout.ms", "2000",
                    "session.timeout.ms", "6000",
                    "producer.max.request.size", "500000")));
    StreamsConfig streams = new StreamsConfig(settings.toProperties(Path.of("state")));
    assertThat(streams.getMainConsumerConfigs("group", "client", 1))
        .containsEntry("fetch.max.wait.ms", "7")
        .containsEntry("session.timeout.ms", "6000")
        .containsEntry("isolation.level", "read_committed");
    assertThat(streams.getProducerConfigs("client")).containsEntry("transaction.timeout.ms", 2000);
    assertThat(settings.producerLimit()).isEqualTo(500_000);
  }

  @Test
  void aRebalanceThatMeetsNewPartitionsFirstIsKnownForWhatItIs() {
    StreamsException theirs =
        new StreamsException(
            "Existing internal topic app-networks-changelog has invalid partitions: expected: 4; actual: 3.");

    assertThat(PartitionsAddedException.caused(new StreamsException(theirs))).isTrue();
  }

  @Test
  void aThreadIsReplacedThroughAnOutageButNotThroughAFaultThatRepeats() {
    Recovery recovery = new Recovery(config(Map.of()));
    for (int i = 0; i < 100; i++) {
      assertThat(recovery.judge(new StreamsException(new TimeoutException()), i)).isNull();
    }
    RuntimeException fault = new StreamsException(new IllegalStateException("disk full"));
    for (int hour = 0; hour < 100; hour++) {
      assertThat(recovery.judge(fault, Duration.ofHours(hour).toNanos())).isNull();
    }
    for (int i = 0; i < 3; i++) {
      assertThat(recovery.judge(fault, Duration.ofHours(99).toNanos())).isNull();
    }
    assertThat(recovery.judge(fault, Duration.ofHours(99).toNanos()))
        .hasMessageContaining("disk full");
  }

  private static ProcessorConfig config(Map<String, Object> kafka) {
    return config(Settings.DEFAULT, kafka);
  }

  private static ProcessorConfig config(Settings settings, Map<String, Object> kafka) {
    Map<String, Object> all = new HashMap<>(kafka);
    all.put("bootstrap.servers", "127.0.0.1:1");
    return new ProcessorConfig(
        "app",
        Topics.DEFAULT,
        TopicLayout.DEFAULT,
        new StreamPolicy(settings, Limits.STREAM, Duration.ZERO, 1 << 20),
        all,
        Path.of("s"),
        1,
        1,
        1,
        null);
  }
}
