package io.backbone.internal.verify;

import static io.backbone.internal.verify.JsonFields.id;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.json.JsonText;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.Proof;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import io.backbone.internal.stored.StoredSettings;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads back what {@code ResultJson} wrote. Only {@code dominatingSet} must be there. */
public final class ResultParser {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final Set<String> unstated = new HashSet<>();

  private ResultParser() {}

  public static StatedResult parse(JsonText text, ReadOptions options) {
    String place = text.place() + text.firstLine();
    try (JsonParser parser = text.parser(0, options.limits())) {
      parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
      JsonNode root = MAPPER.readTree(parser);
      if (root == null || !(root.hasNonNull("dominatingSet") || isWithheld(root))) {
        throw InputException.malformed("this is not a result: it has no \"dominatingSet\"");
      }
      ResultParser reader = new ResultParser();
      JsonFields fields = new JsonFields(root, reader.unstated);
      SolveResult result = reader.result(fields, options);
      return new StatedResult(
          place, result, reader.unstated, isWithheld(root), AcrossParser.parse(fields, options));
    } catch (InputException e) {
      throw e.at(place);
    } catch (IOException e) {
      long offset =
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? json.getLocation().getByteOffset()
              : 0;
      throw text.locate(JsonText.explain(e), offset);
    }
  }

  private static boolean isWithheld(JsonNode root) {
    return root.path("withheld").booleanValue() && root.path("dominatingSet").isEmpty();
  }

  private SolveResult result(JsonFields root, ReadOptions options) {
    String time = root.text("timestamp", "");
    int parts = root.count("parts", 0);
    Map<String, String> assignments = root.map("assignments", JsonFields::id);
    Map<String, List<String>> backups = root.idLists("backups");
    Map<String, Double> costs =
        root.map("costs", cost -> cost.isNumber() ? cost.asDouble() : Double.NaN);
    FormatVersion version = formatVersion(root);
    Settings usual =
        version.isBefore(FormatVersion.V3)
            ? Settings.DEFAULT.with(Option.MAX_LINK_LOSS, 1.0)
            : Settings.DEFAULT;
    return new SolveResult(
        root.text("networkId", ""),
        time.isEmpty() ? null : new Times(options, new Notes()).parse(time),
        root.count("nodeCount", 0),
        root.count("linkCount", 0),
        root.text("graphDigest", ""),
        usual.with(root.object("settings")::option),
        root.ids("dominatingSet"),
        root.ids("added"),
        root.ids("removed"),
        root.count("churn", 0),
        root.ids("uncovered"),
        root.ids("belowRedundancy"),
        root.has("parts") ? parts : null,
        root.list("heldLinks", link -> new Link(id(link.path("source")), id(link.path("target")))),
        root.has("assignments") ? assignments : null,
        root.ids("leftOut"),
        root.ids("singlePointsOfFailure"),
        root.map("names", JsonNode::asText),
        certification(root.object("certification")),
        root.has("backups") ? backups : null,
        root.ids("isolatedMembers"),
        new Provenance(
            root.map("omitted", JsonNode::asLong),
            root.list("inputOptions", JsonNode::asText),
            stored(root),
            root.flag("repeat", false)),
        version,
        root.has("costs") ? costs : null);
  }

  private static @Nullable String stored(JsonFields root) {
    JsonNode stored = root.get("stored", "an object", JsonNode::isObject);
    return stored.isMissingNode() ? null : StoredSettings.parse(stored.toString()).text();
  }

  /** A result that states none is an earlier release's if it has their fields, else anyone's. */
  private static FormatVersion formatVersion(JsonFields root) {
    boolean earlier =
        root.has("graphDigest") && root.has("settings") && !root.has("isolatedMembers");
    FormatVersion usual = earlier ? FormatVersion.UNSTATED : FormatVersion.CURRENT;
    FormatVersion version = new FormatVersion(root.count("formatVersion", usual.number()));
    if (!version.isKnown()) {
      throw InputException.impossible(
          "the result has the formatVersion %d, and this release checks %d to %d"
              .formatted(
                  version.number(),
                  FormatVersion.UNSTATED.number(),
                  FormatVersion.CURRENT.number()));
    }
    return version;
  }

  private static Certification certification(JsonFields claims) {
    JsonFields witness = claims.object("witness");
    JsonFields paper = claims.object("paper");
    JsonFields dp = claims.object("dp");
    double proved = witness.number("bound", 0);
    Proof proof = claims.has("proof") ? proof(claims.object("proof")) : null;
    return new Certification(
        claims.number("cost", 0),
        claims.number("lowerBound", proof == null ? proved : Math.max(proved, proof.bound())),
        claims.numberOrNull("ratio"),
        claims.flag("optimal", false),
        claims.flag("twoApproximation", false),
        claims.list("provedBy", JsonNode::asText),
        claims.numberOrNull("bakerFactor"),
        new Witness(proved, witness.whole("scale", 1), witness.prices()),
        new PaperReport(
            paper.count("forced", 0),
            paper.count("forcedBoundary", 0),
            paper.count("kernelNodes", 0),
            paper.flag("planar", false),
            paper.flag("conditionHolds", false)),
        new DpReport(dp.count("pieces", 0), dp.count("maxWidth", 0)),
        proof,
        claims.has("coverage") ? coverage(claims.object("coverage")) : null);
  }

  private static Proof proof(JsonFields proof) {
    return new Proof(
        proof.number("bound", 0),
        proof.whole("scale", 1),
        proof.prices(),
        proof.objects(
            "cuts",
            cut ->
                new Proof.Cut(
                    cut.ids("nodes"),
                    cut.list("cuts", JsonFields::position),
                    cut.ids("caps"),
                    cut.count("divisor", 1),
                    cut.whole("price", 0))),
        proof.has("tree") ? tree(proof.object("tree")) : null,
        proof.objects(
            "separators",
            each ->
                new Proof.Separator(
                    each.text("node", ""), each.ids("nodes"), each.whole("price", 0))),
        proof.objects(
            "crowds", each -> new Proof.Crowd(each.ids("nodes"), each.whole("price", 0))));
  }

  private static Proof.Tree tree(JsonFields tree) {
    return new Proof.Tree(
        tree.ids("anchors"),
        tree.objects(
            "entries", entry -> new Proof.Entry(entry.ids("nodes"), entry.whole("price", 0))),
        tree.objects(
            "links",
            link ->
                new Proof.TreeLink(
                    link.text("member", ""), link.text("other", ""), link.whole("price", 0))));
  }

  private static Coverage coverage(JsonFields coverage) {
    return new Coverage(
        coverage.count("covered", 0),
        coverage.count("upperBound", 0),
        coverage.count("checkedBound", Integer.MAX_VALUE),
        coverage.whole("scale", 1),
        coverage.prices(),
        coverage.has("proof") ? proof(coverage.object("proof")) : null,
        coverage.count("additions", 0));
  }
}
