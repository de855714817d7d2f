package io.backbone.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.read.draft.Times;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which links and nodes count. A tilde ends a line, and an apostrophe is a quotation mark. */
class WorkingNetworkTest {
  private static final String ZIGBEE =
      """
      {'nodes': [{'ieeeAddr': 'c', 'type': 'Coordinator', 'failed': []},
        {'ieeeAddr': 'r', 'type': 'Router', 'failed': ['routingTable']},
        {'ieeeAddr': 'f', 'type': 'Router', 'failed': ['lqi']},
        {'ieeeAddr': 'e', 'type': 'EndDevice'}, {'ieeeAddr': 'm', 'type': 'EndDevice'}],
       'links': [{'source': 'r', 'target': 'c', 'lqi': 255}, {'source': 'c', 'target': 'r', 'lqi': 51},
        {'source': 'f', 'target': 'c', 'lqi': 102}, {'source': 'f', 'target': 'r', 'lqi': 0},
        {'source': 'u', 'target': 'r', 'lqi': 255}, {'source': 'e', 'target': 'c', 'lqi': 0},
        {'source': 'm', 'target': 'c', 'lqi': 0}, {'source': 'm', 'target': 'r', 'lqi': 51}]}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          from,to,medium~a,b,WireGuard~b,c,radio       !                    ! b-c
          a,b,vpn~b,c,wifi                             !                    ! b-c
          from,to,type,status~a,b,wifi,planned~b,c,,up !                    ! b-c
          from,to,type,status~a,b,vpn,planned~b,c,gre, ! --keep-links vpn   ! b-c
          from,to,status~a,b,planned~b,c,60GHz         ! --keep-links planned --skip-links 60ghz ! a-b
          from,to,type,pdr~a,b,vpn,1~a,b,wifi,0.4      !                    ! a-b:0.4
          time,from,to,status~1,a,b,planned~2,b,c,up   !                    ! b-c
          graph { a -- b [type=vpn]; b -- c [quality=0]; c -- d } !         ! c-d
          graph [ edge [ source 1 target 2 status 'planned' ] edge [ source 2 target 3 ] ] ! ! 2-3
          <graphml><graph><edge source='a' target='b'><data key='etx'>4096</data></edge><edge source='b' target='c'/></graph></graphml> ! ! b-c
          [{'id':'a','neighbors':[{'id':'b','status':'planned'},'c']},{'id':'c'}] ! ! a-c
          from,to,pdr~a,b,0.2~a,b,0.9~b,a,0.8~b,a,0    !                    ! a-b:0.8
          from,to,pdr~a,b,0.9~b,a,                     !                    ! a-b:0.9
          from,to,rssi~a,b,-60~b,a,-95~b,c,-60         ! --min-rssi -90     ! b-c
          from,to,pdr~a,b,0.9~b,a,0.5~b,c,1            ! --both-ways        ! a-b:0.5
          {'links':[{'source':'a','target':'b','quality':0.9},{'source':'b','target':'a','quality':0.1}]} ! ! a-b:0.9
          digraph { a -> b [quality=0.9]; b -> a [quality=0.1] } !          ! a-b:0.1
          from,to,source_tq,target_tq~a,b,0,0~b,c,0,0.7 !                   ! b-c:0.7
          ,a,b,c~a,0,0.9,0.8~b,0.5,0,0~c,0,0,0         !                    ! a-b:0.5
          ,a,b,c~a,0,0.9,0.8~b,0.5,0,0~c,,0,0          !                    ! a-b:0.5 a-c:0.8
          ,a,b,c~a,0,0.9,0.8~b,0,0,0~c,0,0,0           !                    ! a-b:0.9 a-c:0.8
          ,a,b,c~a,0,1,1~b,1,0,0~c,0,0,0               !                    ! a-b a-c
          {'topology':[{'lastHopIP':'a','destinationIP':'b','tcEdgeCost':4096,'linkQuality':0.5,'neighborLinkQuality':0.5}]} ! ! a-b:0.25
          {'nodes':[{'id':1,'mac':'a'},{'id':2,'mac':'b'}],'links':[['a','b']]} ! ! a-b
          {'nodes':[{'id':'x','name':'a'},{'id':'y','name':'b'}],'links':[['a','b']]} ! ! a-b
          time,from,to~2026-01-01,a,b~2026-01-03,b,c   ! --window all       ! a-b b-c
          time,from,to~01/02/2026 10:00,a,b~01/02/2026 11:00,b,c !          ! a-b b-c
          time,from,to,status~10:30,a,b,down~10:00,a,b,up~10:10,b,c,up !    ! b-c
          """)
  void readsTheLinksThatWork(String text, String flags, String links) {
    Read read = read(text, flags == null ? "" : flags);
    assertThat(read.graph()).endsWith("| " + links);
    assertThat(read.only().network().nodeCount()).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          {'nodes':['A','B'],'links':[['a','b']]}                    ! match none of the listed nodes
          [{'id':'1','neighbors':['x']},{'id':'2','neighbors':['y']}] ! match none of the listed nodes
          time,from,to~2026-01-01 10:00,a,b~2026-01-01 11:01,b,c     ! --window all
          a b 1767225600~b c 1767325600                              ! --window all
          from,to,path~a,c,a>b>c                                     ! a row for each hop
          [{'from':'a','to':'c','hops':2}]                           ! a row for each hop
          [{'ieee':'a','device_type':'Coordinator','neighbors':[]},{'ieee':'b','device_type':'Router','neighbors':[]}] ! scan failed
          {'result':{'state':{'nodes':[{'nodeId':1,'isControllerNode':true},{'nodeId':2,'isListening':true}]}}} ! never fetched
          {'node':'A','api_version':'2.0'}                           ! link_info=1
          """)
  void refusesWithTheCause(String text, String cause) {
    assertThat(read(text, "").fault()).contains(cause);
  }

  @Test
  void onlyZigbeeRoutersThatAnsweredMayBeChosen() {
    assertThat(read(ZIGBEE, "").graph())
        .isEqualTo(
            "c e(excluded) f(excluded) m(excluded) r u(excluded) | c-e c-f:0.4 c-r:0.2 m-r:0.2 r-u:1");
    assertThat(read(ZIGBEE.replace("routingTable", "lqi"), "").fault())
        .contains("no router answered");
  }

  @Test
  void theNetworkSaysWhatWasLeftOutAndUnderWhichFlags() {
    String table = "from,to,status,pdr~a,b,vpn,1~a,c,planned,~b,c,up,0~c,d,tinc,1";
    Provenance provenance = read(table, "--keep-links tinc --pin a").only().network().provenance();
    assertThat(provenance.omitted())
        .isEqualTo(Map.of("tunnels", 1L, "planned links", 1L, "dead links", 1L));
    assertThat(provenance.inputOptions()).containsExactly("--keep-links tinc", "--pin a");
  }

  @Test
  void pinningAnOfflineNodeSaysSo() {
    String map = "{'nodes':[{'id':'a'},{'id':'b','name':'Mast','is_online':false}],'links':[]}";
    assertThat(read(map, "--pin Mast --gateway b").said())
        .contains("--pin whose node is offline", "--gateway whose node is offline")
        .doesNotContain("match no node");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          {'nodes':[{'id':'a','capacity':3}],'links':[]}                                   !
          <graphml><graph><node id='a'><data key='capacity'>3</data></node></graph></graphml> !
          graph [ node [ id 'a' capacity 3 ] ]                                             !
          graph { a [capacity=3] }                                                         !
          id,x,y,Capacity~a,0,0,3                                                          ! --range 1
          """)
  void readsACapacityFromEachFormat(String text, String flags) {
    assertThat(read(text, flags == null ? "" : flags).only().network().capacity(0)).isEqualTo(3);
  }

  @Test
  void readsABatteryInPercent() {
    NetworkGraph network =
        read("{'nodes':[{'id':'a','battery':87},{'id':'b','battery':'50%'}],'links':[]}", "")
            .only()
            .network();
    assertThat(network.get(Attribute.BATTERY, 0)).isEqualTo(0.87);
    assertThat(network.get(Attribute.BATTERY, 1)).isEqualTo(0.5);
  }

  @Test
  void laysACapacityOverANode(@TempDir Path folder) throws IOException {
    Path nodes = Files.writeString(folder.resolve("n.csv"), "node;capacity\nb;2\n");
    assertThat(read("a,b", "--nodes " + nodes).only().network().capacity(1)).isEqualTo(2);
  }

  @Test
  void mergesAFileForEachNode(@TempDir Path parent) throws IOException {
    Path folder = Files.createDirectory(parent.resolve("valley"));
    write(
        folder.resolve("a.json"),
        """
        {'node': 'K1-Hill', 'api_version': '1.11', 'link_info': {
          '10.0.0.2': {'hostname': 'dtdlink.k1-barn.local.mesh', 'linkType': 'DTD', 'linkQuality': 1, 'neighborLinkQuality': 0.5},
          '10.0.0.3': {'hostname': '10.0.0.3', 'linkType': 'RF'},
          '172.31.0.1': {'hostname': 'far', 'linkType': 'WIREGUARD'}}}
        """);
    write(
        folder.resolve("b.json"),
        "{'node': 'K1-Barn', 'link_info': {'10.0.0.1': {'hostname': 'K1-HILL'}}}");
    write(
        folder.resolve("c.json"),
        "{'node': 'Mill', 'interfaces': [{'ip': '10.0.0.3'}], 'link_info': []}");
    Read read = new Read();
    SnapshotFiles.read(List.of(folder.toString()), Read.flags("--merge"), read);
    assertThat(read.only().networkId()).isEqualTo("valley");
    assertThat(read.graph())
        .isEqualTo("far Mill K1-Barn K1-Hill | Mill-K1-Hill K1-Barn-K1-Hill:0.5");

    write(folder.resolve("d.json"), "Bad Gateway");
    Read broken = new Read();
    SnapshotFiles.read(List.of(folder.toString()), Read.flags("--merge"), broken);
    assertThat(broken.snapshots).isEmpty();
    assertThat(broken.fault()).contains("d.json");
  }

  @Test
  void mergesTheFilesOfZhaMap(@TempDir Path folder) throws IOException {
    String file =
        "{'ieee': '%s', 'device_type': '%s', 'neighbours': [{'ieee': '%s', 'lqi': %d}, {'ieee': 'x', 'lqi': 255, 'relation': 'Previous_Child'}]}";
    write(folder.resolve("1.txt"), file.formatted("a", "Coordinator", "b", 255));
    write(folder.resolve("2.txt"), file.formatted("b", "Router", "a", 51));
    write(folder.resolve("3.txt"), file.formatted("c", "Router", "d", 51));
    Read read = new Read();
    SnapshotFiles.read(List.of(folder.toString()), Read.flags("--merge"), read);
    assertThat(read.graph()).isEqualTo("a b c d(excluded) | a-b:0.2 c-d:0.2");
  }

  @ParameterizedTest
  @CsvSource({
    "01:30 02:10 02:50 02:20 03:10, 23:30 00:10 00:50 01:20 02:10, false",
    "03:10 02:20 02:50 02:10 01:30, 02:10 01:20 00:50 00:10 23:30, false",
    "01:00 02:00 02:00 03:00,       23:00 00:00 01:00 02:00,       false",
    "01:30 02:10 03:10,             23:30 00:10 02:10,             true"
  })
  void readsTheRepeatedHourByTheOrderOfTheRows(String local, String utc, boolean ambiguous) {
    Notes notes = new Notes();
    long[] millis =
        new Times(Read.flags("--time-zone Europe/Rome"), notes)
            .parseAll(
                Stream.of(local.split(" ")).map(time -> "2026-10-25 " + time).toList(),
                (i, fault) -> fault);
    assertThat(
            LongStream.of(millis)
                .mapToObj(time -> Instant.ofEpochMilli(time).toString().substring(11, 16)))
        .containsExactly(utc.split(" "));
    assertThat(notes.drain().toString().contains("ambiguous")).isEqualTo(ambiguous);
  }

  private static void write(Path file, String text) throws IOException {
    Files.writeString(file, text.replace('\'', '"'));
  }

  private static Read read(String text, String flags) {
    return Read.of(text.replace('~', '\n').replace('\'', '"'), Read.flags(flags));
  }
}
