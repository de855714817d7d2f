package io.backbone.internal.source;

import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.Names;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.registry.SerdeFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All the sources of a process. */
public final class Sources implements AutoCloseable {
  /** Where the snapshots go. */
  public record Cluster(
      Topics topics,
      Map<String, Object> producerSettings,
      Map<String, Object> consumerSettings,
      Map<String, Object> adminSettings,
      SerdeFactory serdes) {}

  /** An address or a folder, as the user gave it. */
  public record Given(String text, SourceSettings settings) {}

  /** The identity stays the same from one start to the next. */
  private record Entry(
      Inlet inlet, SourceSettings settings, String identity, EndpointHealth health) {}

  private static final Logger LOG = LoggerFactory.getLogger(Sources.class);

  private final List<Entry> entries = new ArrayList<>();
  private final Set<String> identities = new HashSet<>();
  private final Names names = new Names();
  private final FileNetworks fileNetworks = new FileNetworks();
  private final Poller poller = new Poller();
  private final Duration settle;
  private @Nullable KafkaOutlet outlet;

  /** Checks the sources, and connects to nothing yet. */
  public Sources(List<Given> given) {
    this(given, FollowedFolder.SETTLE);
  }

  Sources(List<Given> given, Duration settle) {
    this.settle = settle;
    Map<String, Long> uses =
        given.stream()
            .map(source -> Origin.of(source.text()))
            .filter(origin -> origin != null && origin.network() == null)
            .collect(Collectors.groupingBy(Sources::shortName, Collectors.counting()));
    for (Given source : given) {
      source.settings().refuseMerging();
      Origin origin = Origin.of(source.text());
      if (origin == null) {
        addFolder(Path.of(source.text()), source.settings());
      } else {
        add(origin, uses.getOrDefault(shortName(origin), 0L) > 1, source.settings());
      }
    }
  }

  public List<EndpointHealth> health() {
    return entries.stream().map(Entry::health).toList();
  }

  /**
   * Returns once they have started. The input topic must exist.
   *
   * @param state the folder in which they keep what they have published
   */
  public void start(Cluster cluster, Path state) throws InterruptedException {
    if (!entries.isEmpty()) {
      // What went to another topic, or to an earlier one of this name, is not in this one.
      Path ofTopic = state.resolve(Digest.of(inputTopicId(cluster)));
      outlet = new KafkaOutlet(cluster);
      start(outlet, ofTopic);
      LOG.info(
          "Publishing to {} from {}",
          cluster.topics().snapshots(),
          entries.size() == 1
              ? entries.get(0).health().status().name()
              : entries.size() + " sources");
    }
  }

  void start(Outlet to, Path state) {
    List<Intake> intakes = new ArrayList<>();
    for (Entry entry : entries) {
      Path ledgers = state.resolve(Digest.of(entry.identity()));
      intakes.add(new Intake(entry.settings(), to, entry.health(), ledgers));
      entry.inlet().open(intakes.get(intakes.size() - 1));
    }
    for (int i = 0; i < entries.size(); i++) {
      entries.get(i).inlet().start(intakes.get(i));
    }
  }

  @Override
  public void close() {
    poller.close();
    entries.forEach(entry -> entry.inlet().close());
    if (outlet != null) {
      outlet.close();
    }
  }

  private void addFolder(Path folder, SourceSettings settings) {
    if (!Files.exists(folder)) {
      throw InputException.impossible(
          "a source is a folder, or begins with http://, https://, mqtt:// or mqtts://, but there is no folder "
              + UserText.quote(folder.toString().replaceFirst("[^/]*@|\\?.*", "...")));
    }
    add(
        new FollowedFolder(folder, fileNetworks, settings.maxBytes(), settle),
        settings,
        folder.toAbsolutePath().normalize().toString(),
        folder.toString());
  }

  /** Two towns' {@code meshviewer.json} are two networks, so then the whole address names each. */
  private void add(Origin origin, boolean sharesShortName, SourceSettings settings) {
    Address address = origin.address();
    String name = sharesShortName ? longName(address) : shortName(origin);
    String prefix = sharesShortName ? address.authority() + "/" : "";
    add(
        address.isMqtt()
            ? new Subscription(new Subscription.Naming(origin, name, prefix), settings)
            : poller.inlet(origin, name, settings),
        settings,
        Objects.toString(origin.network(), "") + "=" + address.location(),
        address.toString());
  }

  private void add(Inlet inlet, SourceSettings settings, String identity, String name) {
    if (!identities.add(identity)) {
      throw InputException.impossible("the source " + UserText.escape(name) + " is given twice");
    }
    EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.SOURCE, names.unique(name));
    entries.add(new Entry(inlet, settings, identity, health));
  }

  private static String shortName(Origin origin) {
    return origin.address().isMqtt()
        ? Subscription.shortName(origin.address())
        : origin.shortName();
  }

  /** A query may tell two apart, but may hold a secret. */
  private static String longName(Address address) {
    String shown = address.toString();
    String name = shown.substring(shown.indexOf("://") + "://".length());
    return shown.equals(address.location()) ? name : name + "-" + Digest.of(address.rest());
  }

  private static String inputTopicId(Cluster cluster) throws InterruptedException {
    String topic = cluster.topics().snapshots();
    try (Admin admin = Admin.create(cluster.adminSettings())) {
      return admin.describeCluster().clusterId().get()
          + topic
          + Objects.requireNonNull(
                  admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic))
              .topicId();
    } catch (ExecutionException e) {
      throw KafkaAdvice.failure(e, "Write");
    }
  }
}
