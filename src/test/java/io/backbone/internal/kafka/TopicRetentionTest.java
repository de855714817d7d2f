package io.backbone.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TopicRetentionTest {
  private static final Map<String, String> FOR_EVER =
      Map.of("retention.ms", "-1", "cleanup.policy", "delete");
  private static final Map<String, String> AN_HOUR =
      Map.of("retention.ms", "3600000", "cleanup.policy", "delete");

  @Test
  void aRetentionThatIsNotAppliedIsWarnedOfWithSettingsThatEndTheWarning() {
    for (boolean results : List.of(false, true)) {
      Duration asked = Duration.ofHours(2);
      assertThat(TopicRetention.warnings(FOR_EVER, asked, results))
          .singleElement()
          .asString()
          .contains("--topic-retention is not applied", "kafka-configs", "retention.ms=7200000");

      Map<String, String> changed = new HashMap<>(FOR_EVER);
      changed.putAll(TopicRetention.changes(FOR_EVER, asked, results));
      assertThat(changed).containsEntry("cleanup.policy", results ? "compact" : "delete");
      assertThat(TopicRetention.warnings(changed, asked, results)).isEmpty();
      assertThat(TopicRetention.changes(changed, null, results)).isEmpty();
      assertThat(TopicRetention.changes(changed, TopicLayout.FOR_EVER, results))
          .containsEntry("retention.ms", "-1");
    }
  }

  @Test
  void withoutTheOptionOnlyResultsThatWouldExpireNeedAChange() {
    assertThat(TopicRetention.changes(FOR_EVER, null, true)).isEmpty();
    assertThat(TopicRetention.changes(AN_HOUR, null, false)).isEmpty();
    assertThat(TopicRetention.changes(AN_HOUR, null, true))
        .containsEntry("cleanup.policy", "compact")
        .containsEntry("min.compaction.lag.ms", "3600000");
  }
}
