package io.backbone.internal.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.UserText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Sends one request to the first of the registry's URLs that answers it. Only an answer that is
 * plainly the registry's own gets through: a proxy's 404 page must not condemn a record.
 */
final class RegistryHttp {
  /** Confluent's hosted registry takes schemas of up to 1 MB. */
  private static final int MAX_ANSWER_BYTES = 4 << 20;

  private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int LONGEST_MESSAGE = 400;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** From {@link #send}, a success or a refusal that carries one of the registry's error codes. */
  record Answer(int status, JsonNode body) {
    boolean ok() {
      return status == 200;
    }

    int errorCode() {
      return body.path("error_code").asInt();
    }

    String message() {
      String message = body.path("message").asText();
      return UserText.escape(message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)));
    }
  }

  /** The registry's answer is longer than any honest schema. */
  static final class OversizedAnswer extends RuntimeException {
    private static final long serialVersionUID = 1;

    OversizedAnswer() {
      super("the schema registry's answer is over " + MAX_ANSWER_BYTES + " bytes");
    }
  }

  private final RegistrySettings settings;
  private final HttpClient client;
  private volatile int lastGoodUrl;

  RegistryHttp(RegistrySettings settings) {
    this.settings = settings;
    // Redirects stay off, so that credentials go to no other host.
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(settings.timeout());
    settings.tls().ifPresent(builder::sslContext);
    this.client = builder.build();
  }

  /** A GET, or a POST where there is a body. */
  Answer send(String path, @Nullable JsonNode body) {
    List<URI> urls = settings.urls();
    List<String> failures = new ArrayList<>();
    int first = lastGoodUrl;
    for (int i = 0; i < urls.size(); i++) {
      int index = (first + i) % urls.size();
      try {
        Answer answer = judge(exchange(request(urls.get(index), path, body)));
        lastGoodUrl = index;
        return answer;
      } catch (IOException e) {
        failures.add("at " + urls.get(index) + " " + e.getMessage());
      }
    }
    throw new RegistryUnavailableException("the schema registry " + String.join("; ", failures));
  }

  /** The HTTP status of a GET from the URL that answered last, whoever gave it; 0 for none. */
  int statusOf(String path) {
    try {
      return exchange(request(settings.urls().get(lastGoodUrl), path, null)).status();
    } catch (IOException e) {
      return 0;
    }
  }

  private HttpRequest request(URI url, String path, @Nullable JsonNode body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .header("Accept", CONTENT_TYPE + ", application/json");
    settings.headers().forEach(request::header);
    if (body != null) {
      request
          .header("Content-Type", CONTENT_TYPE)
          .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
    }
    return request.build();
  }

  private Answer exchange(HttpRequest request) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> pending =
        client.sendAsync(
            request, HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> keep(part, bytes)));
    try {
      // A request's own timeout ends with the headers, and would let a body trickle for ever.
      int status = pending.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS).statusCode();
      if (status == 200 && bytes.size() > MAX_ANSWER_BYTES) {
        throw new OversizedAnswer();
      }
      return new Answer(status, parse(bytes.toByteArray()));
    } catch (TimeoutException | ExecutionException e) {
      throw new IOException(explain(e), e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      pending.cancel(true);
    }
  }

  private static void keep(Optional<byte[]> part, ByteArrayOutputStream bytes) {
    if (bytes.size() <= MAX_ANSWER_BYTES) {
      part.ifPresent(bytes::writeBytes);
    }
  }

  private static JsonNode parse(byte[] bytes) {
    try {
      return JSON.readTree(bytes);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  /** The body of a failure is not quoted, because a proxy's may repeat the credentials. */
  private Answer judge(Answer answer) throws IOException {
    int status = answer.status();
    boolean refusal = (status == 404 || status == 409 || status == 422) && answer.errorCode() != 0;
    if (refusal || (answer.ok() && answer.body().isContainerNode())) {
      return answer;
    }
    String credentials = RegistrySettings.USER_INFO + " or " + RegistrySettings.BEARER_TOKEN;
    String meaning;
    if (status == 401) {
      meaning =
          settings.headers().containsKey("Authorization")
              ? "it refuses the credentials; check " + credentials
              : "it wants credentials; set " + credentials;
    } else if (status == 403) {
      meaning = "grant these credentials read on the subjects, and write unless registering is off";
    } else if (status == 429) {
      meaning = "it is limiting requests";
    } else if (status >= 500) {
      meaning = "it has a fault of its own";
    } else {
      meaning = "that is not a schema registry's answer; check the URL";
    }
    throw new IOException("answered HTTP " + status + ": " + meaning);
  }

  private String explain(Exception failure) {
    String reason = "broke off the connection; check whether it expects https";
    for (Throwable cause : Failures.causes(failure)) {
      if (cause instanceof TimeoutException || cause instanceof HttpTimeoutException) {
        return "did not answer within " + settings.timeout().toMillis() + " ms";
      } else if (cause instanceof SSLException) {
        return "failed the TLS handshake (%s); check the ssl.truststore and ssl.keystore settings"
            .formatted(UserText.escape(String.valueOf(cause.getMessage())));
      } else if (cause instanceof UnresolvedAddressException) {
        return "has a host name that is not known";
      } else if (cause instanceof ConnectException) {
        reason = "does not accept connections";
      }
    }
    return reason;
  }
}
