package io.backbone.internal.delivery;

import io.backbone.internal.record.OutputDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Fetches again the records that lanes had no room for, with a consumer of its own, so that new
 * results do not wait for it. One pass over a partition serves all the lanes that it comes by.
 */
final class Rereader {
  /** The pass goes on until each of the hungry has a record. */
  private record Pass(
      TopicPartition partition, Backlog backlog, List<Lane> served, List<Lane> hungry) {}

  private final Consumer<byte[], byte[]> consumer;
  private @Nullable Pass pass;

  Rereader(Consumer<byte[], byte[]> consumer) {
    this.consumer = consumer;
  }

  boolean isReading() {
    return pass != null;
  }

  /** Begins a pass if a lane is hungry, over the partition of the first. */
  void begin(Collection<Lane> owing, Function<TopicPartition, Backlog> backlogs, long now) {
    List<Lane> hungry = new ArrayList<>();
    for (Lane lane : owing) {
      if (lane.isHungry(now)
          && (hungry.isEmpty() || hungry.get(0).partition.equals(lane.partition))) {
        hungry.add(lane);
      }
    }
    if (hungry.isEmpty()) {
      return;
    }
    TopicPartition partition = hungry.get(0).partition;
    long from = hungry.stream().min(Comparator.comparingLong(Lane::readTo)).orElseThrow().readTo();
    List<Lane> served = new ArrayList<>();
    for (Lane lane : owing) {
      if (lane.partition.equals(partition) && lane.joinPass(from)) {
        served.add(lane);
      }
    }
    consumer.assign(List.of(partition));
    consumer.resume(List.of(partition));
    consumer.seek(partition, from);
    pass = new Pass(partition, backlogs.apply(partition), served, hungry);
  }

  /** Reads one batch of the pass, and returns the lanes whose records have left the topic. */
  List<Lane> read(Duration longest, long now) {
    Pass current = pass;
    if (current == null) {
      return List.of();
    }
    long frontier = current.backlog().frontier();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(longest)) {
      String network = OutputDecoder.networkId(record);
      Lane lane = network == null ? null : current.backlog().lane(network);
      if (lane != null && record.offset() < frontier) {
        lane.reread(record, now);
      }
    }
    long position = consumer.position(current.partition());
    current.hungry().removeIf(lane -> !lane.isInPass() || !lane.isHungry(now));
    return position >= frontier || current.hungry().isEmpty() ? end(position) : List.of();
  }

  /** Breaks off the pass, if there is one. */
  void stop() {
    end(0);
  }

  private List<Lane> end(long reached) {
    List<Lane> bereft = new ArrayList<>();
    if (pass != null) {
      for (Lane lane : pass.served()) {
        if (lane.leavePass(reached)) {
          bereft.add(lane);
        }
      }
      consumer.pause(List.of(pass.partition()));
      pass = null;
    }
    return bereft;
  }
}
