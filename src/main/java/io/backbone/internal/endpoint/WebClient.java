package io.backbone.internal.endpoint;

import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import javax.net.ssl.X509TrustManager;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.Dispatcher;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;
import org.jspecify.annotations.Nullable;

/** OkHttp, with the user's credentials, TLS, proxies and patience. Thread-safe. */
public final class WebClient implements AutoCloseable {
  /** Takes an answer. It runs within the time limit of the request. */
  public interface Reader<T> {
    T read(Response response) throws IOException;
  }

  private static final String PROXY_LOGIN = "Proxy-Authorization";
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);

  /** Statuses of the 400s that are about the client or the moment, and not about the request. */
  private static final Set<Integer> PASSING = Set.of(401, 403, 407, 408, 421, 423, 425, 429);

  private final Access access;
  private final Proxies proxies;
  private final OkHttpClient client;

  public WebClient(Access access, boolean followsRedirects) {
    this(access, followsRedirects, System.getenv());
  }

  WebClient(Access access, boolean followsRedirects, Map<String, String> environment) {
    this.access = access;
    this.proxies = new Proxies(environment);
    // Callers bound their requests, and a queue here would let slow ones hold up the rest.
    Dispatcher threads =
        new Dispatcher(Executors.newCachedThreadPool(Daemons.named("backbone-http")));
    threads.setMaxRequests(Integer.MAX_VALUE);
    threads.setMaxRequestsPerHost(Integer.MAX_VALUE);
    OkHttpClient.Builder builder =
        new OkHttpClient.Builder()
            .dispatcher(threads)
            .protocols(List.of(Protocol.HTTP_1_1))
            .callTimeout(
                Duration.ofMillis(Math.min(access.timeout().toMillis(), Integer.MAX_VALUE)))
            .connectTimeout(Duration.ZERO)
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .followRedirects(followsRedirects)
            .proxySelector(new Selector())
            .proxyAuthenticator(this::logInToProxy)
            .addNetworkInterceptor(this::authorize);
    TlsManagers tls = access.tls();
    if (tls != null) {
      builder.sslSocketFactory(
          tls.context().getSocketFactory(), (X509TrustManager) tls.trust().getTrustManagers()[0]);
    }
    client = builder.build();
  }

  /** Throws an {@code InputException} if the address, or the proxy for it, cannot be used. */
  public void check(Address address) {
    proxies.to(address.url());
  }

  /** An interrupt breaks the request off. */
  public <T> T send(Address address, Request.Builder request, Reader<T> reader)
      throws EndpointException, InterruptedException {
    // OkHttp asks no selector about a host that is no URI's, such as one with an underscore.
    Proxies.Hop hop = address.url().uri().getHost() == null ? proxies.to(address.url()) : null;
    Call call =
        (hop == null ? client : client.newBuilder().proxy(hop.proxy()).build())
            .newCall(
                request
                    .url(address.url())
                    .header("User-Agent", "Backbone")
                    .tag(Address.class, address)
                    .build());
    CompletableFuture<T> answer = new CompletableFuture<>();
    call.enqueue(
        new Callback() {
          @Override
          public void onResponse(Call answered, Response response) {
            try (response) {
              answer.complete(reader.read(response));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
              answer.completeExceptionally(e);
            }
          }

          @Override
          public void onFailure(Call failed, IOException failure) {
            answer.completeExceptionally(failure);
          }
        });
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof InterruptedIOException
          ? access.timedOut()
          : EndpointException.of(e);
    } catch (InterruptedException e) {
      call.cancel();
      throw e;
    }
  }

  /** The failure that an unwanted status stands for. */
  public static EndpointException failure(Response response) {
    int status = response.code();
    return new EndpointException(
        "it answers with status " + status,
        status / 100 == 4 && !PASSING.contains(status),
        retryAfter(response.headers()));
  }

  @Override
  public void close() {
    client.dispatcher().cancelAll();
    client.dispatcher().executorService().shutdown();
    client.connectionPool().evictAll();
  }

  private static Duration retryAfter(Headers headers) {
    String text = Objects.requireNonNullElse(headers.get("Retry-After"), "");
    Instant until = headers.getInstant("Retry-After");
    Duration pause = Duration.ZERO;
    if (text.matches("\\d{1,15}")) {
      pause = Duration.ofSeconds(Long.parseLong(text));
    } else if (until != null) {
      // By the server's own clock, if it tells it.
      pause =
          Duration.between(
              Objects.requireNonNullElseGet(headers.getInstant("Date"), Instant::now), until);
    }
    return pause.compareTo(LONGEST_RETRY_AFTER) < 0 ? pause : LONGEST_RETRY_AFTER;
  }

  /** Runs for each hop of a redirect. Only the server that the user named gets the credentials. */
  private Response authorize(Interceptor.Chain chain) throws IOException {
    Address address = Objects.requireNonNull(chain.call().request().tag(Address.class));
    HttpUrl named = address.url();
    HttpUrl asked = chain.request().url();
    if (named.isHttps() && !asked.isHttps()) {
      throw new EndpointException("it redirects from HTTPS to HTTP");
    }
    Request.Builder request = chain.request().newBuilder();
    boolean upgraded = asked.isHttps() && hasUsualPort(named) && hasUsualPort(asked);
    if (named.host().equals(asked.host()) && (named.port() == asked.port() || upgraded)) {
      Headers headers = access.headers(address);
      headers.names().forEach(name -> request.header(name, headers.values(name).get(0)));
    }
    // Under TLS the proxy has had its login with the tunnel, and the server must not see it.
    Proxy proxy = Objects.requireNonNull(chain.connection()).route().proxy();
    String login = asked.isHttps() || proxy.type() != Proxy.Type.HTTP ? null : proxyLogin(asked);
    if (login != null) {
      request.header(PROXY_LOGIN, login);
    }
    return chain.proceed(request.build());
  }

  private static boolean hasUsualPort(HttpUrl url) {
    return url.port() == HttpUrl.defaultPort(url.scheme());
  }

  private @Nullable Request logInToProxy(@Nullable Route route, Response challenge) {
    Request tunnel = challenge.request();
    String login = proxyLogin(tunnel.url());
    return login == null || !tunnel.method().equals("CONNECT") || tunnel.header(PROXY_LOGIN) != null
        ? null
        : tunnel.newBuilder().header(PROXY_LOGIN, login).build();
  }

  private @Nullable String proxyLogin(HttpUrl url) {
    Proxies.Hop hop = proxies.to(url);
    return hop == null ? null : hop.login();
  }

  /** Where the variables are silent, Java's own proxy settings hold. */
  private final class Selector extends ProxySelector {
    @Override
    public List<Proxy> select(URI uri) {
      Proxies.Hop hop = proxies.to(HttpUrl.get(uri.toString()));
      return hop == null ? ProxySelector.getDefault().select(uri) : List.of(hop.proxy());
    }

    @Override
    public void connectFailed(URI uri, SocketAddress proxy, IOException failure) {}
  }
}
