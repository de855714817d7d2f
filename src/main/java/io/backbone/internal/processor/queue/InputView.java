package io.backbone.internal.processor.queue;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/** What an {@link Agenda} asks of its consumer and the broker. No call blocks. */
public interface InputView {
  Set<TopicPartition> assigned();

  /** The offset from which the next fetch goes on, or -1 while that is unknown. */
  long fetchedTo(TopicPartition partition);

  /** Where the committed records of these partitions end, at a moment after this call. */
  Map<TopicPartition, CompletableFuture<Long>> ends(Set<TopicPartition> partitions);
}
