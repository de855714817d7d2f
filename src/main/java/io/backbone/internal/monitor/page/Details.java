package io.backbone.internal.monitor.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.export.DrawingJson;
import io.backbone.internal.export.Export;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.SetAnswer;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * A whole result with its graph, read from Kafka when someone asks. One is read at a time and few
 * may wait, so viewers can take neither the heap nor the threads that answer the probes.
 */
final class Details implements AutoCloseable {
  /**
   * What was read.
   *
   * @param marked the result on the very network that was solved, unless that cannot be had
   * @param whyNoGraph a sentence, if it cannot
   */
  record Found(
      SolveResult result, Position source, Export.@Nullable Marked marked, String whyNoGraph) {
    Export.Marked requireGraph() {
      if (marked == null) {
        throw new NoAnswerException(410, whyNoGraph);
      }
      return marked;
    }
  }

  private record Question(ResultAddress address, String view) {}

  private static final int MOST_WAITING = 8;
  private static final long CACHE_BYTES = 16 << 20;
  private static final int ENTRY_BYTES = 512;
  private static final String UNREADABLE =
      "This instance's limits or rights do not let it read the snapshot.";

  private final OutputAccess outputs;
  private final SnapshotDecoder snapshots;
  private final Semaphore places = new Semaphore(MOST_WAITING);
  private final Cache<Question, Response> answers =
      weighed().expireAfterAccess(Duration.ofSeconds(30)).build();

  /** Answers that lack what may yet be read. Asking for them does not keep them. */
  private final Cache<Question, Response> setbacks =
      weighed().expireAfterWrite(Duration.ofSeconds(3)).build();

  private @Nullable RecordFetcher fetcher;

  Details(OutputAccess outputs, SnapshotDecoder snapshots) {
    this.outputs = outputs;
    this.snapshots = snapshots;
  }

  /** An answer about a result. It is remembered for a while under the name of its view. */
  Response answer(ResultAddress address, String view, Function<Found, Response> render) {
    Question question = new Question(address, view);
    return known(question).orElseGet(() -> inTurn(() -> answerOnce(question, render)));
  }

  /** A snapshot of any size, unless it is gone or cannot be read. */
  Optional<NetworkGraph> snapshot(String id, Place place) {
    Position source = place.in(outputs.topics().snapshots());
    return inTurn(
        () -> {
          try {
            return Optional.ofNullable(fetch(List.of(source), id).get(source))
                .map(
                    one -> snapshots.decode(one.topic(), id, one.value(), one.headers()).network());
          } catch (RefusedException | TopicAuthorizationException e) {
            return Optional.empty();
          }
        });
  }

  /** The settings that a deferral states, in its record at this place. */
  StoredSettings deferred(String id, Position at) {
    ConsumerRecord<byte[], byte[]> record = inTurn(() -> fetch(List.of(at), id).get(at));
    SetAnswer answer = record == null ? null : OutputEvent.Rejected.of(record.headers()).answer();
    if (answer == null) {
      throw NoAnswerException.gone();
    }
    return StoredSettings.parse(answer.stored());
  }

  @Override
  public synchronized void close() {
    if (fetcher != null) {
      fetcher.close();
    }
  }

  private static Caffeine<Question, Response> weighed() {
    return Caffeine.newBuilder()
        .maximumWeight(CACHE_BYTES)
        .weigher(
            (Question question, Response response) ->
                ENTRY_BYTES + question.view().length() + response.body().length);
  }

  private Optional<Response> known(Question question) {
    return Optional.ofNullable(answers.getIfPresent(question))
        .or(() -> Optional.ofNullable(setbacks.getIfPresent(question)));
  }

  private <T> T inTurn(Supplier<T> reading) {
    if (!places.tryAcquire()) {
      throw new NoAnswerException(503, "too many networks are being read at once; try again");
    }
    try {
      synchronized (this) {
        return reading.get();
      }
    } finally {
      places.release();
    }
  }

  private Response answerOnce(Question question, Function<Found, Response> render) {
    Response response = known(question).orElse(null);
    if (response == null) {
      boolean lasting = false;
      try {
        Found found = read(question.address());
        response = render.apply(found);
        lasting = found.marked() != null || found.whyNoGraph().equals(DrawingJson.TOO_LARGE);
      } catch (NoAnswerException e) {
        response = e.response();
      }
      (lasting ? answers : setbacks).put(question, response);
    }
    return response;
  }

  private Found read(ResultAddress address) {
    List<Position> positions = new ArrayList<>(List.of(address.certification()));
    if (address.set() != null) {
      positions.add(address.set());
    }
    Map<Position, ConsumerRecord<byte[], byte[]>> records = fetch(positions, address.networkId());
    if (!(decode(records.get(address.certification())) instanceof OutputEvent.OfCertification of)) {
      throw NoAnswerException.gone();
    }
    DominatingSet set = null;
    if (!of.certification().getWithheld()) {
      if (!(decode(records.get(address.set())) instanceof OutputEvent.OfSet published)
          || !published.set().getSource().equals(of.certification().getSource())) {
        throw NoAnswerException.gone();
      }
      set = published.set();
    }
    return withGraph(AvroMapping.toResult(set, of.certification()), of.source(), address);
  }

  private Found withGraph(SolveResult result, Position source, ResultAddress address) {
    if (!DrawingJson.canDraw(result.nodeCount(), result.linkCount())) {
      return new Found(result, source, null, DrawingJson.TOO_LARGE);
    }
    try {
      ConsumerRecord<byte[], byte[]> record =
          fetch(List.of(source), address.networkId()).get(source);
      if (record == null || SetRecord.isKept(InputRecord.of(record))) {
        return new Found(result, source, null, "The snapshot is no longer in the input topic.");
      }
      NetworkGraph network =
          snapshots
              .decodeFor(
                  result, record.topic(), address.networkId(), record.value(), record.headers())
              .network();
      Export.Marked marked = new Export.Marked(network, result);
      return marked.isWhatWasSolved()
          ? new Found(result, source, marked, "")
          : new Found(result, source, null, DrawingJson.OTHER_GRAPH);
    } catch (RefusedException | TopicAuthorizationException e) {
      return new Found(result, source, null, UNREADABLE);
    }
  }

  private @Nullable OutputEvent decode(@Nullable ConsumerRecord<byte[], byte[]> record) {
    return record == null ? null : outputs.decode(record);
  }

  /** After a topic was made anew, another network's record may lie at a position. */
  private Map<Position, ConsumerRecord<byte[], byte[]>> fetch(List<Position> positions, String id) {
    if (fetcher == null) {
      fetcher = new RecordFetcher(outputs.pointConsumer());
    }
    Map<Position, ConsumerRecord<byte[], byte[]>> records = fetcher.fetch(positions);
    records
        .values()
        .removeIf(record -> record.value() == null || !id.equals(OutputDecoder.networkId(record)));
    return records;
  }
}
