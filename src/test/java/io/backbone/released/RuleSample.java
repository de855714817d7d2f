package io.backbone.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.Backbone;
import io.backbone.Network;
import io.backbone.Options;
import io.backbone.Role;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.report.ResultJson;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.verify.ResultLines;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that a release stored about one mesh under some rules: the state, the two records, the result
 * as JSON, and the Java API's saved result. Among the samples are proofs of every kind.
 */
record RuleSample(Path folder) {
  private static final Path MESH = ReleaseSamples.FOLDER.resolve("mesh.json");
  private static final ObjectMapper JSON = new ObjectMapper();

  static Stream<RuleSample> all() throws IOException {
    List<RuleSample> samples = new ArrayList<>();
    for (Path release : ReleaseSamples.releases().toList()) {
      try (Stream<Path> files = Files.walk(release)) {
        files
            .filter(file -> file.endsWith("options.json"))
            .sorted()
            .forEach(file -> samples.add(new RuleSample(file.getParent())));
      }
    }
    return samples.stream();
  }

  Path release() {
    return folder.getParent().getParent();
  }

  byte[] bytes(String file) throws IOException {
    return Files.readAllBytes(folder.resolve(file));
  }

  SolveResult result() throws IOException {
    return ResultLines.read(Files.readString(folder.resolve("result.json")).strip());
  }

  /** The record that was solved, or a later one that lacks its first links. */
  byte[] snapshot(int linksLost) throws IOException {
    ObjectNode mesh = (ObjectNode) JSON.readTree(MESH.toFile());
    mesh.set("options", JSON.readTree(bytes("options.json")));
    for (int i = 0; i < linksLost; i++) {
      mesh.withArray("links").remove(0);
    }
    return JSON.writeValueAsBytes(mesh);
  }

  static Network network() throws IOException {
    JsonNode mesh = JSON.readTree(MESH.toFile());
    Network.Builder builder = Network.builder();
    for (JsonNode node : mesh.get("nodes")) {
      String role = node.path("role").asText("candidate").toUpperCase(Locale.ROOT);
      builder.role(node.get("id").asText(), Role.valueOf(role));
      builder.cost(node.get("id").asText(), node.path("cost").asDouble(1));
    }
    mesh.get("links").forEach(link -> builder.link(link.get(0).asText(), link.get(1).asText()));
    return builder.build();
  }

  Options options() throws IOException, ReflectiveOperationException {
    Options options = Options.defaults();
    for (Map.Entry<String, JsonNode> each : JSON.readTree(bytes("options.json")).properties()) {
      for (Method with : Options.class.getMethods()) {
        if (with.getName().equalsIgnoreCase("with" + each.getKey())) {
          Object value = JSON.treeToValue(each.getValue(), with.getParameterTypes()[0]);
          options = (Options) with.invoke(options, value);
        }
      }
    }
    return options;
  }

  /** Writes what today's code stores under the same rules into a new release's folder. */
  void writeAgain(Path release) throws IOException, ReflectiveOperationException {
    Path to = Files.createDirectories(release.resolve("rules").resolve(folder.getFileName()));
    Decision.Publish solved = (Decision.Publish) ReleaseSamples.decide(snapshot(0), null);
    Files.write(to.resolve("options.json"), bytes("options.json"));
    Files.write(to.resolve("state.bin"), solved.state());
    Files.write(to.resolve("DominatingSet.bin"), solved.set().value());
    Files.write(to.resolve("Certification.bin"), solved.certification().value());
    Files.write(to.resolve("saved-result.bin"), Backbone.solve(network(), options()).save());
    Files.writeString(
        to.resolve("result.json"), ResultJson.line(solved.solved().result(), Map.of()) + "\n");
  }
}
