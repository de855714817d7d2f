package io.backbone.internal.monitor.page;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.history.Moment;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.http.Request;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** Finds the result that a request means: the latest, that at a time, or that of a snapshot. */
final class Past {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** Few may wait for the index, so that threads are left to answer the probes. */
  private static final int MOST_WAITING = 8;

  private final Topics topics;
  private final Directory directory;
  private final Indexer indexer;
  private final Semaphore places = new Semaphore(MOST_WAITING);

  Past(Topics topics, Directory directory, Indexer indexer) {
    this.topics = topics;
    this.directory = directory;
    this.indexer = indexer;
  }

  long unindexed() {
    return indexer.unindexed();
  }

  ResultAddress find(Request request) {
    String id = request.required("id");
    int step = request.choice("step", "0", Map.of("-1", -1, "0", 0, "1", 1));
    long time = request.millis("at", Long.MAX_VALUE);
    Place snapshot = request.has("snapshot") ? Place.parse(request.required("snapshot")) : null;
    if (snapshot != null && request.has("at")) {
      throw InputException.impossible("give at or snapshot, not both");
    }
    if (snapshot == null && time == Long.MAX_VALUE && step == 0) {
      return latest(id).orElseThrow(() -> directory.whyNoResult(id));
    }
    HistoryIndex index = index(id);
    Moment moment =
        snapshot == null
            ? inForce(index, id, time)
            : index
                .of(id, snapshot)
                .orElseThrow(() -> new NoAnswerException(404, "this snapshot has no result here"));
    if (step != 0) {
      String none = "there is no " + (step > 0 ? "later" : "earlier") + " result";
      moment = index.next(id, moment, step > 0).orElseThrow(() -> new NoAnswerException(404, none));
    }
    return address(index, id, moment);
  }

  /** The index, once it has all of this network. */
  HistoryIndex index(String id) {
    boolean mayWait = places.tryAcquire();
    try {
      return indexer.whole(partitions(id), mayWait ? PATIENCE : Duration.ZERO);
    } finally {
      places.release(mayWait ? 1 : 0);
    }
  }

  private List<TopicPartition> partitions(String id) {
    return latest(id).filter(last -> last.set() != null).stream()
        .flatMap(last -> Stream.of(last.certification(), Objects.requireNonNull(last.set())))
        .map(at -> new TopicPartition(at.topic(), at.partition()))
        .toList();
  }

  private Optional<ResultAddress> latest(String id) {
    return directory.find(id).map(ResultAddress::of);
  }

  private Moment inForce(HistoryIndex index, String id, long time) {
    Moment moment = index.at(id, time).orElse(null);
    if (moment == null) {
      Moment first = index.first(id).orElseThrow(() -> directory.whyNoResult(id));
      throw new NoAnswerException(
          404, "the network's history begins later, at " + Api.time(first.timeMillis()));
    } else if (moment.isRetirement()) {
      throw new NoAnswerException(
          404, "the network was retired at " + Api.time(moment.timeMillis()));
    }
    return moment;
  }

  private ResultAddress address(HistoryIndex index, String id, Moment moment) {
    Position set = index.set(id, moment.snapshot()).map(at -> at.in(topics.sets())).orElse(null);
    if (set == null && moment.kind() == Moment.Kind.PUBLISHED) {
      // The two topics are not read in step, so the very newest result may lack its set yet.
      return latest(id)
          .filter(last -> last.certification().offset() <= moment.certification().offset())
          .orElseThrow(NoAnswerException::gone);
    }
    return new ResultAddress(
        id,
        moment.certification().in(topics.certifications()),
        set,
        moment.snapshot(),
        moment.seenMillis());
  }
}
