package io.backbone.internal.monitor.metrics;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.RoleStatus;
import java.util.Comparator;
import java.util.List;

/** The roles of one network's devices, as one target knows them. */
public record TargetRoles(String target, RoleStatus roles) {
  public static List<TargetRoles> mostApartFirst(List<EndpointHealth> endpoints) {
    return endpoints.stream()
        .map(EndpointHealth::status)
        .flatMap(status -> status.roles().stream().map(one -> new TargetRoles(status.name(), one)))
        .sorted(Comparator.comparingInt(one -> -one.roles().apartCount()))
        .toList();
  }
}
