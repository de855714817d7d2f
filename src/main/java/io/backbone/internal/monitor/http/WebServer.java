package io.backbone.internal.monitor.http;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.MethodNotAllowedResponse;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A read-only HTTP server. Give it all its routes, then start it. */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private final HttpConfig config;
  private final InetAddress host;
  private final Gate gate;
  private final String policy;
  private final Map<String, Handler> routes = new HashMap<>();
  private boolean guarded;
  private @Nullable Javalin server;

  public WebServer(HttpConfig config) {
    this.config = config;
    try {
      host = InetAddress.getByName(config.host());
    } catch (UnknownHostException e) {
      throw cannotListen(e);
    }
    gate = new Gate(config, host.isLoopbackAddress());
    policy = config.otherSites().contentSecurityPolicy();
  }

  /** A route behind the login. */
  public void route(String path, Function<Request, Response> handler) {
    guarded = true;
    routes.put(
        path,
        http -> {
          gate.admit(http);
          send(handler.apply(Request.of(http)), http);
        });
  }

  /** A route that anyone who reaches the port may ask. */
  public void routeForAll(String path, Function<Request, Response> handler) {
    routes.put(path, http -> send(handler.apply(Request.of(http)), http));
  }

  public void start() {
    server = Javalin.start(this::configure);
    if (guarded && gate.admitsNobody()) {
      LOG.warn("Only health and metrics are served, as {}", Gate.NO_LOGIN);
    }
  }

  public InetSocketAddress address() {
    return new InetSocketAddress(host, Objects.requireNonNull(server).port());
  }

  @Override
  public void close() {
    if (server != null) {
      server.stop();
    }
  }

  private void configure(JavalinConfig javalin) {
    javalin.startup.startupWatcherEnabled = false;
    javalin.http.prefer405over404 = true;
    javalin.router.ignoreTrailingSlashes = false;
    javalin.jetty.addConnector(
        (jetty, http) -> bound(new ServerConnector(jetty, new HttpConnectionFactory(http))));
    javalin.routes.before("/api/*", this::shareWithOrigin);
    routes.forEach((path, handler) -> javalin.routes.get(path, handler).head(path, handler));
    answerFailures(javalin.routes);
  }

  /** Binds before Javalin would, which calls every failure to do so a port in use. */
  private ServerConnector bound(ServerConnector connector) {
    connector.setHost(host.getHostAddress());
    connector.setPort(config.port());
    try {
      connector.open();
      return connector;
    } catch (IOException e) {
      throw cannotListen(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private IllegalStateException cannotListen(Throwable cause) {
    return new IllegalStateException(
        "cannot listen on %s port %d (%s); choose another --port or --http-host"
            .formatted(UserText.quote(config.host()), config.port(), cause.getMessage()));
  }

  private void answerFailures(RoutesConfig failures) {
    failures.exception(InputException.class, (e, http) -> refuse(400, e.getMessage(), http));
    failures.exception(
        HttpResponseException.class, (e, http) -> refuse(e.getStatus(), e.getMessage(), http));
    failures.exception(
        NotFoundResponse.class, (e, http) -> refuse(404, "there is nothing at this path", http));
    failures.exception(
        MethodNotAllowedResponse.class,
        (e, http) -> refuse(405, "this server is read-only", http.header("Allow", "GET, HEAD")));
    failures.exception(
        Exception.class,
        (e, http) -> {
          LOG.error("Could not answer {}", http.path(), e);
          refuse(500, "the server failed; its log says why", http);
        });
  }

  /** Lets a script of an allowed site read the API. Its first request never has the login. */
  private void shareWithOrigin(Context http) {
    String origin = http.header("Origin");
    if (origin == null || !config.otherSites().origins().contains(origin)) {
      return;
    }
    http.header("Access-Control-Allow-Origin", origin);
    http.header("Access-Control-Expose-Headers", "ETag");
    if (http.req().getMethod().equals("OPTIONS")) {
      http.header("Access-Control-Allow-Headers", "Authorization, If-None-Match");
      http.header("Access-Control-Max-Age", "600");
      http.status(204).skipRemainingHandlers();
    }
  }

  private void refuse(int status, @Nullable String message, Context http) {
    send(Response.error(status, String.valueOf(message)), http);
  }

  private void send(Response response, Context http) {
    http.header("Content-Security-Policy", policy);
    http.header("X-Content-Type-Options", "nosniff");
    http.header("Referrer-Policy", "no-referrer");
    http.header("Cache-Control", "private, no-cache");
    http.header("Vary", "Accept-Encoding, Origin");
    if (response.tag() != null) {
      http.header("ETag", "W/\"" + response.tag() + '"');
    }
    http.status(response.status()).contentType(response.contentType()).result(response.body());
  }
}
