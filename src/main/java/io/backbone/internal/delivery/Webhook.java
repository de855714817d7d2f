package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.thread.Daemons;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Sends each delivery as a POST, which any status from 200 to 299 acknowledges. */
final class Webhook implements Target {
  private static final String PLACEHOLDER = "{network}";

  private final Address address;
  private final Access access;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("backbone-webhook"));
  private final HttpClient client;

  Webhook(Address address, Access access) {
    this.address = address;
    this.access = access;
    // Refuses a bad URL now, and not at the first result.
    uri("id");
    this.client = access.httpClient(threads);
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri(delivery.idAsSegment()))
            .header("Content-Type", "application/json")
            .header("User-Agent", "Backbone")
            .POST(HttpRequest.BodyPublishers.ofByteArray(delivery.bytes()));
    access.authorize(request, address);
    // A request's own timeout would not cover the body of the answer.
    CompletableFuture<HttpResponse<Void>> answer =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      int status = answer.get(access.timeout().toNanos(), TimeUnit.NANOSECONDS).statusCode();
      if (status / 100 != 2) {
        throw new EndpointException("it answers with status " + status);
      }
    } catch (TimeoutException e) {
      throw access.timedOut();
    } catch (ExecutionException e) {
      throw EndpointException.of(e);
    } finally {
      answer.cancel(true);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private URI uri(String network) {
    return address.withRest(address.rest().replace(PLACEHOLDER, network)).uri();
  }
}
