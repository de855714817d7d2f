package io.backbone.internal.record;

import io.backbone.internal.message.Failures;
import io.backbone.internal.registry.RegistryUnavailableException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/** Tells an outage of the registry from a bad record, in the exceptions of someone else's Serde. */
public final class SerdeFaults {
  private static final List<Class<? extends Throwable>> OUTAGES =
      List.of(
          RetriableException.class,
          AuthenticationException.class,
          AuthorizationException.class,
          SocketException.class,
          SocketTimeoutException.class,
          UnknownHostException.class,
          HttpTimeoutException.class,
          SSLException.class);

  private static final List<Integer> OUTAGE_STATUSES = List.of(401, 403, 408, 429);

  private SerdeFaults() {}

  /** Makes the call, and turns an outage into a {@link RegistryUnavailableException}. */
  public static <T> T translating(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      for (Throwable cause : Failures.causes(e)) {
        if (OUTAGES.stream().anyMatch(type -> type.isInstance(cause)) || hasOutageStatus(cause)) {
          // Not its message, which may quote a URL with a password in it.
          throw new RegistryUnavailableException(
              "the Serde failed with " + cause.getClass().getSimpleName());
        }
      }
      throw e;
    }
  }

  /** Confluent's RestClientException, which is not on the class path when this is compiled. */
  private static boolean hasOutageStatus(Throwable cause) {
    try {
      return cause.getClass().getMethod("getStatus").invoke(cause) instanceof Integer status
          && (status >= 500 || OUTAGE_STATUSES.contains(status));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
