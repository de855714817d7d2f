package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.EndpointException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One try to deliver one record. It runs on a thread of its own, and may be broken off. */
final class Attempt {
  final Lane lane;
  final ConsumerRecord<byte[], byte[]> record;
  final long startedAt;

  /** Of its lane, in a row, before this try. */
  final int failures;

  private @Nullable Thread thread;
  private boolean brokenOff;
  private @Nullable EndpointException failure;

  Attempt(Lane lane, ConsumerRecord<byte[], byte[]> record, long startedAt) {
    this.lane = lane;
    this.record = record;
    this.startedAt = startedAt;
    this.failures = lane.failures();
  }

  void run(Target target, Delivery delivery) {
    try {
      begin();
      target.deliver(delivery);
      end(null);
    } catch (InterruptedException e) {
      end(new EndpointException("it had not answered when others needed its turn"));
    } catch (EndpointException | RuntimeException | OutOfMemoryError e) {
      end(EndpointException.of(e));
    }
  }

  synchronized void breakOff() {
    brokenOff = true;
    if (thread != null) {
      thread.interrupt();
    }
  }

  synchronized boolean isBrokenOff() {
    return brokenOff;
  }

  /** Once it has run: null if the target took the delivery. */
  synchronized @Nullable EndpointException failure() {
    return failure;
  }

  private synchronized void begin() throws InterruptedException {
    if (brokenOff) {
      throw new InterruptedException();
    }
    thread = Thread.currentThread();
  }

  private synchronized void end(@Nullable EndpointException outcome) {
    failure = outcome;
    thread = null;
  }
}
