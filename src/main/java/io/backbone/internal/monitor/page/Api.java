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
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
          "nodes", (api, request) -> api.nodes.search(request),
          "changes", (api, request) -> api.results.changes(request),
          "graph", (api, request) -> api.results.graph(request),
          "export", (api, request) -> api.results.export(request),
          "history", Api::history,
          "settings", Api::settings,
          "rejections", Api::rejections);

  private final Directory directory;
  private final RecentRejections rejections;
  private final Supplier<Follower.Progress> progress;
  private final Past past;
  private final ResultRoutes results;
  private final NodeSearch nodes;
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
    this.nodes = new NodeSearch(past, details);
    this.clock = clock;
  }

  /** There is no API until there are topics to follow. */
  public static void addTo(WebServer server, Supplier<Optional<Api>> current) {
    ROUTES.forEach(
        (name, route) ->
            server.route(
                "/api/v1/" + name,
                request ->
                    current
                        .get()
                        .map(api -> api.answer(route, request))
                        .orElseGet(() -> Response.error(503, "Backbone is starting"))));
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
    List<Standing> all = directory.standings();
    List<Standing> matches = query.matches(all);
    Follower.Progress feed = progress.get();
    ObjectNode body =
        Response.object()
            .put("now", time(clock.millis()))
            .put("total", all.stream().filter(query::counts).count())
            .put("matched", matches.size())
            .put("offset", query.skipped(matches));
    body.putObject("feed")
        .put("problem", feed.problem())
        .put("behind", feed.behind())
        .put("lookingBack", directory.isLookingBack())
        .put("full", directory.hasOverflowed())
        .put("unindexed", past.unindexed());
    ArrayNode rows = body.putArray("networks");
    query.page(matches).forEach(standing -> standing.writeTo(rows.addObject()));
    return Response.json(200, body);
  }

  private Response settings(Request request) {
    String id = request.required("id");
    return results.settings(directory.standing(id), () -> directory.whyNoResult(id));
  }

  private Response history(Request request) {
    String id = request.required("id");
    ObjectNode body = Response.object().put("networkId", id);
    ArrayNode points = body.putArray("history");
    if (!request.has("from") && !request.has("to")) {
      if (directory.find(id).isEmpty()) {
        throw directory.whyNoResult(id);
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
    Moment first = index.first(id).orElseThrow(() -> directory.whyNoResult(id));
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
    int limit = request.count("limit", RecentRejections.MOST, RecentRejections.MOST_GROUPS);
    String reason = request.text("reason", "");
    TextSearch search = new TextSearch(request.text("search", ""));
    Predicate<RecentRejections.Item> wanted =
        item -> (reason.isEmpty() || reason.equals(item.reason())) && search.isIn(item.networkId());
    ObjectNode body = Response.object();
    ArrayNode rows = body.putArray("rejections");
    rejections.latest(wanted, limit).forEach(item -> describe(item, rows.addObject()));
    ArrayNode groups = body.putArray("groups");
    List<RecentRejections.Group> matches = rejections.groups(wanted);
    body.put("matched", matches.size()).put("full", rejections.hasOverflowed());
    for (RecentRejections.Group group : matches.subList(0, Math.min(limit, matches.size()))) {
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
