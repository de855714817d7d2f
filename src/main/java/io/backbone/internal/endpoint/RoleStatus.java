package io.backbone.internal.endpoint;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The roles that one network's devices have been told, against those that they report.
 *
 * @param apartCount devices that report another role than theirs, and members that report none
 * @param apart the first {@value EndpointStatus#MOST_LISTED} of those
 * @param apartSince since when the one that is apart longest has been so
 * @param awaitingRelease leaving members that stay until their successors have reported
 */
public record RoleStatus(
    String networkId,
    int desiredMembers,
    int reportedMembers,
    int apartCount,
    List<Device> apart,
    @Nullable Instant apartSince,
    int awaitingRelease) {
  /** Whether a device is to be a member, and whether it says that it is. */
  public record Device(String node, boolean desired, @Nullable Boolean reported) {}
}
