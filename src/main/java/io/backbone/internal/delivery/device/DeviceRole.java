package io.backbone.internal.delivery.device;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.avro.DominatingSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one device is to be.
 *
 * @param server the member that serves it, or null if none does
 * @param backups its further members, best first
 */
record DeviceRole(boolean member, @Nullable String server, List<String> backups) {
  /**
   * A role as it is published.
   *
   * @param since when a member was told that it is one, from which a restart learns who is joining
   */
  record Told(DeviceRole role, @Nullable Instant since) {
    byte[] bytes() {
      ObjectNode json = JSON.createObjectNode().put(MEMBER, role.member).put("server", role.server);
      if (!role.backups.isEmpty()) {
        role.backups.forEach(json.putArray("backups")::add);
      }
      if (since != null) {
        json.put("since", since.toString());
      }
      return json.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** What is none of Backbone's messages comes back as a role that no result has. */
    static Told parse(byte @Nullable [] message) {
      JsonNode json = json(message);
      if (!json.path(MEMBER).isBoolean()) {
        return new Told(new DeviceRole(false, "", List.of()), null);
      }
      DeviceRole role =
          new DeviceRole(
              json.path(MEMBER).booleanValue(),
              json.path("server").textValue(),
              json.path("backups").valueStream().map(JsonNode::asText).toList());
      try {
        return new Told(role, Instant.parse(json.path("since").asText()));
      } catch (DateTimeParseException none) {
        return new Told(role, null);
      }
    }
  }

  private static final String MEMBER = "member";
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** By node. Without assignments, a result names only some of the nodes that are no members. */
  static Map<String, DeviceRole> allIn(DominatingSet set) {
    Set<String> members = Set.copyOf(set.getDominatingSet());
    Map<String, String> servers = Objects.requireNonNullElse(set.getAssignments(), Map.of());
    Map<String, List<String>> backups = Objects.requireNonNullElse(set.getBackups(), Map.of());
    Map<String, DeviceRole> roles = new HashMap<>();
    Stream.of(members, servers.keySet(), set.getUncovered(), set.getLeftOut())
        .flatMap(nodes -> nodes.stream())
        .forEach(
            node ->
                roles.put(
                    node,
                    new DeviceRole(
                        members.contains(node),
                        servers.get(node),
                        List.copyOf(backups.getOrDefault(node, List.of())))));
    return roles;
  }

  /** The nodes that a network's whole message names. */
  static Stream<String> nodesIn(byte @Nullable [] delivery) {
    JsonNode json = json(delivery);
    return Stream.concat(
        json.path("assignments").propertyStream().map(Map.Entry::getKey),
        Stream.of("dominatingSet", "uncovered", "leftOut")
            .flatMap(list -> json.path(list).valueStream())
            .map(JsonNode::asText));
  }

  /** Whether a device's report says that it is a member, or null if it makes no sense. */
  static @Nullable Boolean reportedIn(byte @Nullable [] message) {
    JsonNode member = json(message).path(MEMBER);
    return member.isBoolean() ? member.booleanValue() : null;
  }

  private static JsonNode json(byte @Nullable [] message) {
    try {
      return message == null ? MissingNode.getInstance() : JSON.readTree(message);
    } catch (IOException noJson) {
      return MissingNode.getInstance();
    }
  }
}
