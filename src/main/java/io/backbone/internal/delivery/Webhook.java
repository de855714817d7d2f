package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.WebClient;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;

/** Sends each delivery as a POST, which any status from 200 to 299 acknowledges. */
final class Webhook implements Target {
  private static final String PLACEHOLDER = "{network}";
  private static final MediaType JSON = MediaType.get("application/json");

  private final Address address;
  private final WebClient client;

  Webhook(Address address, Access access) {
    this.address = address;
    // A redirect would turn the POST into a GET, whose success says nothing.
    this.client = new WebClient(access, false);
    client.check(address);
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException, InterruptedException {
    client.send(
        address.withRest(address.rest().replace(PLACEHOLDER, segment(delivery))),
        new Request.Builder().post(RequestBody.create(delivery.bytes(), JSON)),
        response -> {
          if (!response.isSuccessful()) {
            throw WebClient.failure(response);
          }
          return response.code();
        });
  }

  @Override
  public void close() {
    client.close();
  }

  /** URLs take {@code .} and {@code ..} for folders even when escaped, so those are twice. */
  private static String segment(Delivery delivery) {
    String id = delivery.idAsSegment();
    return id.matches("%2E\\.?") ? id.replace("%", "%25") : id;
  }
}
