package io.backbone.internal.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A schema registry for Avro that Confluent's clients can use: the HTTP side of it. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedRegistry.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_REQUEST_BYTES = 2 << 20;

  private final RegistryAccess access;
  private final SchemaStore store;
  private final RegistryApi api;
  private final HttpServer server;
  private final String host;

  // Not a fixed pool, which a few stalled clients could fill.
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> new Thread(task, "embedded-registry"));

  private EmbeddedRegistry(
      RegistryAccess access, SchemaStore store, HttpServer server, String host) {
    this.access = access;
    this.store = store;
    this.api = new RegistryApi(store);
    this.server = server;
    this.host = host;
  }

  /** Starts on loopback, open to all. Port 0 is any free port. */
  public static EmbeddedRegistry start(Path folder, int port) {
    return start(folder, Ports.LOOPBACK, port, Map.of());
  }

  /** The settings are those of {@link RegistryAccess}. */
  public static EmbeddedRegistry start(
      Path folder, String host, int port, Map<String, String> settings) {
    RegistryAccess access = new RegistryAccess(settings);
    SchemaStore store = new SchemaStore(folder);
    try {
      HttpServer server = access.listen(new InetSocketAddress(host, port));
      EmbeddedRegistry registry = new EmbeddedRegistry(access, store, server, host);
      server.createContext("/", registry::serve);
      server.setExecutor(registry.threads);
      server.start();
      return registry;
    } catch (IOException e) {
      store.close();
      throw Ports.cannotListen(host, port, "--registry-port", e);
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public String url() {
    return access.scheme() + "://" + Ports.address(Ports.advertised(host), port());
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
    synchronized (store) {
      store.close();
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        respond(exchange, 200, api.answer(request(exchange)));
      } catch (RegistryError refusal) {
        refuse(exchange, refusal);
      } catch (StackOverflowError e) {
        refuse(exchange, RegistryError.invalidSchema("it is nested too deeply"));
      } catch (RuntimeException e) {
        LOG.error("The embedded registry failed to answer a request", e);
        refuse(exchange, new RegistryError(500, "Internal Server Error"));
      }
    }
  }

  private RegistryApi.Request request(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
    if (!access.admits(exchange.getRequestHeaders().getFirst("Authorization"))) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"schema-registry\"");
      throw new RegistryError(401, "Unauthorized");
    }
    List<String> path =
        Arrays.stream(exchange.getRequestURI().getRawPath().split("/"))
            .filter(segment -> !segment.isEmpty())
            .map(segment -> decode(segment.replace("+", "%2B")))
            .toList();
    Map<String, String> query = new HashMap<>();
    for (String pair :
        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      query.put(decode(parts[0]), parts.length > 1 ? decode(parts[1]) : "");
    }
    String type = exchange.getRequestHeaders().getFirst("Content-Type");
    return new RegistryApi.Request(
        exchange.getRequestMethod(), path, query, parse(body, String.valueOf(type)));
  }

  private static JsonNode parse(byte[] body, String contentType) throws IOException {
    if (body.length > MAX_REQUEST_BYTES) {
      throw new RegistryError(42209, "The request is over " + MAX_REQUEST_BYTES + " bytes");
    }
    // A web page can post forms and plain text to loopback without asking, but not these types.
    if (body.length > 0
        && !contentType.matches("(?i)application/(([\\w.]+\\+)?json|octet-stream)\\s*(;.*)?")) {
      throw new RegistryError(415, "Send Content-Type: application/vnd.schemaregistry.v1+json");
    }
    try {
      return JSON.readTree(body);
    } catch (JsonProcessingException e) {
      throw new RegistryError(400, "The request is not JSON: " + e.getOriginalMessage());
    }
  }

  private static String decode(String encoded) {
    return URLDecoder.decode(encoded, StandardCharsets.UTF_8);
  }

  private static void refuse(HttpExchange exchange, RegistryError refusal) throws IOException {
    respond(
        exchange,
        refusal.status(),
        JSON.createObjectNode()
            .put("error_code", refusal.code())
            .put("message", refusal.getMessage()));
  }

  private static void respond(HttpExchange exchange, int status, Object answer) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
      return;
    }
    byte[] bytes = JSON.writeValueAsBytes(answer);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }
}
