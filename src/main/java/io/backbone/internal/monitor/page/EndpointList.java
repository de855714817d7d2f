package io.backbone.internal.monitor.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.http.Response;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The route that tells how this instance's sources and targets are doing, failing ones first. */
public final class EndpointList {
  private EndpointList() {}

  public static Response of(List<EndpointHealth> endpoints, Request request) {
    int limit = request.count("limit", Integer.MAX_VALUE, Integer.MAX_VALUE);
    List<EndpointStatus> all =
        endpoints.stream()
            .map(EndpointHealth::status)
            .sorted(Comparator.comparing(EndpointStatus::up))
            .toList();
    ObjectNode body = Response.object();
    for (EndpointStatus.Kind kind : EndpointStatus.Kind.values()) {
      List<EndpointStatus> ofKind = all.stream().filter(one -> one.kind() == kind).toList();
      body.putObject(word(kind) + "s")
          .put("total", ofKind.size())
          .put("up", ofKind.stream().filter(EndpointStatus::up).count());
    }
    ArrayNode rows = body.putArray("endpoints");
    for (EndpointStatus status : all.subList(0, Math.min(limit, all.size()))) {
      rows.addObject()
          .put("kind", word(status.kind()))
          .put("name", status.name())
          .put("up", status.up())
          .put("problem", status.problem())
          .put("since", status.since().toString())
          .put("lastSuccess", Objects.toString(status.lastSuccess(), null))
          .put("messages", status.messages())
          .put("failures", status.failures())
          .put("waitingCount", status.waitingCount())
          .putPOJO("waiting", status.waiting());
    }
    return Response.json(200, body);
  }

  private static String word(EndpointStatus.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
