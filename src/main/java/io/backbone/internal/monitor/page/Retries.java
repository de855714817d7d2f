package io.backbone.internal.monitor.page;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.RetryPolicy;
import dev.failsafe.function.CheckedRunnable;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;

/** How the page's readers get over a fault: they try again until it ends or they are stopped. */
final class Retries {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);

  /** Missing rights may last for ever, and Kafka's client logs every attempt. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);

  private Retries() {}

  static void untilDone(CheckedRunnable job, Consumer<Throwable> onFailure)
      throws InterruptedException {
    RetryPolicy<Object> policy =
        RetryPolicy.builder()
            .handleIf(failure -> !isStop(failure))
            .withMaxRetries(-1)
            .withBackoff(FIRST_PAUSE, LONGEST_PAUSE)
            .onFailedAttempt(attempt -> onFailure.accept(attempt.getLastException()))
            .build();
    try {
      Failsafe.with(policy).run(job);
    } catch (FailsafeException | InterruptException stopped) {
      // The flag is cleared, so that the caller's consumer can close.
      Thread.interrupted();
      throw new InterruptedException();
    }
  }

  private static boolean isStop(Throwable failure) {
    return failure instanceof InterruptException || failure instanceof InterruptedException;
  }
}
