package io.backbone.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.replay.audit.Audit;
import io.backbone.internal.replay.audit.AuditReport;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.Range;
import io.backbone.internal.stored.SettingsChange;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** Records of {@code set} in the live order, in a replay and in an audit. */
class StoredSettingsReplayTest extends WithHistory {
  private static final String PIN_A = "{'nodes':{'a':{'role':'pinned'}}}";

  private InputRecord set(String change, InputRecord repeated) {
    return set(change, repeated, false);
  }

  private InputRecord set(String change, InputRecord repeated, boolean kept) {
    SetRecord record =
        new SetRecord(
            SettingsChange.parse(change.replace('\'', '"')),
            repeated == null ? null : repeated.position(),
            kept);
    Payload payload =
        record.around(
            new Payload(
                repeated == null ? utf8("{\"links\":[]}") : repeated.value(), new RecordHeaders()));
    clock = clock.plusSeconds(60);
    return process(
        log.append(
            LIVE.snapshots(), clock.toEpochMilli(), utf8("n"), payload.value(), payload.headers()));
  }

  private OutputEvent last(OutputTopic topic) {
    try (OutputDecoder decoder = new OutputDecoder(LIVE, serdes)) {
      return decoder.decode(written.get(topic));
    }
  }

  private List<String> members() {
    return ((OutputEvent.OfSet) last(OutputTopic.SETS)).set().getDominatingSet();
  }

  private String rejection() {
    OutputEvent.Rejected rejected = (OutputEvent.Rejected) last(OutputTopic.REJECTIONS);
    return rejected.reason() + ": " + rejected.message();
  }

  private String audit() {
    StringWriter text = new StringWriter();
    AuditReport report = new AuditReport(new PrintWriter(text));
    withJob(job -> Audit.run(job, rules, report));
    report.summarize(true);
    return text.toString();
  }

  private void assertReproduced(int outcomes) {
    assertThat(text(replay(trials()))).contains("identical: %1$d of %1$d".formatted(outcomes));
    assertThat(audit()).contains("no faults").doesNotContain("not checked");
  }

  @Test
  void settingsComeBeforeTheFirstSnapshotAndGoWithARetirement() {
    set("{'nodes':{'b':{'role':'excluded'}}}", null);
    assertThat(rejection()).startsWith("deferred: the network has no snapshot yet");
    InputRecord first = send("n", path("abc", NOON));
    assertThat(members()).containsExactly("a", "c");
    send("n", null);
    set("{}", first);
    assertThat(rejection()).as("a repeat revives nothing").startsWith("deferred");
    send("n", path("abc", NOON));
    assertThat(members()).containsExactly("b");
    assertReproduced(5);
  }

  @Test
  void aRepeatOfAnOlderSnapshotStoresItsChangeAndTakesNoRolesBack() {
    InputRecord older = send("n", path("abc", null));
    InputRecord newer = send("n", path("axc", null));
    set(PIN_A, older);
    assertThat(((OutputEvent.Rejected) last(OutputTopic.REJECTIONS)).answer().lastSnapshot())
        .isEqualTo(newer.position());
    set("{'nodes':{'c':{'role':'pinned'}}}", newer);
    assertThat(members()).containsExactly("a", "c");
    set("{'clear':true}", newer);
    assertThat(members()).containsExactly("x");
    assertReproduced(5);
  }

  @Test
  void anImpossibleChangeStoresNothingAndAnImpossibleSnapshotWaitsForItsMending() {
    InputRecord first = send("n", path("abc", NOON));
    set("{'options':{'toGateway':true},'nodes':{'a':{'role':'gateway'}}}", first);
    set("{'options':{'pipeline':'paper'},'nodes':{'c':{'role':'pinned'}}}", first);
    assertThat(rejection()).startsWith("impossible-value: to-gateway cannot be combined");
    InputRecord second = send("n", path("bcd", NOON.plusSeconds(1)));
    assertThat(rejection()).contains("needs a gateway", "stored settings");
    set("{'nodes':{'d':{'role':'gateway'}}}", second);
    assertThat(members()).containsExactly("c", "d");
    send("n", path("bcd", NOON));
    assertThat(rejection()).startsWith("stale");
    assertReproduced(6);
  }

  @Test
  void anEffortThatTheProcessorHasNoTimeForIsRefused() {
    InputRecord first = send("n", path("abc", null));
    set("{'options':{'effort':'balanced'}}", first);
    assertThat(members()).containsExactly("b");

    rules = new StreamPolicy(QUICK, new Limits(1 << 20, 3, 2, 32, 256), Duration.ZERO, 1 << 20);
    set("{'options':{'effort':'thorough'}}", first);
    assertThat(rejection()).contains("may outlast the timeouts of a processor with effort fast");
  }

  @Test
  void linksThatAStoredThresholdDropsAreNotSuspect() {
    rules = rules(QUICK.with(Option.MAX_LINK_LOSS, 0.5));
    InputRecord weak = send("n", path("abc", null).replace("\"}", "\",\"quality\":0.2}"));
    set("{'options':{'minQuality':0.5}}", weak);
    assertThat(members()).containsExactly("a", "b", "c");
    assertReproduced(2);
  }

  @Test
  void aCopyIsKeptOnlyWhereTheInputExpires() {
    send("n", path("abc", null));
    set(PIN_A, null, true);
    assertThat(rejection()).startsWith("deferred: its last snapshot has left the input topic");

    rules = rules.withInputExpiring(true);
    move("n");
    set("{'options':{'redundancy':2}}", null, true);
    assertThat(((OutputEvent.OfSet) last(OutputTopic.SETS)).set().getNodeCount()).isEqualTo(40);
    assertThat(audit()).contains("no faults", "not checked: 1 result of 'backbone set'");
  }

  @Test
  void aRangeInMidHistoryHasTheSettingsFromBeforeIt() {
    InputRecord first = send("n", path("abc", null));
    set(
        "{'options':{'connected':true},'nodes':{'a':{'role':'pinned'},'d':{'role':'pinned'}}}",
        first);
    from = clock.plusSeconds(1);
    clock = clock.plusSeconds(60);
    InputRecord second = send("n", path("abcd", null));
    set("{'options':{'slack':0}}", second);

    assertThat(replay(trials()).comparisons().get(0).total().sameSet()).isEqualTo(2);
    assertThat(audit()).contains("no faults");

    Summary compared = replay(trials("connected"));
    assertThat(((Outcome.Certified) outcomes.get(1)).set().getDominatingSet())
        .containsExactly("a", "d");
    assertThat(compared.notes()).anyMatch(note -> note.contains("\"n\" has stored connected"));
  }

  @Test
  void inTheSnapshotsOrderSettingsKeepTheirPlace() {
    set("{'nodes':{'b':{'role':'excluded'}}}", null);
    InputRecord old = send("n", path("abc", Instant.parse("2001-01-01T00:00:00Z")));
    send("n", path("abc", Instant.parse("2002-01-01T00:00:00Z")));
    set("{'clear':true}", old);
    send("n", path("abc", Instant.parse("2003-01-01T00:00:00Z")));
    order = Range.Order.SNAPSHOT;
    assertReproduced(5);
  }

  @Test
  void anAuditFindsAResultThatMisstatesWhatWasStored() {
    InputRecord first = send("n", path("abc", null));
    set("{'nodes':{'b':{'role':'pinned'}}}", first);
    forger = (set, claims) -> claims.setStored(claims.getStored().replace("{}", "{\"slack\":0.3}"));
    send("n", path("abc", null));
    assertThat(audit()).contains("stored is not what", "ignore the stored options", "1 fault");
  }
}
