package io.backbone.internal.monitor.http;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.thread.Daemons;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A read-only HTTP server with exact routes. */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final int THREADS = 32;
  private static final int SMALLEST_TO_COMPRESS = 4096;
  private static final int WRITE_BYTES = 1 << 16;
  private static final Pattern LOCALHOST_OR_ADDRESS =
      Pattern.compile("(?i)(.+\\.)?localhost|[0-9.]+|\\[[0-9a-f:.]+]");

  static {
    // The JDK's server has no other way to drop a client that stalls and holds a thread.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "20");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "120");
    // It writes head and body apart, and the body would wait 40 ms for the head's acknowledgement.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final Map<String, Function<Request, Response>> routes = new ConcurrentHashMap<>();
  private final List<String> allowedHosts;
  private final OtherSites otherSites;
  private final String policy;
  private final HttpServer server;
  private final ThreadPoolExecutor threads;

  public WebServer(MonitorConfig config) {
    allowedHosts = config.allowedHosts();
    otherSites = config.otherSites();
    policy = otherSites.contentSecurityPolicy();
    try {
      InetAddress host = InetAddress.getByName(config.host());
      server = HttpServer.create(new InetSocketAddress(host, config.port()), 0);
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot listen on %s port %d (%s); choose another --port or --http-host"
              .formatted(UserText.quote(config.host()), config.port(), e.getMessage()));
    }
    threads =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(1024),
            Daemons.named("backbone-http"));
    threads.allowCoreThreadTimeOut(true);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
  }

  public void route(String path, Function<Request, Response> handler) {
    routes.put(path, handler);
  }

  public void start() {
    server.start();
  }

  public InetSocketAddress address() {
    return server.getAddress();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (shareWithOrigin(exchange) && exchange.getRequestMethod().equals("OPTIONS")) {
        exchange.getResponseHeaders().set("Access-Control-Allow-Headers", "If-None-Match");
        exchange.getResponseHeaders().set("Access-Control-Max-Age", "600");
        exchange.sendResponseHeaders(204, -1);
      } else {
        send(exchange, answer(exchange));
      }
    }
  }

  /** Lets a script of an allowed site read the API's answer, and says whether it did. */
  private boolean shareWithOrigin(HttpExchange exchange) {
    String origin = exchange.getRequestHeaders().getFirst("Origin");
    if (origin == null
        || !otherSites.origins().contains(origin)
        || !String.valueOf(exchange.getRequestURI().getRawPath()).startsWith("/api/")) {
      return false;
    }
    exchange.getResponseHeaders().set("Access-Control-Allow-Origin", origin);
    exchange.getResponseHeaders().set("Access-Control-Expose-Headers", "ETag");
    return true;
  }

  private Response answer(HttpExchange exchange) {
    String path = exchange.getRequestURI().getRawPath();
    Function<Request, Response> handler = routes.get(path);
    if (handler == null) {
      return Response.error(404, "there is nothing at this path");
    }
    if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      return Response.error(405, "this server is read-only");
    }
    if (path.startsWith("/api/") && !allows(exchange.getRequestHeaders().getFirst("Host"))) {
      return Response.error(403, "use localhost, or name this host in --http-allow-host");
    }
    try {
      return handler.apply(Request.parse(exchange.getRequestURI().getRawQuery()));
    } catch (InputException e) {
      return Response.error(400, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.error("Could not answer {}", path, e);
      return Response.error(500, "the server failed; its log says why");
    }
  }

  /** Keeps a web site that points its own name at 127.0.0.1 from reading a local server. */
  private boolean allows(@Nullable String hostHeader) {
    if (hostHeader == null || !address().getAddress().isLoopbackAddress()) {
      return true;
    }
    String name = hostHeader.replaceFirst(":[0-9]*$", "");
    return LOCALHOST_OR_ADDRESS.matcher(name).matches()
        || allowedHosts.stream().anyMatch(name::equalsIgnoreCase);
  }

  private void send(HttpExchange exchange, Response response) throws IOException {
    Headers asked = exchange.getRequestHeaders();
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", response.contentType());
    headers.set("Content-Security-Policy", policy);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cache-Control", "no-cache");
    headers.set("Vary", "Accept-Encoding, Origin");
    if (response.tag() != null) {
      String tag = "W/\"" + response.tag() + '"';
      headers.set("ETag", tag);
      if (tag.equals(asked.getFirst("If-None-Match"))) {
        exchange.sendResponseHeaders(304, -1);
        return;
      }
    }
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(response.status(), -1);
      return;
    }
    byte[] body = response.body();
    boolean compress =
        body.length >= SMALLEST_TO_COMPRESS
            && String.valueOf(asked.getFirst("Accept-Encoding")).matches(".*\\bgzip\\b(?!;).*");
    if (compress) {
      headers.set("Content-Encoding", "gzip");
    }
    exchange.sendResponseHeaders(response.status(), compress ? 0 : body.length);
    OutputStream plain = exchange.getResponseBody();
    try (OutputStream out = compress ? new GZIPOutputStream(plain, 8192) : plain) {
      // In pieces, because the server keeps a buffer as large as the largest write.
      for (int from = 0; from < body.length; from += WRITE_BYTES) {
        out.write(body, from, Math.min(WRITE_BYTES, body.length - from));
      }
    }
  }
}
