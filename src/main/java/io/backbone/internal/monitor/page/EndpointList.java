package io.backbone.internal.monitor.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.monitor.metrics.TargetRoles;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The routes that tell how this instance's sources and targets are doing. */
public final class EndpointList {
  private static final int USUAL_ROLES = 100;

  private EndpointList() {}

  /** Failing ones first. */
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
          .put("ignoredReports", status.ignoredReports())
          .putPOJO("waiting", status.waiting());
    }
    return Response.json(200, body);
  }

  /** Desired against reported roles, for each target and network; those most apart first. */
  public static Response roles(List<EndpointHealth> endpoints, Request request) {
    String only = request.parameters().get("id");
    int limit = request.count("limit", USUAL_ROLES, Integer.MAX_VALUE);
    List<TargetRoles> matches =
        TargetRoles.mostApartFirst(endpoints).stream()
            .filter(one -> only == null || only.equals(one.roles().networkId()))
            .toList();
    ObjectNode body =
        Response.object()
            .put("matched", matches.size())
            .put("apart", matches.stream().filter(one -> one.roles().apartCount() > 0).count());
    ArrayNode rows = body.putArray("roles");
    for (TargetRoles one : matches.subList(0, Math.min(limit, matches.size()))) {
      RoleStatus roles = one.roles();
      rows.addObject()
          .put("target", one.target())
          .put("networkId", roles.networkId())
          .put("desiredMembers", roles.desiredMembers())
          .put("reportedMembers", roles.reportedMembers())
          .put("awaitingRelease", roles.awaitingRelease())
          .put("apartCount", roles.apartCount())
          .put("apartSince", Objects.toString(roles.apartSince(), null))
          .putPOJO("apart", roles.apart());
    }
    return Response.json(200, body);
  }

  private static String word(EndpointStatus.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
