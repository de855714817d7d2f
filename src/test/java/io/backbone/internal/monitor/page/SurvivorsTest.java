package io.backbone.internal.monitor.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.kafka.RangeReader;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurvivorsTest {
  private static final TopicPartition PARTITION = new TopicPartition("sets", 0);

  /** A letter is a record of that network, and a dash one that is gone. */
  @ParameterizedTest
  @CsvSource({"abab, ''", "--abab, 01", "-q---abab, 0234", "-a-b, 02"})
  void knowsWhatRetentionAndCompactionHaveTaken(String log, String gone) {
    MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");
    consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
    consumer.updateEndOffsets(Map.of(PARTITION, (long) log.length()));
    consumer.schedulePollTask(
        () -> {
          for (int offset = 0; offset < log.length(); offset++) {
            byte[] key = log.substring(offset, offset + 1).getBytes(UTF_8);
            if (key[0] != '-') {
              consumer.addRecord(new ConsumerRecord<>("sets", 0, offset, key, key));
            }
          }
        });

    Survivors left = new Survivors(new RangeReader(consumer), PARTITION, log.length());

    assertThat(LongStream.range(0, log.length() + 2).filter(left::lacks).toArray())
        .containsExactly(gone.chars().mapToLong(digit -> digit - '0').toArray());
  }
}
