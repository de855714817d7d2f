package io.backbone.internal.monitor.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backbone.internal.explain.Explainer;
import io.backbone.internal.export.DrawingJson;
import io.backbone.internal.export.Export;
import io.backbone.internal.export.PanelJson;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.monitor.history.HistoryIndex;
import io.backbone.internal.monitor.http.Request;
import io.backbone.internal.monitor.http.Response;
import io.backbone.internal.report.ResultJson;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The routes about one result, present or past. */
final class ResultRoutes {
  private interface Body {
    void write(Details.Found found, Writer out) throws IOException;
  }

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int USUAL_CHANGES = 20;
  private static final int MOST_CHANGES = 1_000;

  private final Past past;
  private final Details details;

  ResultRoutes(Past past, Details details) {
    this.past = past;
    this.details = details;
  }

  Response network(Request request) {
    boolean withProof = request.flag("proof", true);
    ResultAddress address = past.find(request);
    return answer(
        address,
        "network " + withProof,
        Response.JSON,
        (found, out) -> {
          SolveResult result = found.result();
          Map<String, Object> extra = new LinkedHashMap<>();
          extra.put("source", found.source().fields());
          extra.put("snapshot", address.snapshot());
          extra.put("lastSeen", Api.time(address.seenMillis()));
          extra.put("withheld", result.withheld());
          extra.putAll(
              found.marked() == null
                  ? DrawingJson.withoutGraph(result, found.whyNoGraph())
                  : DrawingJson.fields(found.marked()));
          ResultJson.write(withProof ? result : result.withoutProof(), extra, out);
          out.write('\n');
        });
  }

  Response graph(Request request) {
    boolean placedOnly = request.flag("placed", false);
    return answer(
        past.find(request),
        "graph " + placedOnly,
        Response.JSON,
        (found, out) -> PanelJson.write(found.requireGraph(), placedOnly, out));
  }

  Response export(Request request) {
    Export format =
        request.choice(
            "format", "netjson", Map.of("netjson", Export.NETJSON, "graphml", Export.GRAPHML));
    return answer(
        past.find(request),
        format.name(),
        format == Export.NETJSON ? Response.JSON : "application/graphml+xml",
        (found, out) -> format.write(List.of(found.requireGraph()), out));
  }

  /** What is stored now: what the latest result was made under, unless a deferral has followed. */
  Response settings(Standing standing, Supplier<NoAnswerException> unknown) {
    String id = standing.networkId();
    RecentRejections.Item deferral = standing.deferral();
    Listing latest = standing.latest();
    if (deferral != null) {
      return describe(id, details.deferred(id, deferral.at()), false);
    } else if (latest == null) {
      throw unknown.get();
    }
    return details.answer(
        ResultAddress.of(latest),
        "settings",
        found -> describe(id, StoredSettings.of(found.result()), true));
  }

  private static Response describe(String id, StoredSettings stored, boolean applied) {
    ObjectNode body = Response.object().put("networkId", id).put("applied", applied);
    stored.fields().forEach(body::putPOJO);
    return Response.json(200, body);
  }

  /** What hangs on a node in one result. */
  Response node(Request request) {
    String node = request.required("node");
    ResultAddress address = past.find(request);
    return answer(
        address,
        "node " + node,
        Response.JSON,
        (found, out) -> out.write(describe(found.requireGraph(), node, address) + "\n"));
  }

  /** When a node joined and left, around one result. */
  Response changes(Request request) {
    String node = request.required("node");
    int limit = Math.max(1, request.count("limit", USUAL_CHANGES, MOST_CHANGES));
    ResultAddress address = past.find(request);
    String id = address.networkId();
    ObjectNode body = Response.object().put("networkId", id).put("node", node);
    ArrayNode rows = body.putArray("changes");
    HistoryIndex index = past.index(id);
    List<HistoryIndex.Change> changes = index.changes(id, node, address.seenMillis(), limit);
    body.put(
        "more", index.changes(id, node, address.seenMillis(), limit + 1).size() > changes.size());
    for (HistoryIndex.Change change : changes) {
      rows.addObject()
          .put("time", Api.time(change.moment().timeMillis()))
          .put("snapshot", change.moment().snapshot().toString())
          .put("change", change.joined() ? "joined" : "left");
    }
    return Response.json(200, body);
  }

  private static ObjectNode describe(Export.Marked marked, String id, ResultAddress address) {
    NetworkGraph network = marked.network();
    int node = network.indexOf(id);
    if (node < 0) {
      throw new NoAnswerException(404, "this snapshot has no node of this ID");
    }
    boolean member = marked.result().dominatingSet().contains(id);
    ObjectNode body =
        Response.object()
            .put("networkId", address.networkId())
            .put("snapshot", address.snapshot().toString())
            .put("node", id)
            .put("name", network.name(node))
            .put("member", member);
    if (member) {
      ObjectNode why = JSON.valueToTree(Explainer.of(network, marked.result()).explain(id));
      return body.setAll(why);
    }
    return body.putPOJO("strands", List.of())
        .putPOJO("replacements", List.of())
        .put("needed", false);
  }

  private Response answer(ResultAddress address, String view, String type, Body body) {
    return details.answer(
        address,
        view,
        found -> {
          StringWriter text = new StringWriter();
          try {
            body.write(found, text);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          String tag =
              address.snapshot()
                  + "-"
                  + address.seenMillis()
                  + (found.marked() == null ? "-bare" : "");
          return new Response(200, type, text.toString().getBytes(UTF_8), tag);
        });
  }
}
