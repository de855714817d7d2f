package io.backbone.internal.monitor;

import io.backbone.internal.stream.SnapshotDecoder;
import java.time.Clock;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What stands behind the page. Each instance follows the output topics for itself, so any one
 * answers for all networks, shows only what was committed, and never calls another.
 */
final class LivePage implements AutoCloseable {
  private final Outputs outputs;
  private final Directory directory;
  private final RecentRejections rejections = new RecentRejections();
  private final Details details;
  private final Follower follower;
  private final Worker following;

  LivePage(MonitorConfig config, Outputs outputs, SnapshotDecoder snapshots) {
    this.outputs = outputs;
    directory = new Directory(config.maxNetworks());
    details = new Details(outputs, snapshots);
    follower = new Follower(outputs, directory, rejections, config.lookBack());
    following = new Worker("backbone-page", follower);
  }

  Api api(Clock clock) {
    return new Api(directory, rejections, follower::progress, details::of, clock);
  }

  Map<String, NetworkFigures> figures() {
    return directory.listings().stream()
        .collect(Collectors.toMap(Listing::networkId, Listing::figures));
  }

  @Override
  public void close() {
    following.close();
    details.close();
    outputs.close();
  }
}
