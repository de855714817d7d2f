package io.backbone.internal.export;

import io.backbone.internal.explain.Explainer;
import io.backbone.internal.explain.MemberExplanation;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.report.CheckCommand;
import io.backbone.internal.report.HistoryReport;
import io.backbone.internal.report.Plan;
import io.backbone.internal.report.ResultJson;
import io.backbone.internal.result.Across;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the drawing scripts take: a result's JSON line with the field {@code graph} added, or with
 * {@code graphMissing}, which says why there is none.
 */
public final class DrawingJson {
  /** The style sheets of the view of one network, among the resources. */
  public static final List<String> STYLES = List.of("web/theme.css", "web/view/network-view.css");

  private static final int MOST_NODES = 20_000;
  private static final int MOST_LINKS = 200_000;
  private static final int MOST_EXPLAINED = 2_000;
  private static final int MOST_LISTED = 200_000;

  public static final String TOO_LARGE =
      "This network is too large to draw: the limit is %d nodes and %d links."
          .formatted(MOST_NODES, MOST_LINKS);
  public static final String OTHER_GRAPH =
      "The snapshot that this result names is not the graph that was solved.";

  /** Links as pairs of positions among the nodes, and their qualities in the same order. */
  private record Links(List<List<Integer>> ends, List<@Nullable Double> qualities) {
    Links() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    void add(int source, int target, double quality) {
      ends.add(List.of(source, target));
      qualities.add(Double.isNaN(quality) ? null : quality);
    }
  }

  private DrawingJson() {}

  /** The JSON of a report, which is safe inside a script element. It leaves the proof out. */
  static String toJson(Export.Marked marked) {
    NetworkGraph asSent = marked.network();
    SolveResult result = marked.result();
    Across across = marked.across();
    Map<String, Object> fields;
    if (!canDraw(asSent.nodeCount(), asSent.linkCount())) {
      fields = withoutGraph(result, TOO_LARGE);
    } else if (across != null) {
      fields = fields(marked);
    } else if (marked.isWhatWasSolved()) {
      fields = fields(marked);
      fields.put("explanation", explanation(asSent, result));
    } else {
      fields = withoutGraph(result, OTHER_GRAPH);
    }
    if (Plan.isAskedOf(asSent) && marked.isWhatWasSolved()) {
      fields.put("plan", Plan.of(asSent, result).plain());
    }
    String file = marked.file();
    if (file != null) {
      fields.put("checkCommand", CheckCommand.of(file, result, across));
    }
    if (across != null) {
      fields.put("across", HistoryReport.fields(across));
    }
    return ResultJson.line(result.withoutProof(), fields)
        .replace("<", "\\u003c")
        .replace(">", "\\u003e")
        .replace("&", "\\u0026")
        .replace("\u2028", "\\u2028")
        .replace("\u2029", "\\u2029");
  }

  /** Whether a browser can draw so much and still answer. */
  public static boolean canDraw(int nodes, int links) {
    return nodes <= MOST_NODES && links <= MOST_LINKS;
  }

  /** The fields to add to the line of a result whose graph cannot be had. */
  public static Map<String, Object> withoutGraph(SolveResult result, String why) {
    return fields(result, "graphMissing", why);
  }

  /** The fields to add to the result's line. */
  public static Map<String, Object> fields(Export.Marked marked) {
    NetworkGraph network = marked.network();
    NetworkGraph.LinkFilter counted = marked.countedLinks();
    Links strong = new Links();
    Links weak = new Links();
    marked.writeLinks(
        (source, target, quality) ->
            (counted.keeps(source, target, quality) ? strong : weak).add(source, target, quality));
    Map<String, Object> graph = new LinkedHashMap<>();
    graph.put("nodes", nodes(marked));
    graph.put("links", strong.ends());
    graph.put("ignoredLinks", weak.ends());
    if (network.hasQualities()) {
      graph.put("qualities", strong.qualities());
      graph.put("ignoredQualities", weak.qualities());
    }
    graph.put("geographic", Geography.isOnEarth(network));
    return fields(marked.result(), "graph", graph);
  }

  private static Map<String, Object> fields(SolveResult result, String name, Object value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("checkedBound", result.certification().checkedBound());
    fields.put(name, value);
    return fields;
  }

  /** A report has no server to ask, so it carries the answers, for as many members as fit. */
  private static Map<String, MemberExplanation> explanation(
      NetworkGraph asSent, SolveResult result) {
    Explainer explainer = Explainer.of(asSent, result);
    Map<String, MemberExplanation> byMember = new LinkedHashMap<>();
    long listed = 0;
    for (String member : result.dominatingSet()) {
      if (byMember.size() == MOST_EXPLAINED || listed > MOST_LISTED) {
        break;
      }
      MemberExplanation one = explainer.explain(member);
      byMember.put(member, one);
      listed += one.strands().size() + one.replacements().size();
    }
    return byMember;
  }

  private static List<Map<String, Object>> nodes(Export.Marked marked) {
    NetworkGraph network = marked.network();
    List<Map<String, Object>> nodes = new ArrayList<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      Map<String, Object> node = new LinkedHashMap<>();
      node.put("id", network.id(v));
      node.putAll(marked.given(v));
      nodes.add(node);
    }
    return nodes;
  }
}
