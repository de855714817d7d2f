package io.backbone.internal.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.Read;
import io.backbone.internal.read.Samples;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonSnapshotsTest {
  private static final Limits SMALL = new Limits(200, 3, 2, 5, 8);
  private static final String COLLECTION =
      """
      {"type": "NetworkCollection", "timestamp": 1767225600000, "collection": [
        {"type": "NetworkGraph", "topology_id": "v4", "links": [["a", "b"]]},
        {"type": "NetworkRoutes", "routes": []},
        {"type": "NetworkGraph", "label": "v6", "links": [["c", "d"]]}]}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"native", "netjson", "meshviewer", "zigbee2mqtt", "node-link"})
  void acceptsEveryDialectOnTheTopic(String format) {
    Samples.Example example = Samples.named(format);
    assertThat(graph("\uFEFF" + example.text(), "key")).isEqualTo(example.graph());
  }

  @Test
  void keepsNameTimeAndOptions() {
    Snapshot named = decode(Samples.named("native").text(), "key");
    assertThat(named.networkId()).isEqualTo("plant");
    assertThat(named.timestamp()).isEqualTo("2026-01-01T00:00:00Z");
    assertThat(named.overrides()).isEqualTo(Overrides.NONE.with(Option.REDUNDANCY, 2));
    Snapshot unnamed = decode(Samples.named("meshviewer").text(), "key");
    assertThat(unnamed.networkId()).isEqualTo("key");
    assertThat(unnamed.timestamp()).isEqualTo("2020-03-03T13:26:09Z");
  }

  @Test
  void saysWhatAFileLeftOut() {
    assertThat(Read.of(Samples.named("meshviewer").text()).notes)
        .containsExactly("f: links to offline nodes left out: 1", "f: offline nodes left out: 1");
    assertThat(Read.of(Samples.named("netjson").text()).said())
        .contains("that are down left out: 1");
    assertThat(Read.of(Samples.named("native").text()).said()).contains("only a link names: 1");
  }

  @Test
  void aCollectionOnTheTopicIsTheGraphThatTheKeyNames() {
    assertThat(graph(COLLECTION, "v4")).isEqualTo("a b | a-b");
    assertThat(graph(COLLECTION, "town/v6")).isEqualTo("c d | c-d");
    assertThat(decode(COLLECTION, "town/v6").networkId()).isEqualTo("town/v6");
    assertThatThrownBy(() -> decode(COLLECTION, "town")).hasMessageContaining("\"v4\", \"v6\"");
    assertThat(graph("{'collection': [{'links': [[1, 2]]}]}", "any")).isEqualTo("1 2 | 1-2");
  }

  @Test
  void aCollectionInAFileIsANetworkForEachGraph() {
    Read read = Read.of(COLLECTION);
    assertThat(read.snapshots).extracting(Snapshot::networkId).containsExactly("f/v4", "f/v6");
    assertThat(read.snapshots)
        .extracting(Snapshot::timestamp)
        .containsOnly(Instant.parse("2026-01-01T00:00:00Z"));
    assertThat(read.said()).contains("NetworkRoutes");
  }

  @Test
  void numbersArePositionsOnlyWhenNoIdIsANumber() {
    String links = "'links': [{'source': 0, 'target': 2}]";
    assertThat(
            graph("{" + links + ", 'nodes': [{'name': 'c'}, {'name': 'b'}, {'name': 'a'}]}", "k"))
        .isEqualTo("a(a) b(b) c(c) | a-c");
    assertThat(graph("{" + links + ", 'nodes': [2, 0, 1]}", "k")).isEqualTo("0 1 2 | 0-2");
    assertThat(graph("{" + links + "}", "k")).isEqualTo("0 2 | 0-2");
  }

  @Test
  void aLinksCostIsAQualityOnlyUnderEtx() {
    String links = "'links': [{'source': 'a', 'target': 'b', 'cost': 2}]";
    assertThat(graph("{'metric': 'etx_ff', " + links + "}", "k")).isEqualTo("a b | a-b:0.5");
    assertThat(graph("{'metric': 'ff_dat_metric', " + links + "}", "k")).isEqualTo("a b | a-b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                           | MALFORMED        | must be a JSON object
          []                                           | MALFORMED        | must be a JSON object
          {}                                           | MALFORMED        | no list of "links"
          {'links': 3}                                 | MALFORMED        | must be a list
          {'links': [                                  | MALFORMED        | ends before it is complete
          {'links': []} x                              | MALFORMED        | column 15: more bytes follow
          {'links': []}{'links': []}                   | MALFORMED        | more bytes follow
          {'links': [], 'edges': []}                   | MALFORMED        | given twice
          {'links': [{'source': 'a', 'source': 'b'}]}  | MALFORMED        | source is given twice
          {'links': [{'source': 'a'}]}                 | LINK_WITHOUT_END | column 12: the link from "a"
          {'links': [{'source': null, 'target': 'b'}]} | LINK_WITHOUT_END | has no source
          {'nodes': [{'id': 'a', 'cost': -1}]}         | IMPOSSIBLE_VALUE | node "a" has the cost -1
          {'nodes': [{'id': 'a', 'cost': NaN}]}        | IMPOSSIBLE_VALUE | node "a" has the cost NaN
          {'nodes': [{'id': 'a', 'cost': 'dear'}]}     | IMPOSSIBLE_VALUE | not a number
          {'nodes': [{'id': 'a', 'cost': '1,250'}]}    | IMPOSSIBLE_VALUE | decimals or thousands
          {'nodes': [{'id': 'a', 'role': 'boss'}]}     | IMPOSSIBLE_VALUE | unknown role "boss"
          {'nodes': [{'cost': 1}]}                     | IMPOSSIBLE_VALUE | has no id
          {'nodes': ['\\ud800']}                       | IMPOSSIBLE_VALUE | not valid Unicode
          {'links': [{'source': 1, 'target': 2, 'quality': 2}]} | IMPOSSIBLE_VALUE | from 0 to 1
          {'links': [], 'timestamp': '2026-02-30'}     | IMPOSSIBLE_VALUE | no such time
          {'links': [], 'options': {'redundancy': 0}}  | IMPOSSIBLE_VALUE | redundancy must be
          {'links': [], 'options': {'redundancy': 1.5}} | IMPOSSIBLE_VALUE | a whole number
          {'links': [], 'options': {'effort': 'fast'}} | IMPOSSIBLE_VALUE | cannot set the option
          {'nodes': [1, 2, 3, 4]}                      | OVER_LIMIT       | max-nodes
          {'links': [['a', 'b'], ['c', 'd']]}          | OVER_LIMIT       | max-nodes
          {'links': [[1, 2], [1, 2], [1, 2]]}          | OVER_LIMIT       | max-links
          {'links': [], 'x': [[[[[[]]]]]]}             | OVER_LIMIT       | max-depth
          {'nodes': ['123456789']}                     | OVER_LIMIT       | max-id-length
          {'networkId': '123456789'}                   | OVER_LIMIT       | max-id-length
          """)
  void refusesWithKindAndCause(String json, InputException.Kind kind, String cause) {
    byte[] value = json.replace('\'', '"').getBytes(UTF_8);
    InputException fault =
        catchThrowableOfType(InputException.class, () -> JsonSnapshots.decode(value, "k", SMALL));
    assertThat(fault).hasMessageStartingWith("line 1").hasMessageContaining(cause);
    assertThat(fault.kind()).isEqualTo(kind);
  }

  @Test
  void refusesTooManyBytesUnread() {
    assertThatThrownBy(() -> JsonSnapshots.decode(new byte[201], "k", SMALL))
        .hasMessageContaining("max-bytes");
  }

  @Test
  void aBadLineCostsThatLineAlone() {
    Read read =
        Read.of(
            """
            {"networkId": "a", "links": [{"source": "x
            {"networkId": "b", "links": []}
            {"networkId": "c", "links": [
            {"networkId": "d", "links": [["}", "\\"{"]]}
            rubbish

            {"networkId": "e", "links": [{}]}
            {"networkId": "f", "links": []}
            """);
    assertThat(read.snapshots).extracting(Snapshot::networkId).containsExactly("b", "d", "f");
    assertThat(read.faults)
        .map(fault -> fault.substring(0, 4))
        .containsExactly("f:1:", "f:3:", "f:5:", "f:7:");
  }

  @Test
  void readsAListOfSnapshots() {
    assertThat(Read.of("[{\"links\": []},\n {\"links\": []}]").snapshots).hasSize(2);
    assertThat(Read.of("[{\"links\": []},").fault()).contains("ends before it is complete");
  }

  private static Snapshot decode(String json, String key) {
    return JsonSnapshots.decode(json.replace('\'', '"').getBytes(UTF_8), key, Limits.STREAM);
  }

  private static String graph(String json, String key) {
    return Read.describe(decode(json, key).network());
  }
}
