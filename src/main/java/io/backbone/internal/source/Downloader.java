package io.backbone.internal.source;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Fetches URLs. No thread waits for a server, so slow ones do not hold up the others. */
public final class Downloader implements AutoCloseable {
  /**
   * An answer, whose taker closes its body.
   *
   * @param unchanged whether the server says that the tag that was sent still holds
   */
  record Download(Spool body, @Nullable String entityTag, boolean unchanged) {}

  /** They look up host names, which blocks. */
  private static final int THREADS = 8;

  private static final int MOST_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  private final SourceSettings settings;
  private final Access access;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Daemons.named("backbone-download"));
  private final HttpClient client;

  public Downloader(SourceSettings settings) {
    this.settings = settings;
    this.access = settings.access();
    this.client = access.httpClient(threads);
  }

  /** Fetches and reads one document. */
  public Findings read(Origin origin) throws IOException, InterruptedException {
    ReadOptions options = Sources.optionsFor(origin, origin.shortName(), settings);
    try (Spool body = fetch(origin.address(), null).get().body()) {
      return Findings.of(body.open(), origin.address().toString(), options, settings.maxBytes());
    } catch (ExecutionException e) {
      throw EndpointException.of(e);
    }
  }

  CompletableFuture<Download> fetch(Address address, @Nullable String entityTag) {
    return fetch(address, address.uri(), entityTag, MOST_REDIRECTS);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private CompletableFuture<Download> fetch(
      Address address, URI uri, @Nullable String entityTag, int redirectsLeft) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .header("User-Agent", "Backbone")
            .header("Accept-Encoding", "gzip");
    if (entityTag != null) {
      request.header("If-None-Match", entityTag);
    }
    if (mayHaveCredentials(address.uri(), uri)) {
      access.authorize(request, address);
    }
    Spool body = new Spool(settings.maxBytes());
    CompletableFuture<HttpResponse<Void>> answer =
        client.sendAsync(
            request.build(),
            head ->
                isContent(head.statusCode()) ? body : HttpResponse.BodySubscribers.discarding());
    // A request's own timeout would not cover the body.
    return answer
        .copy()
        .orTimeout(access.timeout().toNanos(), TimeUnit.NANOSECONDS)
        .exceptionallyCompose(
            failure -> {
              answer.cancel(true);
              body.close();
              return CompletableFuture.failedFuture(
                  failure instanceof TimeoutException ? access.timedOut() : failure);
            })
        .thenCompose(
            response -> {
              int status = response.statusCode();
              Optional<String> location = response.headers().firstValue("Location");
              if (isContent(status)) {
                String tag = response.headers().firstValue("ETag").orElse(null);
                return CompletableFuture.completedFuture(new Download(body, tag, false));
              } else if (status == HttpURLConnection.HTTP_NOT_MODIFIED && entityTag != null) {
                return CompletableFuture.completedFuture(new Download(body, entityTag, true));
              } else if (!REDIRECTS.contains(status) || location.isEmpty()) {
                return refusal("it answers with status " + status);
              } else if (redirectsLeft == 0) {
                return refusal("it redirects more than " + MOST_REDIRECTS + " times");
              }
              URI next = resolve(uri, location.get());
              return next == null
                  ? refusal("it redirects to what is no URL, or from HTTPS to HTTP")
                  : fetch(address, next, entityTag, redirectsLeft - 1);
            });
  }

  private static boolean isContent(int status) {
    return status == HttpURLConnection.HTTP_OK
        || status == HttpURLConnection.HTTP_NOT_AUTHORITATIVE;
  }

  /** Only the server that the user named gets them. */
  private static boolean mayHaveCredentials(URI named, URI asked) {
    return named.getHost().equalsIgnoreCase(asked.getHost()) && named.getPort() == asked.getPort();
  }

  private static @Nullable URI resolve(URI from, String location) {
    try {
      URI next = (from.getRawPath().isEmpty() ? from.resolve("/") : from).resolve(location);
      boolean safe = "https".equals(next.getScheme()) || from.getScheme().equals(next.getScheme());
      return safe && next.getHost() != null ? next : null;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  private static CompletableFuture<Download> refusal(String cause) {
    return CompletableFuture.failedFuture(new EndpointException(cause));
  }
}
