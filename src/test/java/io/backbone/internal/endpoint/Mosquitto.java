package io.backbone.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.backbone.internal.embedded.TestCertificate;
import io.backbone.internal.fixture.RunProcess;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/**
 * A real Mosquitto that keeps nothing over a restart, and its own clients. Without it, a test is
 * skipped.
 */
public final class Mosquitto implements AutoCloseable {
  public static final String USER = "operator";
  public static final String PASSWORD = "p@ss/w0rd";

  public record Message(String topic, String payload) {}

  private final Path folder;
  private final int port = RunProcess.freePort();
  private final List<String> config = new ArrayList<>();
  private final List<Process> subscribers = new ArrayList<>();
  private Process broker;
  private OldBroker old;

  public Mosquitto(Path parent) throws IOException {
    Stream.of("mosquitto", "mosquitto_sub").forEach(Mosquitto::program);
    folder = Files.createTempDirectory(parent, "mosquitto");
    config.add("user " + System.getProperty("user.name"));
    config.add("log_type all");
    config.addAll(List.of("listener " + port + " 127.0.0.1", "allow_anonymous true"));
  }

  /** Adds a port that demands TLS and the password. */
  public int secure(TestCertificate certificate) throws Exception {
    char[] secret = TestCertificate.PASSWORD.toCharArray();
    byte[] key =
        KeyStore.getInstance(certificate.keyStoreFile().toFile(), secret)
            .getKey("test", secret)
            .getEncoded();
    String label = "PRIVATE KEY";
    Path keyFile =
        Files.writeString(
            folder.resolve("key.pem"),
            "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                .formatted(
                    label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key)));
    Path passwords = Files.createFile(folder.resolve("passwords"));
    run(
        List.of(program("mosquitto_passwd"), "-b", passwords.toString(), USER, PASSWORD),
        new byte[0]);
    int secure = RunProcess.freePort();
    // Only here, since under it some releases queue nothing for a client that is away.
    config.add(0, "per_listener_settings true");
    config.addAll(List.of("listener " + secure + " 127.0.0.1", "password_file " + passwords));
    config.addAll(List.of("certfile " + certificate.pemFile(), "keyfile " + keyFile));
    return secure;
  }

  public Mosquitto with(String setting) {
    config.add(setting);
    return this;
  }

  /** The address for a client of this version of MQTT, 3 for 3.1.1 or 5. */
  public String url(int version) throws IOException {
    if (version == 5) {
      return url();
    }
    old = old == null ? new OldBroker(port) : old;
    return "mqtt://127.0.0.1:" + old.port();
  }

  public Mosquitto start() throws IOException {
    Path file = Files.write(folder.resolve("mosquitto.conf"), config);
    broker =
        new ProcessBuilder(program("mosquitto"), "-c", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    await()
        .atMost(RunProcess.PATIENCE)
        .failFast("Mosquitto ended", () -> !broker.isAlive())
        .ignoreExceptions()
        .untilAsserted(() -> new Socket("127.0.0.1", port).close());
    return this;
  }

  /** As {@code kill -9} does. */
  public void kill() {
    broker.destroyForcibly().onExit().join();
  }

  public String url() {
    return "mqtt://127.0.0.1:" + port;
  }

  /** Waits until some client has subscribed to exactly this since the last start. */
  public void awaitSubscriber(String filter) {
    await("a subscriber to " + filter)
        .atMost(RunProcess.PATIENCE)
        .until(() -> subscriptions(filter) > 0);
  }

  public long subscriptions(String filter) throws IOException {
    return Files.readString(folder.resolve("log"))
        .lines()
        .filter(line -> line.contains("\t" + filter + " (QoS"))
        .count();
  }

  public void publish(String topic, String payload, String... options) throws Exception {
    publish(topic, payload.getBytes(UTF_8), options);
  }

  public void publish(String topic, byte[] payload, String... options) throws Exception {
    List<String> command = client("mosquitto_pub", topic);
    command.add("-s");
    command.addAll(List.of(options));
    run(command, payload);
  }

  /** It reconnects by itself. */
  public Subscriber subscribe(String filter, String... options) throws IOException {
    Path output = Files.createTempFile(folder, "messages", ".txt");
    List<String> command = client("mosquitto_sub", filter);
    command.addAll(List.of("-F", "%t\\t%p"));
    command.addAll(List.of(options));
    long before = subscriptions(filter);
    subscribers.add(new ProcessBuilder(command).redirectOutput(output.toFile()).start());
    await().atMost(RunProcess.PATIENCE).until(() -> subscriptions(filter) > before);
    return new Subscriber(output);
  }

  public record Subscriber(Path output) {
    public List<Message> messages() throws IOException {
      String text = Files.readString(output);
      return text.substring(0, text.lastIndexOf('\n') + 1)
          .lines()
          .map(line -> line.split("\t", 2))
          .map(parts -> new Message(parts[0], parts[1]))
          .toList();
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(old);
    subscribers.forEach(Process::destroyForcibly);
    if (broker != null) {
      kill();
    }
  }

  private List<String> client(String name, String topic) {
    return new ArrayList<>(
        List.of(
            program(name), "-h", "127.0.0.1", "-p", String.valueOf(port), "-q", "1", "-t", topic));
  }

  private static void run(List<String> command, byte[] input) throws Exception {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static String program(String name) {
    List<Path> found =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .toList();
    assumeTrue(!found.isEmpty(), name + " is not installed");
    return found.get(0).toString();
  }
}
