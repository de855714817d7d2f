package io.backbone.internal.monitor.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class RecentRejectionsTest {
  private final RecentRejections rejections = new RecentRejections();
  private long offset;

  @Test
  void aFloodFromOneNetworkOrFromManyBuriesNoOtherReason() {
    add("typo", "malformed-json");
    for (int i = 0; i < 1_000; i++) {
      add("site-" + i, "stale");
      add("history", "stale");
    }

    assertThat(rejections.groups(any -> true).subList(0, 3))
        .map(group -> group.latest().networkId() + " " + group.count())
        .containsExactly("history 1000", "typo 1", "site-999 1");
    assertThat(rejections.groups(any -> true)).hasSize(51);
    assertThat(rejections.hasOverflowed()).isTrue();
    assertThat(rejections.countsByReason())
        .isEqualTo(Map.of("stale", 2_000L, "malformed-json", 1L));
  }

  private void add(String network, String reason) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>("rejected", 0, offset++, network.getBytes(UTF_8), null);
    record.headers().add("backbone.reason", reason.getBytes(UTF_8));
    rejections.add(record);
  }
}
