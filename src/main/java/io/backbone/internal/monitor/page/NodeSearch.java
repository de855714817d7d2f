package io.backbone.internal.monitor.page;

import static java.util.stream.Collectors.partitioningBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.history.Moment;
import io.backbone.internal.monitor.history.Overview;
import io.backbone.internal.monitor.history.Place;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.http.Response;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds nodes by ID or name in a snapshot of any size, and among those that have left the network.
 * The index knows all that ever were members. Others are sought in a sample of the snapshots.
 */
final class NodeSearch {
  private static final int USUAL_MATCHES = 50;
  private static final int MOST_MATCHES = 1_000;
  private static final int JUST_BEFORE = 10;
  private static final int ACROSS_HISTORY = 40;

  /** Nodes and links of other snapshots that one search may read. */
  private static final long MOST_READ = 500_000;

  /** A node, and a snapshot that has it. */
  private record Match(String id, @Nullable String name, Place snapshot) {}

  private final Past past;
  private final Details details;

  NodeSearch(Past past, Details details) {
    this.past = past;
    this.details = details;
  }

  Response search(Request request) {
    TextSearch wanted = new TextSearch(request.required("search"));
    int limit = request.count("limit", USUAL_MATCHES, MOST_MATCHES);
    ResultAddress address = past.find(request);
    String id = address.networkId();
    HistoryIndex index = past.index(id);
    Map<String, Match> matches = new LinkedHashMap<>();
    Optional<NetworkGraph> present = details.snapshot(id, address.snapshot());
    present.ifPresent(network -> collect(network, address.snapshot(), wanted, matches));

    Overview overview = Overview.of(index, id, Long.MIN_VALUE, Long.MAX_VALUE, ACROSS_HISTORY);
    boolean sampled = overview.thinned();
    long read = 0;
    for (Place other : others(index, address, overview)) {
      NetworkGraph network = read < MOST_READ ? details.snapshot(id, other).orElse(null) : null;
      if (network == null) {
        sampled = true;
      } else {
        collect(network, other, wanted, matches);
        read += network.nodeCount() + (long) network.linkCount();
      }
    }
    index.members(
        id,
        member -> {
          if (wanted.isIn(member.id()) || wanted.isIn(member.name())) {
            matches.putIfAbsent(
                member.id(), new Match(member.id(), member.name(), member.joined()));
          }
        });

    ObjectNode body =
        Response.object()
            .put("networkId", id)
            .put("matched", matches.size())
            .put("sampled", sampled);
    ArrayNode rows = body.putArray("nodes");
    Map<Boolean, List<Match>> byExactness =
        matches.values().stream()
            .collect(partitioningBy(one -> wanted.isAllOf(one.id()) || wanted.isAllOf(one.name())));
    for (Match match :
        Stream.of(true, false).map(byExactness::get).flatMap(List::stream).limit(limit).toList()) {
      rows.addObject()
          .put("id", match.id())
          .put("name", match.name())
          .put("present", present.map(network -> network.indexOf(match.id()) >= 0).orElse(null))
          .put("snapshot", match.snapshot().toString())
          .put(
              "time",
              index.of(id, match.snapshot()).map(at -> Api.time(at.timeMillis())).orElse(null));
    }
    return Response.json(200, body);
  }

  /** Those just before this one, then a spread over all the history, newest first. */
  private static Set<Place> others(HistoryIndex index, ResultAddress address, Overview overview) {
    String id = address.networkId();
    Set<Place> places = new LinkedHashSet<>();
    Optional<Moment> at = index.of(id, address.snapshot());
    for (int step = 0; step < JUST_BEFORE; step++) {
      at = at.flatMap(moment -> index.next(id, moment, false));
      at.ifPresent(moment -> places.add(moment.snapshot()));
    }
    for (int i = overview.points().size() - 1; i >= 0; i--) {
      places.add(overview.points().get(i).snapshot());
    }
    places.remove(address.snapshot());
    return places;
  }

  private static void collect(
      NetworkGraph network, Place snapshot, TextSearch wanted, Map<String, Match> matches) {
    for (int v = 0; v < network.nodeCount(); v++) {
      String id = network.id(v);
      if (!matches.containsKey(id) && (wanted.isIn(id) || wanted.isIn(network.name(v)))) {
        matches.put(id, new Match(id, network.name(v), snapshot));
      }
    }
  }
}
