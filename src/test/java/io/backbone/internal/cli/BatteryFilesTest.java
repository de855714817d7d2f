package io.backbone.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.Read;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatteryFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "0.87 | 0.5    | 1       | [0.87, 0.5, 1.0]",
        "87   | 50     | 1       | [0.87, 0.5, 0.01]",
        "87   | '100%' | '0.5 %' | [0.87, 1.0, 0.005]",
        "87.5 | 50     | 0.5     | [0.875, 0.5, 0.005]",
        "0    | 'N/A'  | 'mains' | [0.0, null, null]",
        "87   | 50     | 0.5     | [0.87, 0.5, -1.0]",
        "0.9  | 0.8    | 1.5     | [0.9, 0.8, -1.0]",
      })
  void aChargeIsAShareOrAPercentage(String a, String b, String c, String expected) {
    assertThat(charges(snapshot("", a, b, c))).hasToString(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"101", "-0.2", "'low'", "'120%'", "true"})
  void aBadChargeIsRefusedWithItsNodeAndLineOnlyWhereItCounts(String bad) throws IOException {
    String file = write("net.json", snapshot("", "0.5", bad, "0.5"));
    assertThat(Invocation.of("solve", file).status()).isZero();
    assertRefused(Invocation.of("solve", "--spare-batteries", file), "net.json:3");

    String own = snapshot("'options':{'spareBatteries':true},", "0.5", bad, "0.5");
    String lines = "{'links':[['a','b']]}\n" + own.replace("\n", "");
    assertRefused(Invocation.of("solve", write("own.jsonl", lines)), "own.jsonl:2");

    String table = write("nodes.csv", "id,Battery (%)\na,50\nb," + bad + "\n");
    String links = write("links.csv", "from,to\na,b\n");
    assertRefused(
        Invocation.of("solve", "--spare-batteries", "--nodes", table, links), "nodes.csv:3");
  }

  @Test
  void percentagesOfATableLieOverSharesOfTheSnapshot() throws IOException {
    String table = write("nodes.csv", "id,batteryLevel\na,40\nb,1\n");
    NetworkGraph network =
        Read.of(snapshot("", "0.9", "0.9", "1"), Read.flags("--nodes " + table))
            .snapshots
            .get(0)
            .network();
    assertThat(charges(network)).containsExactly(0.4, 0.01, 1.0);
  }

  @Test
  void toolsGiveTheirNodesCharges() {
    assertThat(
            charges(
                """
                {'from':1,'type':'neighborinfo','payload':{'node_id':1,'neighbors':[{'node_id':2},{'node_id':3}]}}
                {'from':1,'type':'telemetry','payload':{'battery_level':1,'voltage':3.1}}
                {'from':2,'decoded':{'portnum':'TELEMETRY_APP','telemetry':{'deviceMetrics':{'batteryLevel':64}}}}
                {'from':3,'type':'telemetry','payload':{'battery_level':101}}
                """))
        .containsExactly(0.01, 0.64, null);
    assertThat(
            charges(
                """
                [{'id':1,'isControllerNode':true,'neighbors':[2]},
                 {'id':2,'isListening':false,'neighbors':[1],'minBatteryLevel':55}]
                """))
        .containsExactly(null, 0.55);
  }

  @Test
  void verifyHoldsAResultToTheBatteriesOfTheFile() throws IOException {
    String file = write("net.json", snapshot("", "90", "11", "80"));
    Invocation solved = Invocation.of("solve", "--spare-batteries", "--format", "json", file);
    assertThat(solved.jsonLines().get(0).get("dominatingSet")).hasToString("[\"a\",\"c\"]");
    String result = write("result.json", solved.out());
    assertThat(Invocation.of("verify", file, result).out()).contains("so it is optimal");

    write("net.json", snapshot("", "11", "90", "80"));
    Invocation verified = Invocation.of("verify", file, result);
    assertThat(verified.status()).isNotZero();
    assertThat(verified.out()).contains("costs do not follow", "\"a\", \"b\"");
  }

  private static void assertRefused(Invocation run, String place) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(place, "node \"b\"", "battery");
  }

  /** A path, with each node on a line of its own from the second on. */
  private static String snapshot(String options, String a, String b, String c) {
    return """
        {%s'links':[['a','b'],['b','c']],'nodes':[
        {'id':'a','battery':%s},
        {'id':'b','battery':%s},
        {'id':'c','battery':%s}]}
        """
        .formatted(options, a, b, c)
        .replace('\'', '"');
  }

  private static List<Double> charges(String text) {
    Read read = Read.of(text.replace('\'', '"'));
    assertThat(read.faults).isEmpty();
    return charges(read.snapshots.get(0).network());
  }

  private static List<Double> charges(NetworkGraph network) {
    return IntStream.range(0, network.nodeCount())
        .mapToObj(v -> network.get(Attribute.BATTERY, v))
        .toList();
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('\'', '"')).toString();
  }
}
