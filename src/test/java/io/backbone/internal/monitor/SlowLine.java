package io.backbone.internal.monitor;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Stands between a browser and a monitor. It delays the API's answers, holds them, or drops them.
 */
final class SlowLine implements AutoCloseable {
  private static final int DELAY_MILLIS = 100;

  /** How many answers it has held or dropped since it was last mended. */
  final AtomicInteger hindered = new AtomicInteger();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private final Http monitor;
  private volatile String faultyPaths = "";
  private volatile CountDownLatch mended = new CountDownLatch(0);
  private volatile boolean drops;

  SlowLine(Monitor to) throws IOException {
    monitor = new Http(to.port());
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::forward);
    server.setExecutor(threads);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
  }

  /** The pattern is for what follows /api/v1/, query and all. */
  void hold(String pattern) {
    mended = new CountDownLatch(1);
    faultyPaths = "/api/v1/" + pattern;
  }

  void drop(String pattern) {
    drops = true;
    faultyPaths = "/api/v1/" + pattern;
  }

  void mend() {
    faultyPaths = "";
    drops = false;
    hindered.set(0);
    mended.countDown();
  }

  private void forward(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().toString();
      HttpResponse<byte[]> answer =
          monitor.send(monitor.request(path), HttpResponse.BodyHandlers.ofByteArray());
      Thread.sleep(path.startsWith("/api/") ? DELAY_MILLIS : 0);
      if (path.matches(faultyPaths)) {
        hindered.incrementAndGet();
        if (drops) {
          return;
        }
        mended.await();
      }
      for (String name : List.of("Content-Type", "Content-Security-Policy", "ETag")) {
        answer
            .headers()
            .firstValue(name)
            .ifPresent(v -> exchange.getResponseHeaders().set(name, v));
      }
      exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
      exchange.getResponseBody().write(answer.body());
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
