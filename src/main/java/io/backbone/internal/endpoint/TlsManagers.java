package io.backbone.internal.endpoint;

import io.backbone.internal.message.Failures;
import io.backbone.internal.message.InputException;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** Kafka's {@code ssl.*} settings, in the parts that the HTTP and MQTT clients ask for. */
public record TlsManagers(SSLContext context, TrustManagerFactory trust, KeyManagerFactory keys) {
  /** The option is the flag that gave the settings, for messages. */
  static TlsManagers of(String option, Map<String, String> given) {
    Map<String, String> ssl = new HashMap<>(given);
    if (ssl.getOrDefault("ssl.truststore.location", "").matches("(?i).*\\.(pem|crt)")) {
      ssl.putIfAbsent("ssl.truststore.type", "PEM");
    }
    try (DefaultSslEngineFactory stores = new DefaultSslEngineFactory()) {
      stores.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(
              ssl.getOrDefault(
                  "ssl.trustmanager.algorithm", TrustManagerFactory.getDefaultAlgorithm()));
      trust.init(stores.truststore());
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(
              ssl.getOrDefault(
                  "ssl.keymanager.algorithm", KeyManagerFactory.getDefaultAlgorithm()));
      String password = ssl.getOrDefault("ssl.key.password", ssl.get("ssl.keystore.password"));
      keys.init(stores.keystore(), password == null ? null : password.toCharArray());
      return new TlsManagers(stores.sslContext(), trust, keys);
    } catch (KafkaException | GeneralSecurityException e) {
      throw InputException.impossible(
          option + ": the ssl settings cannot be used: " + Failures.describe(e));
    }
  }
}
