package io.backbone.internal.cli.command;

import static io.backbone.internal.message.UserText.quote;
import static java.util.Objects.requireNonNull;

import io.backbone.avro.Certification;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.option.ClusterOptions;
import io.backbone.internal.cli.option.StoredOptions;
import io.backbone.internal.cli.option.TopicOptions;
import io.backbone.internal.cli.option.Values;
import io.backbone.internal.client.NetworkSettings;
import io.backbone.internal.client.SettingsClient;
import io.backbone.internal.client.SnapshotSender;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.SetAnswer;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.report.ResultText;
import io.backbone.internal.stored.SettingsChange;
import io.backbone.internal.stored.StoredSettings;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Serde;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "set",
    description = {
      "Stores solver options, roles and costs for one live network, and has its last snapshot"
          + " solved under them. They win over the snapshots' and the processor's.",
      "Each set adds to what is stored. With no option, it prints that."
    },
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  backbone set plant-7 --redundancy 2 --pin roof --exclude relay-3",
      "  backbone set plant-7 --nodes costs.csv",
      "  backbone set plant-7                            what is stored",
      "  backbone set plant-7 --unset redundancy --unset-role roof",
      "  backbone set plant-7 --clear"
    })
public final class SetCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "NETWORK", description = "The network's ID.")
  private String network;

  @Mixin private StoredOptions stored;

  @Option(
      names = "--wait",
      paramLabel = "SPAN",
      description = "How long to wait for the processor's answer (default: ${DEFAULT-VALUE}).")
  private String wait = "15s";

  @Mixin private ClusterOptions cluster;
  @Mixin private TopicOptions topicOptions;

  @Override
  public Integer call() throws InterruptedException {
    if (network.isEmpty()) {
      throw InputException.impossible("the network's ID must not be empty");
    }
    // Refuse a senseless option before time is spent on a broker.
    Duration patience = Values.span("--wait", wait);
    SettingsChange change = stored.change(this::note);
    new NetworkSettings(StoredSettings.NONE, 0, true, null, false).checked(change);
    Topics topics = topicOptions.topics();
    SerdeFactory serdes = cluster.serdes();
    cluster.requireBroker();
    try (Admin admin = Admin.create(cluster.adminSettings())) {
      for (String topic :
          List.of(topics.snapshots(), topics.certifications(), topics.rejections())) {
        KafkaAdvice.partitionsOf(admin, topic, "Read");
      }
    }
    Map<String, Object> producing = cluster.producerSettings();
    producing.putIfAbsent(ProducerConfig.CLIENT_ID_CONFIG, "backbone-set");
    // The snapshot's own producer may have compressed it to fit the topic.
    producing.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip");
    try (Serde<GraphSnapshot> serde = serdes.create(GraphSnapshot.class);
        SnapshotSender sender =
            new SnapshotSender(producing, topics.snapshots(), serde.serializer(), this::note);
        SettingsClient client =
            new SettingsClient(topics, network, cluster.consumerSettings(), serdes, sender)) {
      NetworkSettings known = client.look();
      if (change.equals(SettingsChange.NONE)) {
        show(client, known, patience);
      } else {
        store(client, known, change, patience);
      }
      return ExitStatus.DONE;
    } catch (KafkaException e) {
      throw e instanceof ConfigException ? e : KafkaAdvice.failure(e, "Read");
    }
  }

  private void show(SettingsClient client, NetworkSettings known, Duration patience)
      throws InterruptedException {
    StoredSettings settings = known.stored();
    if (!known.certain()) {
      settings =
          storedAfter(
              client
                  .ask(patience)
                  .orElseThrow(
                      () ->
                          new CommandFailure(
                              "only the processor knows what is stored for %s, and none has answered in %s"
                                  .formatted(quote(network), wait))));
    } else if (known.waiting() > 0) {
      note(
          "this is with %s that the processor has yet to take"
              .formatted(ResultText.count(known.waiting(), "change")));
    }
    print(settings);
    known.misfits(settings, settings.nodes().keySet()).forEach(this::note);
  }

  private void store(
      SettingsClient client, NetworkSettings known, SettingsChange given, Duration patience)
      throws InterruptedException {
    SettingsChange change;
    try {
      change = known.checked(given);
    } catch (InputException e) {
      throw refusal(String.valueOf(e.getMessage()), known);
    }
    OutputEvent answer = client.send(change, known, patience).orElse(null);
    if (answer instanceof OutputEvent.Rejected rejected && !rejected.isDeferral()) {
      throw refusal(rejected.requiredMessage(), known);
    }
    StoredSettings settings = answer == null ? known.stored().with(change) : storedAfter(answer);
    print(settings);
    known.misfits(settings, given.nodes().keySet()).forEach(this::note);
    if (known.certain() && settings.equals(known.stored())) {
      note("that changes nothing of what was stored");
    }
    if (answer instanceof OutputEvent.OfCertification solved) {
      Certification claims = solved.certification();
      note(
          (claims.getRepeat() ? "solved the last snapshot again: " : "solved a new snapshot: ")
              + ResultText.count(claims.getSetSize(), "member")
              + (claims.getWithheld() ? ", withheld by --consistency" : ""));
    } else if (answer instanceof OutputEvent.Rejected deferred) {
      note("this acts from the next snapshot on: " + SetAnswer.causeIn(deferred.requiredMessage()));
    } else {
      note(
          "no processor has answered in %s; the change waits in the input topic, and acts when one comes to it"
              .formatted(wait));
    }
  }

  private static InputException refusal(String cause, NetworkSettings known) {
    return InputException.impossible(
        cause
            + "; nothing was changed"
            + (known.stored().isEmpty()
                ? ""
                : " of what is stored, which 'backbone set NETWORK' shows"));
  }

  private static StoredSettings storedAfter(OutputEvent answer) {
    if (answer instanceof OutputEvent.OfCertification solved) {
      return StoredSettings.parse(solved.certification().getStored());
    } else if (answer instanceof OutputEvent.Rejected rejected && rejected.isDeferral()) {
      return StoredSettings.parse(requireNonNull(rejected.answer()).stored());
    }
    throw new CommandFailure(
        answer instanceof OutputEvent.Rejected rejected
            ? "the processor cannot tell: " + rejected.message()
            : "the processor gave no answer that can be read");
  }

  private void print(StoredSettings settings) {
    PrintWriter out = spec.commandLine().getOut();
    if (settings.isEmpty()) {
      out.println("nothing is stored for " + quote(network));
    }
    settings.lines().forEach(out::println);
  }

  private void note(String sentence) {
    spec.commandLine().getErr().println("note: " + UserText.escape(sentence));
  }
}
