package io.backbone.internal.endpoint.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.Mosquitto;
import io.backbone.internal.fixture.RunProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttConnectionTest {
  @Test
  void aListenerThatThrowsStillGetsTheNextMessage(@TempDir Path folder) throws Exception {
    List<String> heard = new CopyOnWriteArrayList<>();
    try (Mosquitto broker = new Mosquitto(folder).start();
        MqttConnection connection =
            MqttConnection.open(
                Address.parse(broker.url() + "/roles"),
                new Access("--deliver", Map.of(), RunProcess.PATIENCE),
                MqttSession.passing(1000))) {
      connection.listen(
          message -> {
            heard.add(message.topic());
            throw new IllegalStateException("a fault of the listener's");
          });
      connection.await(connection.subscribe(List.of("roles/#")));
      broker.publish("roles/first", "1");
      broker.publish("roles/second", "2");

      await().atMost(RunProcess.PATIENCE).until(() -> heard.size() == 2);
      assertThat(heard).containsExactly("roles/first", "roles/second");
    }
  }
}
