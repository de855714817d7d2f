package io.backbone.internal.source;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.WebClient;
import io.backbone.internal.message.Failures;
import io.backbone.internal.read.draft.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import okhttp3.Request;
import okhttp3.Response;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** Fetches URLs into temporary files, so that downloads cost no heap however many are under way. */
public final class Downloader implements AutoCloseable {
  /** A whole body. Closing it deletes it. */
  record Download(FileChannel file, @Nullable String entityTag) implements AutoCloseable {
    InputStream open() throws IOException {
      return CloseShieldInputStream.wrap(Channels.newInputStream(file.position(0)));
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  /** OpenThread's border router refuses a request that does not ask for exactly this. */
  private static final String JSON_API = "application/vnd.api+json";

  private final WebClient client;

  public Downloader(Access access) {
    this.client = new WebClient(access, true);
  }

  /** Fetches and reads one document. */
  public Contents read(Origin origin, SourceSettings settings)
      throws IOException, InterruptedException {
    settings.refuseMerging();
    ReadOptions options = origin.naming(settings.reading().get(), origin.shortName());
    try (Download download = fetch(origin.address(), null, settings.maxBytes()).orElseThrow()) {
      return Contents.of(
          download.open(), origin.address().toString(), options, settings.maxBytes());
    }
  }

  void check(Address address) {
    client.check(address);
  }

  /** Empty if the server says that the tag still holds. */
  Optional<Download> fetch(Address address, @Nullable String entityTag, int maxBytes)
      throws EndpointException, InterruptedException {
    try {
      return fetch(address, entityTag, maxBytes, "*/*");
    } catch (EndpointException e) {
      if (!(Failures.rootCause(e) instanceof NotAcceptable)) {
        throw e;
      }
      return fetch(address, entityTag, maxBytes, JSON_API);
    }
  }

  @Override
  public void close() {
    client.close();
  }

  private static final class NotAcceptable extends IOException {
    private static final long serialVersionUID = 1;

    NotAcceptable() {
      super("it answers with status " + HttpURLConnection.HTTP_NOT_ACCEPTABLE);
    }
  }

  private Optional<Download> fetch(
      Address address, @Nullable String entityTag, int maxBytes, String type)
      throws EndpointException, InterruptedException {
    Request.Builder request = new Request.Builder().header("Accept", type);
    if (entityTag != null) {
      request.header("If-None-Match", entityTag);
    }
    return client.send(
        address,
        request,
        response -> {
          int status = response.code();
          if (status == HttpURLConnection.HTTP_OK
              || status == HttpURLConnection.HTTP_NOT_AUTHORITATIVE) {
            return Optional.of(save(response, maxBytes));
          } else if (status == HttpURLConnection.HTTP_NOT_MODIFIED && entityTag != null) {
            return Optional.empty();
          }
          throw status == HttpURLConnection.HTTP_NOT_ACCEPTABLE
              ? new NotAcceptable()
              : WebClient.failure(response);
        });
  }

  private static Download save(Response response, int maxBytes) throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createTempFile("backbone-download", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      InputStream body = response.body().byteStream();
      if (IOUtils.copyLarge(body, Channels.newOutputStream(file), 0, maxBytes + 1L) > maxBytes) {
        throw new EndpointException(Contents.tooLarge(maxBytes));
      }
      String tag = response.header("ETag", "");
      return new Download(file, tag != null && tag.matches("[ -~]+") ? tag : null);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }
}
