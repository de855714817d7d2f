package io.backbone.internal.delivery;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Gives the lanes that owe something their turns. Those that work go round and round; of those that
 * fail, the one that has failed least goes first.
 *
 * <p>A network's result goes out only after its last one is in the stored bookmark. So a crash can
 * repeat the last delivery of a network, but never an older one.
 */
final class Dispatcher {
  private final Attempts attempts;
  private final Function<ConsumerRecord<byte[], byte[]>, Optional<Delivery>> unpack;
  private final EndpointHealth health;
  private final LongSupplier clock;
  private final Set<Lane> working = new LinkedHashSet<>();
  private final Set<Lane> failing = new LinkedHashSet<>();
  private final Set<Lane> movedSinceStore = new HashSet<>();

  /** A record for which {@code unpack} gives nothing is passed over. */
  Dispatcher(
      Attempts attempts,
      Function<ConsumerRecord<byte[], byte[]>, Optional<Delivery>> unpack,
      EndpointHealth health,
      LongSupplier clock) {
    this.attempts = attempts;
    this.unpack = unpack;
    this.health = health;
    this.clock = clock;
  }

  List<Lane> owing() {
    List<Lane> all = new ArrayList<>(working);
    all.addAll(failing);
    return all;
  }

  /** Whether something is owed that has not failed yet. */
  boolean hasUntried() {
    return !working.isEmpty();
  }

  boolean isIdle() {
    return attempts.isEmpty();
  }

  /** To be called whenever a lane may have begun or ceased to owe. */
  void review(Lane lane) {
    if (!lane.owes()) {
      drop(lane);
    } else if (lane.failures() == 0) {
      working.add(lane);
    } else if (lane.skipToRetirement(clock.getAsLong())) {
      movedSinceStore.add(lane);
      health.warn(
          "%s is retired, so its results that the target refuses are dropped"
              .formatted(quote(lane.networkId)));
    }
  }

  /** The lane's partition has gone to another member. */
  void forget(Lane lane) {
    health.forget(lane.networkId);
    lane.discard();
    drop(lane);
  }

  private void drop(Lane lane) {
    working.remove(lane);
    failing.remove(lane);
    health.mended(lane.networkId);
  }

  void stored() {
    movedSinceStore.clear();
  }

  /** Starts what may start now, and says whether there was anything. */
  boolean dispatch(Runnable store) {
    long now = clock.getAsLong();
    attempts.age(now);
    boolean any = false;
    while (start(working.stream().filter(lane -> lane.isReady(now)).findFirst(), store)) {
      any = true;
    }
    while (start(
        failing.stream()
            .filter(lane -> lane.isReady(now))
            .min(Comparator.comparingInt(Lane::failures)),
        store)) {
      any = true;
    }
    return any;
  }

  /** Takes the outcomes of tries that have ended, waiting at most so long for the first. */
  void collect(Duration longest) throws InterruptedException {
    for (Attempt attempt : attempts.ended(longest)) {
      Lane lane = attempt.lane;
      EndpointException failure = attempt.failure();
      attempts.remove(attempt, clock.getAsLong());
      if (failure == null) {
        health.countMessage();
        health.succeeded();
        pass(lane);
      } else if (failure.isRefusal() && lane.isAbandoned()) {
        pass(lane);
      } else {
        lane.failed(attempt.record, failure, clock.getAsLong());
        working.remove(lane);
        failing.add(lane);
        health.failed(
            lane.networkId, failure.getMessage() + ", for the network " + quote(lane.networkId));
        review(lane);
      }
    }
  }

  /** Gives the tries that are under way so long to end, and then breaks them off. */
  void finish(Duration grace) throws InterruptedException {
    long end = System.nanoTime() + grace.toNanos();
    while (!attempts.isEmpty() && end - System.nanoTime() > 0) {
      collect(Duration.ofNanos(end - System.nanoTime()));
    }
    attempts.breakOffAll();
    while (!attempts.isEmpty()) {
      for (Attempt attempt : attempts.ended(Duration.ofSeconds(1))) {
        attempts.remove(attempt, clock.getAsLong());
        EndpointException failure = attempt.failure();
        if (failure == null) {
          pass(attempt.lane);
        } else {
          // It is not the target's fault, so its health does not hear of it.
          attempt.lane.failed(attempt.record, failure, clock.getAsLong());
          working.remove(attempt.lane);
          failing.add(attempt.lane);
        }
      }
    }
  }

  private boolean start(Optional<Lane> candidate, Runnable store) {
    if (candidate.isEmpty() || !attempts.admits(candidate.get())) {
      return false;
    }
    Lane lane = candidate.get();
    if (movedSinceStore.contains(lane)) {
      store.run();
    }
    ConsumerRecord<byte[], byte[]> record = lane.start();
    Optional<Delivery> delivery = unpack.apply(record);
    if (delivery.isEmpty()) {
      pass(lane);
    } else {
      attempts.start(new Attempt(lane, record, clock.getAsLong()), delivery.get());
    }
    return true;
  }

  /** The lane goes to the back of the round. */
  private void pass(Lane lane) {
    lane.passed();
    movedSinceStore.add(lane);
    drop(lane);
    review(lane);
  }
}
