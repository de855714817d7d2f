package io.backbone.internal.processor;

import io.backbone.internal.message.UserText;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.Rejection;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs rejections, but not so many that a broken producer could fill the disk. */
final class RejectionLog implements ProcessorListener {
  private static final Logger LOG = LoggerFactory.getLogger(RejectionLog.class);
  private static final Duration WINDOW = Duration.ofMinutes(1);
  private static final int LINES_PER_WINDOW = 60;

  private long windowStart = System.nanoTime();
  private long seen;

  @Override
  public synchronized void onRejection(Rejection rejection) {
    if (rejection.reason() == Reason.EXPIRED || rejection.reason() == Reason.DEFERRED) {
      // The LossLog has the first, however many rejections there are, and the second is no fault.
      return;
    }
    long now = System.nanoTime();
    if (now - windowStart > WINDOW.toNanos()) {
      windowStart = now;
      seen = 0;
    }
    seen++;
    if (seen <= LINES_PER_WINDOW) {
      String networkId = rejection.networkId();
      LOG.warn(
          "Rejected {}{} as {}: {}",
          rejection.source(),
          networkId == null ? "" : " of " + UserText.quote(networkId),
          rejection.reason().code(),
          rejection.message());
    } else if (seen == LINES_PER_WINDOW + 1) {
      LOG.warn("Further rejections in this minute go to the rejections topic alone");
    }
  }
}
