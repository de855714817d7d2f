package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.option.ServiceOptions;
import io.backbone.internal.decision.Solved;
import io.backbone.internal.demo.SimulatedNetwork;
import io.backbone.internal.demo.Simulation;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.message.InputException;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.report.ResultText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = {
      "Runs everything in one process, with simulated radio networks flowing through it.",
      "It starts a broker, a schema registry, the processor and the page, and prints each result."
          + " Ctrl-C stops it."
    },
    footer = {
      "",
      "Examples:",
      "  backbone demo",
      "  backbone demo --port 8090 --data-dir /tmp/backbone-demo",
      "  backbone publish my-network.json     (in a second terminal)"
    })
public final class DemoCommand implements Callable<Integer> {
  private static final Duration BETWEEN_SNAPSHOTS = Duration.ofMillis(500);
  private static final int SNAPSHOTS_BETWEEN_REMINDERS = 40;

  @Spec private CommandSpec spec;
  @Mixin private ServiceOptions options;

  @Override
  public Integer call() throws InterruptedException {
    if (options.cluster.isGiven()) {
      // The setting may come from the environment, and name a cluster in production.
      throw InputException.impossible(
          "demo sends made-up networks, so it uses only its own broker; unset"
              + " bootstrap-servers and schema-registry-url, or use run");
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    ProcessorListener printer =
        new ProcessorListener() {
          @Override
          public void onResult(Solved solved) {
            out.println(ResultText.line(solved.result()));
            out.flush();
          }
        };
    try (RunningService service = RunningService.start(options, printer);
        Simulation simulation =
            new Simulation(service.producerSettings(), service.serdes(), service.topics())) {
      printWhereToLook(service, err);
      simulation.sendFirstRound();
      for (long sent = 1; !service.await(BETWEEN_SNAPSHOTS); sent++) {
        if (out.checkError()) {
          return ExitStatus.DONE;
        }
        simulation.sendNext();
        if (sent % SNAPSHOTS_BETWEEN_REMINDERS == 0) {
          err.println("See them drawn at " + service.url() + " (Ctrl-C stops the demo)");
          err.flush();
        }
      }
      service.await();
    }
    return ExitStatus.DONE;
  }

  private static void printWhereToLook(RunningService service, PrintWriter err) {
    err.printf(
        """

        Backbone is running, with %d simulated radio networks. Ctrl-C stops it.

          The page      %s
          Metrics       %smetrics
          Your network  ./backbone publish FILE%s

        Each line is a result: the backbone's size, what is proved, and the nodes that joined (+)
        and left (-). One broken record is sent on purpose, to show a rejection.

        """,
        SimulatedNetwork.DEMO.size(),
        service.url(),
        service.url(),
        flagsToReach(service.embedded()));
    err.flush();
  }

  /** The options that other commands need where their defaults are not the demo's addresses. */
  private static String flagsToReach(EmbeddedCluster cluster) {
    String loopback = EmbeddedCluster.LOOPBACK + ":";
    boolean usual =
        cluster.bootstrapServers().equals(loopback + EmbeddedCluster.DEFAULT_KAFKA_PORT)
            && cluster
                .registryUrl()
                .equals("http://" + loopback + EmbeddedCluster.DEFAULT_REGISTRY_PORT);
    return usual
        ? ""
        : " --bootstrap-servers %s --schema-registry-url %s"
            .formatted(cluster.bootstrapServers(), cluster.registryUrl());
  }
}
