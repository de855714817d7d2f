package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.Names;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** All the targets of a process. */
public final class Targets implements AutoCloseable {
  /** What marks a target as a command. */
  public static final String EXEC = "exec:";

  /**
   * Where the results are.
   *
   * @param networks none stands for all
   */
  record Results(
      Topics topics,
      Map<String, Object> consumerSettings,
      SerdeFactory serdes,
      List<String> networks) {}

  /**
   * Whether MQTT targets tell each device its own role.
   *
   * @param awaitReports how long a leaving member waits for its successors, or zero
   */
  public record PerNode(boolean wanted, Duration awaitReports) {
    public static final PerNode NO = new PerNode(false, Duration.ZERO);
  }

  private final Topics topics;
  private final List<String> networks;
  private final List<Route> routes = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();

  /**
   * Checks the targets, and connects to nothing yet.
   *
   * @param groupPrefix begins the name of each target's consumer group
   */
  public Targets(
      List<String> given,
      Access access,
      String groupPrefix,
      Topics topics,
      List<String> networks,
      PerNode perNode) {
    this.topics = topics;
    this.networks = List.copyOf(networks);
    Names names = new Names();
    Set<String> groups = new HashSet<>();
    for (String text : given) {
      Address address = text.startsWith(EXEC) ? null : Address.parse(text);
      // A new password does not make it another target.
      String identity = address == null ? text : address.location();
      String group =
          groupPrefix + "-" + Digest.of(topics.sets() + " " + identity + new TreeSet<>(networks));
      String name = address == null ? nameOfCommand(text) : nameOf(address);
      if (!groups.add(group)) {
        throw InputException.impossible("the target " + name + " is given twice");
      }
      EndpointHealth health = new EndpointHealth(EndpointStatus.Kind.TARGET, names.unique(name));
      Target target =
          address == null
              ? new ShellCommand(text.substring(EXEC.length()), access)
              : address.isMqtt()
                  ? new RetainedMessages(address, access, perNode, health)
                  : new Webhook(address, access);
      routes.add(new Route(target, group, access.timeout(), health));
    }
  }

  public List<EndpointHealth> health() {
    return routes.stream().map(Route::health).toList();
  }

  /** Returns at once. */
  public void start(Map<String, Object> consumerSettings, SerdeFactory serdes) {
    Results results = new Results(topics, consumerSettings, serdes, networks);
    routes.forEach(route -> threads.add(route.start(results)));
  }

  /** A delivery that does not end within moments is broken off, and made again after a restart. */
  @Override
  public void close() {
    routes.forEach(Route::stop);
    for (Thread thread : threads) {
      Daemons.awaitEnd(thread);
      thread.interrupt();
      Daemons.awaitEnd(thread);
    }
  }

  /** The path of a webhook is often its secret. */
  private static String nameOf(Address address) {
    return address.isMqtt() ? address.toString() : address.origin();
  }

  /** The program alone, since its arguments and variables may be secrets. */
  private static String nameOfCommand(String text) {
    String program = text.substring(EXEC.length()).strip().split("\\s", 2)[0];
    if (program.isEmpty()) {
      throw InputException.impossible("the command of a target is empty");
    }
    return EXEC + (program.matches("[\\w./-]+") ? program : "command");
  }
}
