package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.MeshtasticPackets;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** MQTT messages that are whole documents. Under wildcards, each topic is a network. */
final class MapMessages implements TopicMessages {
  private final Subscription.Naming naming;
  private final SourceSettings settings;
  private final Intake intake;
  private final List<String> filter;
  private final Replays replays;
  private final LastDocuments last;

  MapMessages(Subscription.Naming naming, SourceSettings settings, Intake intake) {
    this.naming = naming;
    this.settings = settings;
    this.intake = intake;
    filter = MqttTopics.levels(naming.origin().address().topic());
    replays = new Replays(intake);
    last = new LastDocuments(intake);
  }

  @Override
  public void subscribed(Instant now) {
    replays.subscribed(now);
  }

  @Override
  public Heard take(MqttMessage message, byte[] payload) throws InterruptedException {
    String topic = message.topic();
    // An empty message only clears a retained one.
    if (payload.length == 0) {
      replays.cleared(topic);
      last.forget(topic);
      return Heard.NOTHING_NEW;
    }
    if (MeshtasticPackets.isEnvelope(payload)) {
      intake.health().failed("Meshtastic's packets are single nodes' reports, and need --window");
      return Heard.BAD;
    }
    String digest = Digest.of(payload);
    Replays.Verdict verdict = replays.judge(message, digest);
    if (verdict == Replays.Verdict.OVERTAKEN) {
      return Heard.NOTHING_NEW;
    }
    boolean again = verdict == Replays.Verdict.REPLAYED;
    Contents contents = read(topic, new ByteArrayInputStream(payload));
    boolean good = intake.takeSurely(contents, again ? Intake.Occasion.AGAIN : Intake.Occasion.NEW);
    replays.taken(message, digest);
    if (!contents.snapshots().isEmpty()) {
      if (again || settings.reading().mayChange()) {
        last.keep(topic, new ByteArrayInputStream(payload));
      } else {
        last.forget(topic);
      }
    }
    if (again) {
      return Heard.NOTHING_NEW;
    }
    return good ? Heard.GOOD : Heard.BAD;
  }

  @Override
  public void reread() throws IOException, InterruptedException {
    last.publishAgain(this::read);
  }

  private Contents read(String topic, InputStream document) {
    String name = naming.origin().address().origin() + "/" + topic;
    return Contents.of(document, name, optionsFor(topic), settings.maxBytes());
  }

  /** What the wildcards matched names the network. */
  private ReadOptions optionsFor(String topic) {
    List<String> levels = List.of(topic.split("/", -1));
    List<String> matched = new ArrayList<>();
    for (int i = 0; i < Math.min(filter.size(), levels.size()); i++) {
      if (filter.get(i).equals("+")) {
        matched.add(levels.get(i));
      } else if (filter.get(i).equals("#")) {
        matched.addAll(levels.subList(i, levels.size()));
      }
    }
    String name = String.join("/", matched);
    return naming
        .origin()
        .naming(intake.options(), name.isEmpty() ? naming.whole() : naming.prefix() + name);
  }
}
