package io.backbone.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.check.Checker;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.export.Export;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.Read;
import io.backbone.internal.read.ReaderFuzzTest;
import io.backbone.internal.read.Samples;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import io.backbone.internal.verify.ResultLines;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class OutputTest {
  private static final Snapshot AWKWARD =
      Read.of(
              """
              {"networkId": "</script><b>\\u202e", "timestamp": "2026-01-01T00:00:00Z",
               "options": {"assignments": true, "connected": true, "minQuality": 0.3},
               "nodes": [{"id": "a\\"&<\\n\\t", "name": "Zürich 📡", "cost": 0.1, "x": 1, "y": -2},
                 {"id": "lone", "role": "excluded"}],
               "links": [{"source": "a\\"&<\\n\\t", "target": "b", "quality": 0.5},
                 {"source": "a\\"&<\\n\\t", "target": "c"}, {"source": "b", "target": "c", "quality": 0.1}]}
              """)
          .only();
  private static final Export.Marked MARKED = marked(AWKWARD);

  @Test
  void theLineShowsWholeNumbersAsTheContractDoes() {
    SolveResult path = marked(Read.of("p ds 3 2\n1 2\n2 3\n").only()).result();
    assertThat(ResultJson.line(path, Map.of("solveMillis", 0.02)))
        .startsWith(
            "{'networkId':'f','timestamp':null,'nodeCount':3,'linkCount':2,'dominatingSet':['2'],"
                .replace('\'', '"'))
        .contains(
            "\"solveMillis\":0.02", "\"cost\":1,\"lowerBound\":1,\"ratio\":1.0,", "\"bound\":1,");
    assertThat(ResultText.line(path))
        .isEqualTo("f: 1 of 3 nodes (2 links), optimal (checked), +1 -0");
  }

  @Test
  void aResultReadsBackEqualAndIsSafeOnATerminal() {
    String line = ResultJson.line(MARKED.result(), Map.of("source", Map.of("offset", 7L)));
    assertThat(ResultLines.read(line)).isEqualTo(MARKED.result());
    assertThat(line + ResultText.line(MARKED.result())).doesNotContain("\n", "\u202e");
  }

  @Test
  void aDamagedResultIsRefusedOrCheckedButCrashesNothing() {
    String line = ResultJson.line(MARKED.result(), Map.of());
    Random random = new Random(1);
    int caught = 0;
    for (int round = 0; round < 2000; round++) {
      try {
        SolveResult damaged =
            ResultLines.read(new String(ReaderFuzzTest.damage(line, random), UTF_8));
        caught += Checker.faults(AWKWARD.network(), damaged).isEmpty() ? 0 : 1;
      } catch (InputException refused) {
        assertThat(refused).hasMessageStartingWith("line ");
      }
    }
    assertThat(caught).isPositive();
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHML", "NETJSON"})
  void anExportReadsBackAsTheSameNetworks(Export export) throws IOException {
    Snapshot other = Read.of(Samples.named("native").text()).only();
    for (List<Snapshot> sent : List.of(List.of(AWKWARD), List.of(AWKWARD, other))) {
      Read read = Read.of(write(export, sent.stream().map(OutputTest::marked).toList()));
      assertThat(read.faults).isEmpty();
      assertThat(describe(read.snapshots)).isEqualTo(describe(sent));
    }
  }

  @Test
  void otherParsersFindTheBackbone() throws Exception {
    Document xml =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(
                new ByteArrayInputStream(write(Export.GRAPHML, List.of(MARKED)).getBytes(UTF_8)));
    assertThat(
            XPathFactory.newInstance()
                .newXPath()
                .evaluate("//node[data[@key='backbone']='true']/@id", xml))
        .isEqualTo("a\"&<\n\t");
    List<String> members = new ArrayList<>();
    for (JsonNode node :
        new ObjectMapper().readTree(write(Export.NETJSON, List.of(MARKED))).get("nodes")) {
      if (node.at("/properties/backbone").asBoolean()) {
        members.add(node.get("id").asText());
      }
    }
    assertThat(members).containsExactly("a\"&<\n\t");
  }

  @Test
  void thePageLoadsNothingAndRunsOnlyItsOwnScript() throws Exception {
    String page = write(Export.HTML, List.of(MARKED));
    String script = page.substring(page.indexOf("<script>") + 8, page.lastIndexOf("</script>"));
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
    assertThat(page)
        .contains(
            "default-src 'none'", "script-src 'sha256-" + Base64.getEncoder().encodeToString(hash));
    assertThat(page.replace(script, "")).doesNotContain("<b>", "src=");
    assertThat(page.split("</script>")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1", "a;=1", "a,\"=1"})
  void noNameBecomesAFormula(String name) throws IOException {
    Snapshot snapshot = new Snapshot(name, null, AWKWARD.network(), AWKWARD.overrides());
    StringWriter csv = new StringWriter();
    Report.of(Report.Form.CSV, new PrintWriter(csv))
        .add(new Report.Row(snapshot.network(), marked(snapshot).result(), name, 0, null, null));
    List<String> row =
        CSVParser.parse(csv.toString(), CSVFormat.RFC4180).getRecords().get(1).toList();
    assertThat(row).hasSize(18).noneMatch(cell -> cell.matches("(?s)(.*;)?\\s*[-=+@].*"));
  }

  private static Export.Marked marked(Snapshot snapshot) {
    SolveResult result =
        Engine.solve(snapshot, null, Settings.DEFAULT, Control.repeatable(1)).result();
    return new Export.Marked(snapshot.network(), result);
  }

  private static String write(Export export, List<Export.Marked> networks) throws IOException {
    StringWriter out = new StringWriter();
    export.write(networks, out);
    return out.toString();
  }

  private static List<String> describe(List<Snapshot> snapshots) {
    return snapshots.stream()
        .map(each -> each.networkId() + each.timestamp() + Read.describe(each.network()))
        .toList();
  }
}
