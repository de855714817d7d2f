package io.backbone.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways a start is refused, none of which gets as far as a running broker. */
class EmbeddedClusterTest {
  @TempDir Path folder;

  @Test
  void aBusyPortIsNamedWithItsOptionAndTheFolderIsLetGo() throws IOException {
    try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getByName(Ports.LOOPBACK))) {
      int port = busy.getLocalPort();
      assertThatThrownBy(() -> start(port, 0, Map.of()))
          .hasMessageContaining("port " + port + " on 127.0.0.1 is in use")
          .hasMessageEndingWith("--kafka-port");
      assertThatThrownBy(() -> start(0, port, Map.of())).hasMessageEndingWith("--registry-port");
    }
  }

  @Test
  void aFolderThatIsHeldIsRefusedUnderAnyName() throws IOException {
    Path data = folder.resolve("data");
    try (DataFolder held = DataFolder.open(data)) {
      Path link = Files.createSymbolicLink(folder.resolve("link"), held.broker().getParent());
      assertThatThrownBy(() -> EmbeddedCluster.start(link)).hasMessageContaining("is in use");
    }
    DataFolder.open(folder.resolve("link")).close();
    assertThat(data.resolve("version")).hasContent("1");
  }

  @Test
  void aFolderOfALaterLayoutIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("version"), "2\n");
    assertThatThrownBy(() -> EmbeddedCluster.start(folder)).hasMessageContaining("later Backbone");
    assertThat(folder.resolve("registry")).doesNotExist();
  }

  @Test
  void aFileIsNoDataFolder() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> EmbeddedCluster.start(file))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("cannot use " + file + " as --data-dir");
  }

  @Test
  void aSenselessBrokerSettingIsNamed() {
    assertThatThrownBy(() -> start(0, 0, Map.of("num.partitions", "many")))
        .hasMessageContaining("num.partitions");
  }

  private void start(int kafkaPort, int registryPort, Map<String, String> broker) {
    EmbeddedCluster.start(
            new EmbeddedCluster.Config(folder, Ports.LOOPBACK, kafkaPort, registryPort, broker))
        .close();
  }
}
