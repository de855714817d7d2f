package io.backbone.internal.endpoint;

import io.backbone.internal.message.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import javax.net.ssl.SSLException;

/** A source or target did not do as asked. The message says why, and holds no secret. */
public final class EndpointException extends IOException {
  private static final long serialVersionUID = 1;

  public EndpointException(String message) {
    super(message);
  }

  private EndpointException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Puts a client's failure, which often has no message, into words. */
  public static EndpointException of(Throwable failure) {
    Throwable root = Failures.rootCause(failure);
    if (root instanceof EndpointException own) {
      return own;
    }
    if (root instanceof UnknownHostException || root instanceof UnresolvedAddressException) {
      return new EndpointException("its host name is unknown", failure);
    }
    for (Throwable link : Failures.causes(failure)) {
      if (link instanceof SSLException) {
        return new EndpointException("TLS failed: " + root.getMessage(), failure);
      } else if (link instanceof ConnectException) {
        return new EndpointException("it takes no connection", failure);
      }
    }
    return new EndpointException(Failures.describe(failure), failure);
  }
}
