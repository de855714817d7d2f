package io.backbone.internal.client;

import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Says when the cluster stops answering, and when it is back. To a consumer it is merely quiet. */
public final class BrokerWatch implements AutoCloseable {
  private static final Duration BETWEEN_PROBES = Duration.ofSeconds(2);
  private static final int PATIENCE_MILLIS = 5000;

  private final Admin admin;
  private final String brokers;
  private final Consumer<String> notes;
  private final Thread thread = Daemons.thread("backbone-broker-watch", this::watch);
  private volatile boolean closed;

  private BrokerWatch(Map<String, Object> adminSettings, Consumer<String> notes) {
    this.admin = Admin.create(adminSettings);
    this.brokers = String.valueOf(adminSettings.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
    this.notes = notes;
  }

  /** The notes come from another thread. */
  public static BrokerWatch start(Map<String, Object> adminSettings, Consumer<String> notes) {
    BrokerWatch watch = new BrokerWatch(adminSettings, notes);

    watch.thread.start();
    return watch;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    admin.close(Duration.ZERO);
  }

  private void watch() {
    try {
      for (boolean answered = true; !closed; ) {
        Thread.sleep(BETWEEN_PROBES.toMillis());
        if (answers() != answered && !closed) {
          answered = !answered;
          notes.accept(
              answered
                  ? "the broker answers again"
                  : "the broker at " + brokers + " does not answer; waiting for it");
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean answers() throws InterruptedException {
    try {
      admin.describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MILLIS)).nodes().get();
      return true;
    } catch (ExecutionException e) {
      return false;
    }
  }
}
