package io.backbone.internal.monitor.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.history.Moment;
import io.backbone.internal.monitor.history.Overview;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.monitor.http.WebServer;
import io.backbone.internal.monitor.page.Gist.Claims;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** The read-only JSON API behind the page. */
public final class Api {
  private static final int MOST_POINTS = 10_000;
  private static final int USUAL_POINTS = 1_000;

  private static final Map<String, BiFunction<Api, Request, Response>> ROUTES =
      Map.of(
          "networks", Api::networks,
          "network", (api, request) -> api.results.network(request),
          "node", (api, request) -> api.results.node(request),
          "changes", (api, request) -> api.results.changes(request),
          "graph", (api, request) -> api.results.graph(request),
          "export", (api, request) -> api.results.export(request),
          "history", Api::history,
          "rejections", Api::rejections);

  private final Directory directory;
  private final RecentRejections rejections;
  private final Supplier<Follower.Progress> progress;
  private final Past past;
  private final ResultRoutes results;
  private final Clock clock;

  Api(
      Directory directory,
      RecentRejections rejections,
      Supplier<Follower.Progress> progress,
      Past past,
      Details details,
      Clock clock) {
    this.directory = directory;
    this.rejections = rejections;
    this.progress = progress;
    this.past = past;
    this.results = new ResultRoutes(past, details);
    this.clock = clock;
  }

  /** Answers for the API until there are topics to follow. */
  public static void addStartingTo(WebServer server) {
    for (String name : ROUTES.keySet()) {
      server.route("/api/v1/" + name, request -> Response.error(503, "Backbone is starting"));
    }
  }

  public void addTo(WebServer server) {
    ROUTES.forEach(
        (name, route) -> server.route("/api/v1/" + name, request -> answer(route, request)));
  }

  private Response answer(BiFunction<Api, Request, Response> route, Request request) {
    try {
      return route.apply(this, request);
    } catch (NoAnswerException e) {
      return e.response();
    } catch (KafkaException | UncheckedIOException e) {
      return Response.error(503, ReadFailures.describe(e));
    }
  }

  private Response networks(Request request) {
    ListQuery query = ListQuery.of(request);
    List<Listing> all = directory.listings();
    List<Listing> matches = query.matches(all);
    Follower.Progress feed = progress.get();
    ObjectNode body =
        Response.object()
            .put("now", time(clock.millis()))
            .put("total", all.size())
            .put("matched", matches.size())
            .put("offset", query.skipped(matches));
    body.putObject("feed")
        .put("problem", feed.problem())
        .put("behind", feed.behind())
        .put("lookingBack", directory.isLookingBack())
        .put("full", directory.hasOverflowed())
        .put("unindexed", past.unindexed());
    ArrayNode rows = body.putArray("networks");
    for (Listing listing : query.page(matches)) {
      Claims claims = listing.claims();
      boolean hasSet = listing.changes() != null;
      rows.addObject()
          .put("networkId", listing.networkId())
          .put("lastSeen", time(claims.seenMillis()))
          .put("nodeCount", claims.nodes())
          .put("linkCount", claims.links())
          .put("size", claims.size())
          .put("cost", claims.cost())
          .put("lowerBound", claims.lowerBound())
          .put("ratio", claims.ratio())
          .put("optimal", claims.optimal())
          .put("twoApproximation", claims.certified())
          .put("withheld", claims.withheld())
          .put("churn", hasSet ? Integer.valueOf(listing.churn()) : null)
          .put("uncovered", hasSet ? Integer.valueOf(listing.uncovered()) : null)
          .put("leftOut", hasSet ? Integer.valueOf(listing.leftOut()) : null);
    }
    return Response.json(200, body);
  }

  private Response history(Request request) {
    String id = request.required("id");
    ObjectNode body = Response.object().put("networkId", id);
    ArrayNode points = body.putArray("history");
    if (!request.has("from") && !request.has("to")) {
      if (directory.find(id).isEmpty()) {
        throw NoAnswerException.unknownNetwork();
      }
      directory.history(id).forEach(point -> describe(point, points.addObject()));
      return Response.json(200, body);
    }
    long from = request.millis("from", Long.MIN_VALUE);
    long to = request.millis("to", Long.MAX_VALUE);
    int limit = request.count("limit", USUAL_POINTS, MOST_POINTS);
    if (from > to) {
      throw InputException.impossible("from is after to");
    } else if (limit < Overview.FEWEST_POINTS) {
      throw InputException.impossible("limit must be at least " + Overview.FEWEST_POINTS);
    }
    HistoryIndex index = past.index(id);
    Moment first = index.first(id).orElseThrow(NoAnswerException::unknownNetwork);
    Overview overview = Overview.of(index, id, from, to, limit);
    for (Moment moment : overview.points()) {
      SizeHistory.Point point =
          new SizeHistory.Point(
              moment.timeMillis(), moment.size(), moment.cost(), moment.lowerBound());
      describe(point, points.addObject()).put("snapshot", moment.snapshot().toString());
    }
    body.put("thinned", overview.thinned())
        .put("first", time(first.timeMillis()))
        .put("last", time(index.last(id).orElse(first).timeMillis()));
    return Response.json(200, body);
  }

  private static ObjectNode describe(SizeHistory.Point point, ObjectNode row) {
    return row.put("time", time(point.timeMillis()))
        .put("size", point.size())
        .put("cost", point.cost())
        .put("lowerBound", point.lowerBound());
  }

  private Response rejections(Request request) {
    int limit = request.count("limit", RecentRejections.MOST, RecentRejections.MOST);
    String reason = request.text("reason", "");
    String search = request.text("search", "").toLowerCase(Locale.ROOT);
    Predicate<RecentRejections.Item> wanted =
        item ->
            (reason.isEmpty() || reason.equals(item.reason()))
                && Objects.toString(item.networkId(), "").toLowerCase(Locale.ROOT).contains(search);
    ObjectNode body = Response.object();
    ArrayNode rows = body.putArray("rejections");
    rejections.latest(wanted, limit).forEach(item -> describe(item, rows.addObject()));
    ArrayNode groups = body.putArray("groups");
    for (RecentRejections.Group group : rejections.groups(wanted, limit)) {
      describe(group.latest(), groups.addObject())
          .put("count", group.count())
          .put("since", time(group.firstMillis()));
    }
    ObjectNode reasons = body.putObject("reasons");
    rejections.countsByReason().forEach(reasons::put);
    return Response.json(200, body);
  }

  private static ObjectNode describe(RecentRejections.Item item, ObjectNode row) {
    Position source = item.source();
    return row.put("time", time(item.timeMillis()))
        .put("networkId", item.networkId())
        .put("reason", item.reason())
        .put("message", item.message())
        .putPOJO("source", source == null ? null : source.fields());
  }

  static String time(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }
}
