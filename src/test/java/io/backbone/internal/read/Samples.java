package io.backbone.internal.read;

import java.util.List;

/** A small file of each format, and the network that it holds. */
public final class Samples {
  public record Example(String format, String text, String graph) {
    @Override
    public String toString() {
      return format;
    }
  }

  static final List<Example> ALL =
      List.of(
          new Example(
              "native",
              """
              {"networkId": "plant", "timestamp": "2026-01-01T00:00:00Z", "options": {"redundancy": 2},
               "nodes": [{"id": "gw", "role": "pinned", "name": "Zürich"},
                 {"id": "007", "cost": 3, "x": 0.5, "y": 1.0}, {"id": "NA", "role": "excluded"}],
               "links": [{"source": "gw", "target": "007", "quality": 0.9},
                 {"source": "007", "target": 7}, {"source": "NA", "target": "NA"}]}
              """,
              "7 NA(excluded) gw(Zürich, pinned) 007(cost 3, at 0.5 1) | 7-007 gw-007:0.9"),
          new Example(
              "netjson",
              """
              {"links": [{"source": "a", "target": "b", "cost": 1.25, "properties": {"status": "up"}},
                 {"source": "b", "target": "a", "cost": 4},
                 {"source": "b", "target": "c", "cost": 1, "properties": {"status": "down"}}],
               "metric": "ETX", "type": "NetworkGraph",
               "nodes": [{"id": "a", "label": "Café", "properties": {"id": 5, "role": "router"}},
                 {"id": "b", "location": {"lat": 41.9, "lng": 12.5}}, {"id": "c"}, {"id": "c"}]}
              """,
              "a(Café) b(at 12.5 41.9) c | a-b:0.8"),
          new Example(
              "meshviewer",
              """
              {"meta": {"timestamp": "2020-03-03T14:26:09+0100"},
               "links": [{"source": "01", "target": "03", "source_tq": 0.9, "target_tq": 0.5},
                 {"source": "01", "target": "02", "source_tq": 1, "target_tq": 1}],
               "nodes": [{"node_id": "01", "is_online": true, "hostname": "süd",
                   "location": {"longitude": 12.3, "latitude": 51.3}},
                 {"node_id": "02", "is_online": false},
                 {"node_id": "03", "is_online": true, "location": {}}]}
              """,
              "01(süd, at 12.3 51.3) 03 | 01-03:0.5"),
          new Example(
              "zigbee2mqtt",
              """
              {"topic": "bridge/response/networkmap", "payload": {"data": {"type": "raw", "value": {
               "nodes": [{"ieeeAddr": "0x01", "type": "Router", "friendlyName": "Küche"},
                 {"ieeeAddr": "0x02", "type": "EndDevice"}],
               "links": [{"source": {"ieeeAddr": "0x02"}, "target": {"ieeeAddr": "0x01"}, "lqi": 51},
                 {"source": {"ieeeAddr": "0x0000000000000000"}, "target": {"ieeeAddr": "0x01"}, "lqi": 0},
                 {"sourceIeeeAddr": "0x03", "targetIeeeAddr": "0x01", "lqi": 9, "relationship": 4}]}}}}
              """,
              "0x01(Küche) 0x02(excluded) | 0x01-0x02:0.2"),
          new Example(
              "node-link",
              """
              {"directed": false, "graph": {"name": "g"},
               "nodes": [{"id": 1, "pos": [6.5, 50], "source": true}, {"id": 0, "state": 0}],
               "edges": [{"source": 0, "target": 1, "id": [], "weight": 7}]}
              """,
              "0 1(at 6.5 50) | 0-1"),
          new Example(
              "graphml",
              """
              <?xml version="1.0"?>
              <!DOCTYPE graphml SYSTEM "graphml.dtd">
              <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
                <key id="d0" for="node" attr.name="label"/><key id="d3" for="node" attr.name="id"/>
                <key id="d1" for="edge" attr.name="quality"><default>0.5</default></key>
                <key id="d2" for="node" attr.name="cost"/><key id="d4" yfiles.type="nodegraphics"/>
                <graph edgedefault="undirected">
                  <edge source="007" target="b"/>
                  <node id="007"><data key="d0">Zürich &amp; co</data><data key="d3">9</data></node>
                  <node id="b"><data key="d2">2</data><data key="d4"><y:ShapeNode>
                    <y:Geometry x="1" y="2"/><y:NodeLabel>Bee</y:NodeLabel></y:ShapeNode></data></node>
                  <edge source="b" target="c"><data key="d1">1</data></edge>
                </graph>
              </graphml>
              """,
              "b(Bee, cost 2, at 1 2) c 007(Zürich & co) | b-c:1 b-007:0.5"),
          new Example(
              "gml",
              """
              Creator "someone" # a comment [
              graph [ Source "a [map]"
                node [ id 0 label "Z&#252;rich &amp; Genève" graphics [ x 1.5 y 2 fill "#f00" ] ]
                node [ id 1 Longitude 8.5 Latitude 47 ]
                edge [ source 0 target 1 id "e1" quality 0.5 ] edge [ source 1 target 0 ]
              ]
              """,
              "0(Zürich & Genève, at 1.5 2) 1(at 8.5 47) | 0-1:0.5"),
          new Example(
              "csv",
              "source,target,quality,status\nZürich,007,0.9,up\n007,7,,60GHz\n7,NA,1,down\n",
              "7 NA 007 Zürich | 7-007 007-Zürich:0.9"),
          new Example("edge list", "# mesh é\n1 2\n\n2\t10\n5 5\n", "1 2 5 10 | 1-2 2-10"),
          new Example(
              "k7",
              """
              {"start_date": "2017-09-22 10:02:07", "node_count": 3, "channels": [11]}
              datetime,src,dst,channel,mean_rssi,pdr,tx_count
              2017-09-22 10:02:07,1,19,,-62,0.9,96
              2017-09-22 10:17:07,19,1,11,-62,0.7,96
              2017-09-22 10:17:07,,,11,-62,0.1,96
              """,
              "1 19 | 1-19:0.7"),
          new Example(
              "matrix market",
              "%%MatrixMarket matrix coordinate real symmetric\n"
                  + "% é\n"
                  + "4 4 3\n"
                  + "2 1 0.5\n"
                  + "3 2 -1\n"
                  + "4 1 0\n",
              "1 2 3 4 | 1-2 2-3"),
          new Example("metis", "% é\n5 3\n2\n1 4\n\n2 5\n4\n", "1 2 3 4 5 | 1-2 2-4 4-5"),
          new Example(
              "dimacs",
              "c é\np edge 4 4\nn 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
              "1 2 3 4(cost 2) | 1-2 2-3"),
          new Example("the paper's dimacs", "p col 3 2\np 1 2\np 2 3", "1 2 3 | 1-2 2-3"),
          new Example("its other header", "n e 3 1\np 1 2\n", "1 2 3 | 1-2"),
          new Example("pace", "c é\np ds 4 2\n1 2\nc between\n2 3\n", "1 2 3 4 | 1-2 2-3"));

  private Samples() {}

  public static Example named(String format) {
    return ALL.stream()
        .filter(example -> example.format().equals(format))
        .findFirst()
        .orElseThrow();
  }
}
