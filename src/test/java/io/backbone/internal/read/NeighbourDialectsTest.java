package io.backbone.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.NetworkGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each tool's measures become qualities, and its devices that cannot relay are excluded. */
class NeighbourDialectsTest {
  @ParameterizedTest
  @CsvSource({
    "zha-devices.json,          '',          0.35 0.43 0.75, 1",
    "zha-devices.json,          --both-ways, 0.35 0.43 0.75, 1",
    "batadv-vis.json,           '',          0.50 0.91,      0",
    "batadv-vis.json,           --both-ways, 0.50 0.91,      0",
    "olsr-jsoninfo.json,        '',          0.72 0.72 0.72, 0",
    "olsr-txtinfo.txt,          '',          0.40 0.90 1.00, 0",
    "olsr-dotdraw.dot,          '',          0.40 0.90 1.00, 0",
    "z2m-graphviz-envelope.json,'',          0.31 0.59,      1",
    "thread-meshdiag.txt,       '',          0.67 1.00 1.00, 1",
    "otbr-diagnostics.json,     '',          1.00 1.00 NaN,  1",
    "zwavejs-nodes.json,        '',          NaN NaN NaN,    1"
  })
  void measuresBecomeQualities(String file, String flags, String qualities, int excluded)
      throws IOException {
    NetworkGraph network = read(file, flags).only().network();
    List<String> found = new ArrayList<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      for (int arc = network.graph().firstArc(v); arc < network.graph().endArc(v); arc++) {
        if (v < network.graph().head(arc)) {
          found.add(String.format(Locale.ROOT, "%.2f", network.quality(arc)));
        }
      }
    }
    assertThat(found).containsExactlyInAnyOrder(qualities.split(" "));
    assertThat(Read.describe(network).split("excluded", -1)).hasSize(excluded + 1);
  }

  @Test
  void meshtasticLinksAreScreenedByTheirSnr() throws IOException {
    String file = "meshtastic-neighborinfo.jsonl";
    assertThat(read(file, "--min-snr 5").only().network().linkCount()).isEqualTo(2);
    assertThat(read(file, "--min-snr 6").only().network().linkCount()).isZero();
  }

  @Test
  void meshtasticPacketsNameAndPlaceTheirSender() {
    String packets =
        """
        {"from":1,"type":"neighborinfo","payload":{"node_id":1,"neighbors":[{"node_id":2}]}}
        {"from":2,"type":"nodeinfo","payload":{"longname":"Mill","role":1}}
        {"from":2,"type":"position","payload":{"latitude_i":515000000,"longitude_i":-12500000}}
        """;
    assertThat(Read.of(packets).graph()).contains("!00000002(Mill, excluded, at -1.25 51.5)");
  }

  private static Read read(String file, String flags) throws IOException {
    return Read.of(
        Files.readString(Path.of("src/test/resources/misread", file)), Read.flags(flags));
  }
}
