package io.backbone.internal.embedded;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.registry.RegistrySettings;
import io.backbone.internal.registry.Tls;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the embedded registry. {@code basic.auth.user.info} and {@code bearer.auth.token}
 * name credentials to demand. A key store turns on TLS, and a trust store as well makes it demand a
 * client certificate.
 */
final class RegistryAccess {
  private final Map<String, String> settings;
  private final List<byte[]> authorizations = new ArrayList<>();

  RegistryAccess(Map<String, String> settings) {
    this.settings = settings;
    settings.forEach(
        (key, value) -> {
          if (key.equals(RegistrySettings.USER_INFO)) {
            authorizations.add(bytes(RegistrySettings.basicAuthorization(value)));
          } else if (key.equals(RegistrySettings.BEARER_TOKEN)) {
            authorizations.add(bytes("Bearer " + value));
          } else if (!Tls.SETTINGS.contains(key)) {
            throw InputException.impossible(
                UserText.quote(key) + " is not a setting of the embedded registry");
          }
        });
    if (has("ssl.") && !has("ssl.keystore.")) {
      throw InputException.impossible("TLS on the embedded registry needs an ssl.keystore");
    }
  }

  String scheme() {
    return has("ssl.") ? "https" : "http";
  }

  ServerConnector connector(Server server, HttpConfiguration http) {
    if (!has("ssl.")) {
      return new ServerConnector(server, new HttpConnectionFactory(http));
    }
    SslContextFactory.Server tls = new SslContextFactory.Server();
    tls.setSslContext(Tls.context(settings));
    tls.setNeedClientAuth(has("ssl.truststore."));
    // Whether the certificate fits the name is for the client to judge.
    http.addCustomizer(new SecureRequestCustomizer(false));
    return new ServerConnector(server, tls, new HttpConnectionFactory(http));
  }

  boolean admits(@Nullable String authorization) {
    return authorizations.isEmpty()
        || (authorization != null
            && authorizations.stream()
                .anyMatch(expected -> MessageDigest.isEqual(bytes(authorization), expected)));
  }

  private boolean has(String prefix) {
    return settings.keySet().stream().anyMatch(key -> key.startsWith(prefix));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
