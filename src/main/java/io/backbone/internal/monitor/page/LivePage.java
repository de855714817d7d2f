package io.backbone.internal.monitor.page;

import io.backbone.internal.monitor.http.MonitorConfig;
import io.backbone.internal.monitor.http.Worker;
import io.backbone.internal.monitor.metrics.NetworkFigures;
import io.backbone.internal.record.SnapshotDecoder;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

/**
 * What stands behind the page. Each instance follows the output topics for itself, so any one
 * answers for all networks, shows only what was committed, and never calls another.
 */
public final class LivePage implements AutoCloseable {
  private final OutputAccess outputs;
  private final Directory directory;
  private final RecentRejections rejections = new RecentRejections();
  private final Details details;
  private final Follower follower;
  private final Indexer indexer;
  private final Api api;
  private final Worker following;
  private final Worker indexing;

  public LivePage(
      MonitorConfig config,
      OutputAccess outputs,
      SnapshotDecoder snapshots,
      Path stateDir,
      Clock clock) {
    this.outputs = outputs;
    directory = new Directory(config.maxNetworks());
    details = new Details(outputs, snapshots);
    indexer =
        new Indexer(
            outputs, stateDir.resolve("page.history").resolve(outputs.topics().certifications()));
    follower = new Follower(outputs, directory, rejections, indexer, config.lookBack());
    Past past = new Past(outputs.topics(), directory, indexer);
    api = new Api(directory, rejections, follower::progress, past, details, clock);
    indexing = new Worker("backbone-page-index", indexer);
    following = new Worker("backbone-page", follower);
  }

  public Api api() {
    return api;
  }

  public Map<String, NetworkFigures> figures() {
    Map<String, NetworkFigures> figures = new HashMap<>();
    for (Standing standing : directory.standings()) {
      if (standing.latest() != null) {
        NetworkFigures latest = standing.latest().figures();
        RecentRejections.Item rejection = standing.rejection();
        figures.put(
            standing.networkId(),
            rejection == null ? latest : latest.rejectedAt(rejection.timeMillis()));
      }
    }
    return figures;
  }

  @Override
  public void close() {
    following.close();
    indexing.close();
    details.close();
    outputs.close();
  }
}
