package io.backbone.internal.embedded;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.registry.RegistryClient;
import io.backbone.internal.registry.RegistryUnavailableException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryAccessTest {
  private static final Map<String, String> BASIC = Map.of("basic.auth.user.info", "ada:pä:ss");
  private static final Map<String, String> BEARER = Map.of("bearer.auth.token", "t0ken");

  private static TestCertificate certificate;

  @TempDir Path folder;

  @BeforeAll
  static void createCertificate(@TempDir Path keys) throws Exception {
    certificate = TestCertificate.create(keys);
  }

  @Test
  void admitsOnlyTheRightPasswordOrToken() {
    try (EmbeddedRegistry registry = start(both(BASIC, BEARER))) {
      assertAdmitted(registry.url(), BASIC);
      assertAdmitted(registry.url(), BEARER);
      assertUnavailable(registry.url(), Map.of(), "wants credentials");
      for (String key : List.of("basic.auth.user.info", "bearer.auth.token")) {
        assertUnavailable(registry.url(), Map.of(key, "ada:wrong"), "refuses the credentials");
      }
    }
  }

  @Test
  void theClientChecksTheServersCertificateAndName() {
    try (EmbeddedRegistry registry = start(certificate.keyStore())) {
      assertAdmitted(registry.url(), certificate.trustStore());
      assertUnavailable(registry.url(), Map.of(), "TLS handshake");
      assertUnavailable(
          registry.url().replace("127.0.0.1", "localhost"), certificate.trustStore(), "localhost");
    }
  }

  @Test
  void aTrustStoreMakesTheServerDemandACertificate() {
    Map<String, String> mutual = both(certificate.keyStore(), certificate.trustStore());
    try (EmbeddedRegistry registry = start(mutual)) {
      assertAdmitted(registry.url(), mutual);
      assertUnavailable(registry.url(), certificate.trustStore(), registry.url());
    }
  }

  @Test
  void aMistypedSettingDoesNotLeaveTheRegistryOpen() {
    assertThatThrownBy(() -> start(Map.of("basic.auth.userinfo", "ada:x")))
        .hasMessageContaining("not a setting of the embedded registry");
    assertThatThrownBy(() -> start(certificate.trustStore())).hasMessageContaining("ssl.keystore");
  }

  private EmbeddedRegistry start(Map<String, String> settings) {
    return EmbeddedRegistry.start(folder, EmbeddedCluster.LOOPBACK, 0, settings);
  }

  private static void assertAdmitted(String url, Map<String, String> settings) {
    assertThatCode(client(url, settings)::check).doesNotThrowAnyException();
  }

  private static void assertUnavailable(String url, Map<String, String> settings, String words) {
    assertThatThrownBy(client(url, settings)::check)
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining(words);
  }

  private static RegistryClient client(String url, Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(Map.of("schema.registry.url", url));
    settings.forEach((key, value) -> all.put("schema.registry." + key, value));
    return new RegistryClient(all);
  }

  private static Map<String, String> both(Map<String, String> one, Map<String, String> other) {
    Map<String, String> all = new HashMap<>(one);
    all.putAll(other);
    return all;
  }
}
