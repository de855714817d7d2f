package io.backbone.internal.embedded;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpResponseException;
import io.javalin.validation.ValidationException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.ServerConnector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A schema registry for Avro that Confluent's clients can use: the HTTP side of it. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedRegistry.class);

  private final RegistryAccess access;
  private final SchemaStore store;
  private final String host;
  private final Javalin server;

  private EmbeddedRegistry(RegistryAccess access, SchemaStore store, String host, int port) {
    this.access = access;
    this.store = store;
    this.host = host;
    server = Javalin.start(config -> configure(config, port));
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
      return new EmbeddedRegistry(access, store, host, port);
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  public int port() {
    return server.port();
  }

  public String url() {
    return access.scheme() + "://" + Ports.address(Ports.advertised(host), port());
  }

  @Override
  public void close() {
    server.stop();
    synchronized (store) {
      store.close();
    }
  }

  private void configure(JavalinConfig config, int port) {
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.router.treatMultipleSlashesAsSingleSlash = true;
    // A subject may have any character in it, a slash or a percent sign too, and names no file.
    config.jetty.modifyHttpConfiguration(
        http ->
            http.setUriCompliance(
                UriCompliance.LEGACY.with(
                    "subjects", UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS)));
    config.jetty.modifyServletContextHandler(
        context -> context.getServletHandler().setDecodeAmbiguousURIs(true));
    config.jetty.addConnector((jetty, http) -> bound(access.connector(jetty, http), port));
    config.routes.before(
        http -> {
          if (!access.admits(http.header("Authorization"))) {
            http.header("WWW-Authenticate", "Basic realm=\"schema-registry\"");
            throw new RegistryError(401, "Unauthorized");
          }
        });
    RegistryApi.addTo(config.routes, store);
    answerFailures(config.routes);
  }

  /** Binds before Javalin would, which calls every failure to do so a port in use. */
  private ServerConnector bound(ServerConnector connector, int port) {
    connector.setHost(host);
    connector.setPort(port);
    try {
      connector.open();
      return connector;
    } catch (IOException e) {
      IOException cause = e.getCause() instanceof IOException inner ? inner : e;
      throw Ports.cannotListen(host, port, "--registry-port", cause);
    }
  }

  private static void answerFailures(RoutesConfig routes) {
    routes.exception(RegistryError.class, RegistryApi::refuse);
    routes.exception(
        HttpResponseException.class,
        (e, http) -> RegistryApi.refuse(RegistryError.ofStatus(e.getStatus()), http));
    routes.exception(
        ValidationException.class,
        (e, http) ->
            RegistryApi.refuse(new RegistryError(400, "offset and limit are numbers"), http));
    routes.exception(
        Exception.class,
        (e, http) -> {
          LOG.error("The embedded registry failed to answer a request", e);
          RegistryApi.refuse(RegistryError.ofStatus(500), http);
        });
  }
}
