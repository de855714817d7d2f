package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.cli.option.ClusterOptions;
import io.backbone.internal.cli.option.TargetOptions;
import io.backbone.internal.cli.option.TopicOptions;
import io.backbone.internal.client.BrokerWatch;
import io.backbone.internal.delivery.Targets;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.registry.SerdeFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "push",
    description = {
      "Delivers each result as JSON to webhooks, MQTT brokers or commands, until Ctrl-C.",
      "A new target first gets each network's current roles. A known one goes on where it stopped."
    },
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  backbone push mqtt://localhost/backbone         retained, at backbone/NETWORK",
      "  backbone push 'https://nms.example/roles/{network}' --deliver token=SECRET",
      "  backbone push --exec 'cat > roles/$NETWORK_ID.json'"
    })
public final class PushCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(PushCommand.class);

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TARGET", description = "http(s)://HOST/PATH or mqtt(s)://HOST/PREFIX.")
  private List<String> addresses = new ArrayList<>();

  @Option(
      names = "--exec",
      paramLabel = "COMMAND",
      description = "A shell command that gets each result on its standard input. Repeatable.")
  private List<String> commands = new ArrayList<>();

  @Option(names = "--network", paramLabel = "ID", description = "Only this network. Repeatable.")
  private List<String> networks = new ArrayList<>();

  @Mixin private TargetOptions options;
  @Mixin private ClusterOptions cluster;
  @Mixin private TopicOptions topicOptions;

  @Override
  @SuppressWarnings("try") // The watch works by itself.
  public Integer call() throws InterruptedException {
    List<String> given = new ArrayList<>(addresses);
    commands.forEach(command -> given.add(Targets.EXEC + command));
    if (given.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "name a TARGET, or a command to --exec");
    }
    Topics topics = topicOptions.topics();
    Targets targets = options.targets(given, topics, networks);
    SerdeFactory serdes = cluster.serdes();
    cluster.requireBroker();
    serdes.checkRegistry();
    try (Admin admin = Admin.create(cluster.adminSettings())) {
      KafkaAdvice.partitionsOf(admin, topics.sets(), "Read");
    }
    try (StopSignal stop = StopSignal.listen();
        BrokerWatch watch = BrokerWatch.start(cluster.adminSettings(), LOG::warn);
        targets) {
      targets.start(cluster.consumerSettings(), serdes);
      stop.await();
    }
    return ExitStatus.DONE;
  }
}
