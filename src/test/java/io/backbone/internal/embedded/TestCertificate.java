package io.backbone.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;

/** A fresh self-signed certificate for 127.0.0.1, so that no key is kept in the repository. */
public record TestCertificate(Path keyStoreFile, Path pemFile) {
  public static final String PASSWORD = "store-s3cret";

  public static TestCertificate create(Path folder)
      throws IOException, InterruptedException, GeneralSecurityException {
    Path store = folder.resolve("key.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process process =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-alias",
                "test",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                PASSWORD,
                "-keystore",
                store.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(output).isZero();
    byte[] certificate =
        KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray())
            .getCertificate("test")
            .getEncoded();
    String pem =
        "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
            .formatted(Base64.getMimeEncoder().encodeToString(certificate));
    return new TestCertificate(store, Files.writeString(folder.resolve("trusted.pem"), pem));
  }

  /** The settings by which a server or client presents this certificate. */
  public Map<String, String> keyStore() {
    return Map.of(
        "ssl.keystore.type",
        "PKCS12",
        "ssl.keystore.location",
        keyStoreFile.toString(),
        "ssl.keystore.password",
        PASSWORD);
  }

  /** The settings by which the other side trusts it. */
  public Map<String, String> trustStore() {
    return Map.of("ssl.truststore.type", "PEM", "ssl.truststore.location", pemFile.toString());
  }
}
