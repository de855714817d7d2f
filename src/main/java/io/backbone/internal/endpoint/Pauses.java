package io.backbone.internal.endpoint;

import dev.failsafe.RetryPolicy;
import dev.failsafe.RetryPolicyBuilder;
import java.time.Duration;

/** How long sources and targets pause after a failure. They never give up. */
public final class Pauses {
  public static final Duration LONGEST = Duration.ofSeconds(15);

  private static final Duration FIRST = Duration.ofMillis(500);
  private static final Duration NO_WISH = Duration.ofNanos(-1);

  private Pauses() {}

  public static <T> RetryPolicyBuilder<T> betweenTries() {
    return betweenTries(FIRST, LONGEST);
  }

  /** The pauses double, unless a server asks for its own. Only an interrupt ends them. */
  public static <T> RetryPolicyBuilder<T> betweenTries(Duration first, Duration longest) {
    return RetryPolicy.<T>builder()
        .withMaxRetries(-1)
        .abortOn(InterruptedException.class)
        .withBackoff(first, longest)
        .withDelayFn(
            tried ->
                tried.getLastException() instanceof EndpointException failure
                        && failure.retryAfter().compareTo(first) > 0
                    ? failure.retryAfter()
                    : NO_WISH);
  }

  /** The same pause, for a caller that schedules its own tries. */
  public static Duration after(int failures, EndpointException last) {
    Duration doubled = FIRST.multipliedBy(1L << Math.min(failures - 1, Short.SIZE));
    Duration own = doubled.compareTo(LONGEST) < 0 ? doubled : LONGEST;
    return last.retryAfter().compareTo(own) > 0 ? last.retryAfter() : own;
  }
}
