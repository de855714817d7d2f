package io.backbone.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.Read;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;

class KafkaOutletIT extends WithCluster {
  @Test
  void onlyWhatIsSentWhileRejectionsCannotBeReadMayBeHeldBackUnseen() throws Exception {
    Deployment deployment = deployment("blind");
    Map<String, Object> broker = Map.of("bootstrap.servers", deployment.broker());
    EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.SOURCE, "test");
    Snapshot snapshot = Read.of(WithSources.path(2)).snapshots.get(0);
    String network = snapshot.networkId();
    create(deployment.topics().snapshots());
    try (KafkaOutlet outlet =
        new KafkaOutlet(
            new Sources.Cluster(
                deployment.topics(), broker, broker, broker, deployment.serdes()))) {
      Position unseen = outlet.send(snapshot, health);
      assertThat(outlet.mayBeHeldBack("another", unseen)).isTrue();

      create(deployment.topics().rejections());
      await().atMost(RunProcess.PATIENCE).until(() -> !outlet.mayBeHeldBack("another", unseen));
      assertThat(outlet.mayBeHeldBack(network, unseen)).isTrue();
      assertThat(outlet.mayBeHeldBack(network, outlet.send(snapshot, health))).isFalse();
    }
  }

  private static void create(String topic) throws Exception {
    ADMIN.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
  }
}
