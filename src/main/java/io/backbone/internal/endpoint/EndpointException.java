package io.backbone.internal.endpoint;

import io.backbone.internal.message.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.time.Duration;
import javax.net.ssl.SSLException;

/** A source or target did not do as asked. The message says why, and holds no secret. */
public final class EndpointException extends IOException {
  private static final long serialVersionUID = 1;

  private final boolean refusal;
  private final Duration retryAfter;

  public EndpointException(String message) {
    this(message, false, Duration.ZERO);
  }

  public EndpointException(String message, boolean refusal, Duration retryAfter) {
    super(message);
    this.refusal = refusal;
    this.retryAfter = retryAfter;
  }

  /** Puts a client's failure, which often has no message, into words. */
  public static EndpointException of(Throwable failure) {
    if (Failures.rootCause(failure) instanceof EndpointException own) {
      return own;
    } else if (Failures.unwrapped(failure) instanceof EndpointException own) {
      return own;
    }
    EndpointException described = new EndpointException(describe(failure));
    described.initCause(failure);
    return described;
  }

  /** Whether the server works, and has said that it will not take this very request. */
  public boolean isRefusal() {
    return refusal;
  }

  /** The pause that the server has asked for, or zero. */
  public Duration retryAfter() {
    return retryAfter;
  }

  /** Whether no word was exchanged with the server, in whatever protocol. */
  public boolean isUnreachable() {
    return Failures.causes(this).stream()
        .anyMatch(
            link ->
                link instanceof UnknownHostException
                    || link instanceof ConnectException
                    || link instanceof SSLException);
  }

  private static String describe(Throwable failure) {
    for (Throwable link : Failures.causes(failure)) {
      if (link instanceof UnknownHostException) {
        return "its host name is unknown";
      } else if (link instanceof SSLException) {
        return "TLS failed: " + Failures.rootCause(failure).getMessage();
      } else if (link instanceof ConnectException) {
        return "it takes no connection";
      }
    }
    return Failures.describe(failure);
  }
}
