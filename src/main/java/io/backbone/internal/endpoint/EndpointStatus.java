package io.backbone.internal.endpoint;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one source or target is doing.
 *
 * @param name unique within its kind, and free of secrets
 * @param problem what is wrong now, or null
 * @param since when it began to work, or to fail
 * @param lastSuccess when it last gave a good document or took a result, if it has
 * @param messages snapshots published from a source, or results delivered to a target
 * @param waitingCount a target's networks whose delivery fails, or a folder's bad files
 * @param waiting the first {@value #MOST_LISTED} of those, sorted
 * @param roles desired against reported, for each network of a target that awaits reports
 * @param ignoredReports those of devices that made no sense
 */
public record EndpointStatus(
    Kind kind,
    String name,
    @Nullable String problem,
    Instant since,
    @Nullable Instant lastSuccess,
    long messages,
    long failures,
    int waitingCount,
    List<String> waiting,
    List<RoleStatus> roles,
    long ignoredReports) {
  public static final int MOST_LISTED = 100;

  public enum Kind {
    SOURCE,
    TARGET
  }

  public boolean up() {
    return problem == null;
  }
}
