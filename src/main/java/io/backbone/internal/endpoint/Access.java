package io.backbone.internal.endpoint;

import static io.backbone.internal.message.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Spelling;
import io.backbone.internal.registry.Tls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import okhttp3.Credentials;
import okhttp3.Headers;
import org.jspecify.annotations.Nullable;

/** The credentials, TLS and patience with which sources, or targets, are reached. */
public final class Access {
  private static final String USERNAME = "username";
  private static final String PASSWORD = "password";
  private static final String TOKEN = "token";
  private static final String HEADER = "header.";
  private static final String AUTHORIZATION = "Authorization";

  private final Map<String, String> settings;
  private final Headers.Builder headers = new Headers.Builder();
  private final @Nullable TlsManagers tls;
  private final Duration timeout;

  /**
   * Checks the settings.
   *
   * @param option the flag that gave them, for messages
   */
  public Access(String option, Map<String, String> settings, Duration timeout) {
    this.settings = Map.copyOf(settings);
    this.timeout = timeout;
    List<String> known = new ArrayList<>(List.of(USERNAME, PASSWORD, TOKEN));
    known.addAll(Tls.SETTINGS);
    Map<String, String> ssl = new HashMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(HEADER)) {
            // A variable's name has no hyphen.
            addHeader(option, key.substring(HEADER.length()).replace('.', '-'), value);
          } else if (key.equals(TOKEN)) {
            addHeader(option, AUTHORIZATION, "Bearer " + value);
          } else if (Tls.SETTINGS.contains(key)) {
            ssl.put(key, value);
          } else if (!known.contains(key)) {
            throw InputException.impossible(
                quote(key)
                    + " is not a setting of "
                    + option
                    + Spelling.hint(Spelling.closest(key, known)));
          }
        });
    tls = ssl.isEmpty() ? null : TlsManagers.of(option, ssl);
  }

  public Duration timeout() {
    return timeout;
  }

  public EndpointException timedOut() {
    return new EndpointException("it took longer than " + timeout.toMillis() / 1000.0 + " s");
  }

  public @Nullable String username(Address address) {
    return address.username() != null ? address.username() : settings.get(USERNAME);
  }

  public @Nullable String password(Address address) {
    return address.password() != null ? address.password() : settings.get(PASSWORD);
  }

  /** Null leaves TLS to Java's defaults. */
  public @Nullable TlsManagers tls() {
    return tls;
  }

  /** The HTTP headers, with the credentials: the address's own if it has some. */
  Headers headers(Address address) {
    Headers.Builder all = headers.build().newBuilder();
    String username = username(address);
    if (address.username() != null || (username != null && all.get(AUTHORIZATION) == null)) {
      all.set(
          AUTHORIZATION,
          Credentials.basic(
              Objects.requireNonNull(username),
              Objects.requireNonNullElse(password(address), ""),
              UTF_8));
    }
    return all.build();
  }

  private void addHeader(String option, String name, String value) {
    try {
      headers.set(name, value);
    } catch (IllegalArgumentException quotesTheValue) {
      throw InputException.impossible(
          "%s cannot send the header %s with that value".formatted(option, quote(name)));
    }
  }
}
