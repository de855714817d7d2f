package io.backbone.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the operator knows better than the file. */
class AmendmentsTest {
  private static final String MAP =
      """
      {"networkId": "own", "nodes": [{"id": "a", "name": "Mast"}, {"id": "b", "role": "pinned"}],
       "links": [{"source": "a", "target": "b", "type": "60GHz"}, {"source": "b", "target": "c", "rssi": -95}]}
      """;

  @Test
  void rolesAreLaidOverNodesByIdOrName() {
    Read read = Read.of(MAP, Read.flags("--pin Mast --exclude b --gateway c --pin ghost"));
    assertThat(read.graph()).isEqualTo("a(Mast, pinned) b(excluded) c(gateway) | a-b b-c");
    assertThat(read.said()).contains("entries of --pin that match no node", "ghost");
  }

  @Test
  void aTableOfNodesIsLaidOverEverySnapshotAndFlagsWin(@TempDir Path folder) throws IOException {
    Path nodes =
        Files.writeString(
            folder.resolve("n.csv"), "id,role,cost,name\nc,pinned,3,Shed\na,pinned,,\nz,,2,\n");
    Read read = Read.of(MAP + MAP, Read.flags("--nodes " + nodes + " --exclude a"));
    assertThat(read.snapshots)
        .hasSize(2)
        .extracting(snapshot -> Read.describe(snapshot.network()))
        .containsOnly("a(Mast, excluded) b(pinned) c(Shed, pinned, cost 3) | a-b b-c");
    assertThat(read.said()).contains("match no node", "\"z\"");
  }

  @Test
  void aNetworkIsRenamed() {
    assertThat(Read.of(MAP, Read.flags("--network-id other")).only().networkId()).isEqualTo("own");
    assertThat(Read.of(MAP, Read.flags("--as other")).only().networkId()).isEqualTo("other");
  }

  @Test
  void linksAreScreenedByTypeAndSignal() {

    assertThat(Read.of(MAP, Read.flags("--skip-links 60ghz")).graph()).endsWith("| b-c");
    assertThat(Read.of(MAP, Read.flags("--min-rssi -90")).graph()).endsWith("| a-b");
    assertThat(Read.of(MAP, Read.flags("--skip-links wifi --min-snr 3")).said())
        .contains("--skip-links leaves none out", "--min-snr leaves none out");
  }

  @Test
  void rangeLinksExactlyThePairsWithinIt() {
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      int[][] places = new int[2 + random.nextInt(80)][];
      StringBuilder table = new StringBuilder("id,x,y\n");
      for (int v = 0; v < places.length; v++) {
        places[v] = new int[] {random.nextInt(40) - 20, random.nextInt(40) - 20};
        table.append("n%d,%d,%d\n".formatted(v, places[v][0], places[v][1]));
      }
      int range = 1 + random.nextInt(15);
      int pairs = 0;
      for (int v = 0; v < places.length; v++) {
        for (int u = 0; u < v; u++) {
          int dx = places[v][0] - places[u][0];
          int dy = places[v][1] - places[u][1];
          pairs += dx * dx + dy * dy <= range * range ? 1 : 0;
        }
      }
      NetworkGraph network =
          Read.of(table.toString(), Read.flags("--range " + range)).only().network();
      assertThat(network.linkCount()).as("%s", table).isEqualTo(pairs);
    }
  }

  @Test
  void rangeIsInMetresAcrossTheDateLine() {
    // A thousandth of a degree is 111 m at the equator.
    String table = "id,lat,lon\na,0,179.9995\nb,0,-179.9995\nc,0,-179.998\n";
    assertThat(Read.of(table, Read.flags("--range 120")).graph()).endsWith("| a-b");
  }
}
