package io.backbone.bench;

import io.backbone.internal.check.Checker;
import io.backbone.internal.graph.Graph;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.problem.Settings;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Another solver, as a shell command that reads a PACE graph and prints a PACE solution. */
final class Peer {
  /** The size of a valid set, a lower bound or 0, and the time they took; or why there is none. */
  record Attempt(int size, int bound, double millis, String failure) {
    static Attempt failed(String failure) {
      return new Attempt(0, 0, 0, failure);
    }

    /** The set of another solver, if it is valid. */
    static Attempt checked(
        NetworkGraph network, Settings settings, List<String> members, int bound, double millis) {
      return Checker.setFaults(network, settings, members).isEmpty()
          ? new Attempt(members.size(), bound, millis, null)
          : failed("invalid set");
    }

    Attempt taking(double otherMillis) {
      return new Attempt(size, bound, otherMillis, failure);
    }

    boolean isOptimal() {
      return failure == null && size == bound;
    }
  }

  private static final Pattern OWN_TIME = Pattern.compile("c\\s+seconds\\s+(\\S+)");
  private static final Pattern BOUND = Pattern.compile("c\\s+bound\\s+(\\d+)");
  private static final int SECONDS_TO_ANSWER_SIGTERM = 25;

  private Peer() {}

  /** Runs the command, and sends it SIGTERM after so many seconds. */
  static Attempt run(String command, NetworkGraph network, Settings settings, double seconds)
      throws IOException, InterruptedException {
    Path graph = Files.createTempFile("peer", ".gr");
    Path answer = Files.createTempFile("peer", ".sol");
    try {
      write(network.graph(), graph);
      long began = System.nanoTime();
      // With exec, the signal reaches the peer and not a shell.
      Process process =
          new ProcessBuilder(
                  "sh", "-c", "exec " + command.replace("{}", "\"$1\""), "peer", graph.toString())
              .redirectInput(graph.toFile())
              .redirectOutput(answer.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (!process.waitFor((long) (seconds * 1000), TimeUnit.MILLISECONDS)) {
        process.destroy();
        if (!process.waitFor(SECONDS_TO_ANSWER_SIGTERM, TimeUnit.SECONDS)) {
          process.destroyForcibly().waitFor();
          return Attempt.failed("ignored SIGTERM");
        }
      }
      double millis = (System.nanoTime() - began) / 1e6;
      List<String> lines = Files.readAllLines(answer);
      return lines.isEmpty()
          ? Attempt.failed("no answer, exit " + process.exitValue())
          : judge(lines, network, settings, millis);
    } finally {
      Files.delete(graph);
      Files.delete(answer);
    }
  }

  private static Attempt judge(
      List<String> lines, NetworkGraph network, Settings settings, double wallMillis) {
    double millis = wallMillis;
    int bound = 0;
    List<Integer> numbers = new ArrayList<>();
    try {
      for (String line : lines) {
        Matcher time = OWN_TIME.matcher(line.strip());
        Matcher proved = BOUND.matcher(line.strip());
        if (time.matches()) {
          millis = 1000 * Double.parseDouble(time.group(1));
        } else if (proved.matches()) {
          bound = Integer.parseInt(proved.group(1));
        } else if (!line.isBlank() && !line.startsWith("c")) {
          numbers.add(Integer.parseInt(line.strip()));
        }
      }
      List<String> members = numbers.stream().skip(1).map(v -> network.id(v - 1)).toList();
      return numbers.get(0) == members.size()
          ? Attempt.checked(network, settings, members, bound, millis)
          : Attempt.failed("invalid set");
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      return Attempt.failed("not a PACE solution");
    }
  }

  private static void write(Graph graph, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("p ds " + graph.nodeCount() + " " + graph.linkCount() + "\n");
      for (int v = 0; v < graph.nodeCount(); v++) {
        for (int arc = graph.firstArc(v); arc < graph.endArc(v); arc++) {
          if (v < graph.head(arc)) {
            out.write((v + 1) + " " + (graph.head(arc) + 1) + "\n");
          }
        }
      }
    }
  }
}
