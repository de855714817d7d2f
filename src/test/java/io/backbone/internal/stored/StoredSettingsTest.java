package io.backbone.internal.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredSettingsTest {
  private static SettingsChange change(String json) {
    return SettingsChange.parse(json.replace('\'', '"'));
  }

  private static StoredSettings stored(String json) {
    return StoredSettings.NONE.with(change(json));
  }

  private static NetworkGraph network() {
    NetworkBuilder builder = new NetworkBuilder(Limits.LOCAL);
    Map.of("a", "roof", "b", "lamp", "c", "lamp", "d", "a")
        .forEach((id, name) -> builder.set(Attribute.NAME, builder.node(id), name));
    builder.set(Attribute.ROLE, builder.node("d"), NodeRole.PINNED);
    return builder.build();
  }

  @Test
  void aChangeAddsReplacesAndTakesBackOnlyWhatItNames() {
    StoredSettings before =
        stored(
            "{'options':{'redundancy':2,'slack':0.2},'nodes':{'a':{'role':'pinned','cost':3},'b':{'cost':2}}}");
    SettingsChange change =
        change(
            "{'options':{'slack':null,'maxHops':'off'},'nodes':{'a':{'role':'excluded'},'b':{'cost':null}}}");

    StoredSettings after = before.with(change);

    assertThat(after.lines())
        .containsExactly("redundancy 2", "max-hops off", "node a: cost 3, excluded");
    assertThat(after.with(change).text()).isEqualTo(after.text());
    assertThat(StoredSettings.parse(after.text())).isEqualTo(after);
    assertThat(SettingsChange.parse(change.text())).isEqualTo(change);
    assertThat(after.with(change("{'clear':true}")).text()).isNull();
  }

  @Test
  void optionsWinOverTheSnapshotsAndTheProcessors() {
    StoredSettings stored = stored("{'options':{'connected':false,'maxMembers':'off'}}");
    Overrides own =
        Overrides.NONE
            .with(Option.CONNECTED, true)
            .with(Option.MAX_MEMBERS, 3)
            .with(Option.SLACK, 0.5);
    Snapshot laid = stored.layOver(new Snapshot("n", null, network(), own), false);

    assertThat(laid.overrides().applyTo(stored.over(Settings.DEFAULT.with(Option.MAX_MEMBERS, 9))))
        .isEqualTo(Settings.DEFAULT.with(Option.SLACK, 0.5));
  }

  @Test
  void nodesAreFoundByIdAndElseByName() {
    Snapshot sent = new Snapshot("n", null, network(), Overrides.NONE);
    StoredSettings stored =
        stored(
            "{'nodes':{'a':{'cost':5},'lamp':{'role':'excluded'},'d':{'role':'candidate','name':'shed'},"
                + "'shed':{'capacity':2},'gone':{'role':'pinned'}}}");

    Snapshot laid = stored.layOver(sent, false);

    NetworkGraph network = laid.network();
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    v ->
                        network.role(v).label()
                            + " "
                            + network.cost(v)
                            + " "
                            + network.capacity(v)))
        .containsExactly(
            "candidate 5.0 -1", "excluded 1.0 -1", "excluded 1.0 -1", "candidate 1.0 2");
    assertThat(stored.layOver(laid, false).network().digest()).isEqualTo(network.digest());
    assertThat(sent.network().digest()).isEqualTo(network().digest());
    assertThat(StoredSettings.NONE.layOver(sent, false)).isSameAs(sent);
  }

  @Test
  void aNodeIsOneUnderItsIdAndItsName() {
    StoredSettings before =
        stored("{'nodes':{'roof':{'role':'pinned','cost':2},'lamp':{'role':'pinned'}}}");
    SettingsChange change = change("{'nodes':{'a':{'role':'excluded'},'b':{'role':'excluded'}}}");

    assertThat(before.with(change.resolvedIn(network(), before)).lines())
        .containsExactly(
            "node lamp: pinned", "node roof: cost 2", "node a: excluded", "node b: excluded");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "{} {}",
        "{'later':1}",
        "{'options':{'later':1}}",
        "{'options':{'redundancy':0}}",
        "{'options':{'redundancy':1.5}}",
        "{'options':{'redundancy':'off'}}",
        "{'options':{'maxHops':'many'}}",
        "{'options':{'connected':'yes'}}",
        "{'options':{'effort':'great'}}",
        "{'nodes':{'a':3}}",
        "{'nodes':{'a':{'cost':-1}}}",
        "{'nodes':{'a':{'maxHops':'off'}}}",
        "{'nodes':{'a':{'battery':50}}}",
        "{'nodes':{'a':{'role':'king'}}}"
      })
  void whatMakesNoSenseIsRefused(String json) {
    assertThatThrownBy(() -> change(json)).isInstanceOf(InputException.class);
  }
}
