package io.backbone.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands in front of a test's registry. It can fail, and serve schemas that none would accept. */
final class FaultyRegistry implements AutoCloseable {
  static final int HEALTHY = 0;
  static final int SILENT = -1;

  private final String behind;
  private final HttpClient client = HttpClient.newHttpClient();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, String> planted = new ConcurrentHashMap<>();
  private final AtomicInteger failures = new AtomicInteger();
  private HttpServer server;
  private int port;
  private volatile int fault = HEALTHY;

  FaultyRegistry(String behind) {
    this.behind = behind;
    up();
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  /** Answers with this HTTP status from now on, or not at all, or properly again. */
  void fail(int status) {
    fault = status;
  }

  int failures() {
    return failures.get();
  }

  /** Serves the text under a new schema ID. */
  synchronized int plant(String schema) {
    int id = 1000 + planted.size();
    planted.put("/schemas/ids/" + id, schema);
    return id;
  }

  void down() {
    server.stop(0);
  }

  void up() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    port = server.getAddress().getPort();
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    int status = fault;
    String schema = planted.get(exchange.getRequestURI().getPath());
    if (status != HEALTHY) {
      failures.incrementAndGet();
      if (status != SILENT) {
        send(exchange, status, "{\"error_code\": " + status + "01, \"message\": \"no\"}");
      }
    } else if (schema != null) {
      send(exchange, 200, JsonNodeFactory.instance.objectNode().put("schema", schema).toString());
    } else {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(behind + exchange.getRequestURI()))
              .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
              .header("Content-Type", "application/json")
              .build();
      HttpResponse<String> response =
          client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
      send(exchange, response.statusCode(), response.body());
    }
  }

  private static void send(HttpExchange exchange, int status, String json) throws IOException {
    try (exchange) {
      byte[] bytes = json.getBytes(UTF_8);
      exchange.getResponseHeaders().add("Content-Type", "application/json");
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    down();
    threads.shutdownNow();
  }
}
