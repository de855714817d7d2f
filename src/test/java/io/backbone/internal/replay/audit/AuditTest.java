package io.backbone.internal.replay.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.problem.Option;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RejectionRecord;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AuditTest extends WithAudit {
  @Test
  void aTrueHistoryHasNoFaults() {
    mixedHistory();
    assertThat(audit())
        .contains("audited 23 input records", "18 sets, 0 withheld, 4 rejected, 1 retired")
        .contains("no faults")
        .doesNotContain("not checked");
  }

  static Stream<Arguments> forgeries() {
    return Stream.of(
        forgery("setSize is 2", (set, claims) -> set.setDominatingSet(List.of("b"))),
        forgery("not covered: \"c\"", (set, claims) -> set.setDominatingSet(List.of("a", "e"))),
        forgery("added leaves out", (set, claims) -> set.setAdded(List.of())),
        forgery("removed wrongly names", (set, claims) -> set.setRemoved(List.of("z"))),
        forgery("churn", (set, claims) -> set.setChurn(1)),
        forgery("differ in", (set, claims) -> set.setNodeCount(7)),
        forgery("differ in", (set, claims) -> set.setNetworkId("other")),
        forgery("lowerBound", (set, claims) -> claims.setLowerBound(3)),
        forgery("ratio", (set, claims) -> claims.setRatio(0.5)),
        forgery("witness", (set, claims) -> claims.getWitness().setPrices(Map.of())),
        forgery("withheld", (set, claims) -> claims.setWithheld(true)),
        forgery("names the network", (set, claims) -> claims.setNetworkId("other")),
        forgery("is dated", (set, claims) -> claims.getSource().setTimestamp(NOON)),
        forgery("another snapshot", (set, claims) -> claims.getSource().setGraphDigest("00")),
        forgery("graphDigest is empty", (set, claims) -> claims.getSource().setGraphDigest("")),
        forgery("cannot be used", (set, claims) -> claims.getSettings().setRedundancy(-1)));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("forgeries")
  void aForgedResultIsOneFault(String words, BiConsumer<DominatingSet, Certification> forgery) {
    send("net", path("abc", null));
    forger = forgery;
    InputRecord forged = send("net", path("abcdef", null));
    forger = (set, claims) -> {};
    send("net", path("abcdefghi", null));
    audit();

    assertThat(faults).singleElement().asString().contains(forged.position() + " \"net\"", words);
  }

  @Test
  void aWithheldResultIsCheckedWithoutItsSetAndMovesNoBaseline() {
    rules = rules(settings(true, 1));
    send("net", path("abc", null));
    send("net", tooDenseToCertify());
    send("net", path("abcdef", null));
    assertThat(audit()).contains("2 sets, 1 withheld", "no faults").doesNotContain("not checked");

    forger = (set, claims) -> claims.getWitness().setPrices(Map.of());
    send("net", tooDenseToCertify());
    audit();
    assertThat(faults).singleElement().asString().contains("witness");
  }

  @Test
  void aResultMustHeedTheSnapshotsOptions() {
    forger =
        (set, claims) -> {
          set.getSettings().setRedundancy(1);
          claims.getSettings().setRedundancy(1);
        };
    send("net", "{\"options\":{\"redundancy\":2},\"nodes\":[{\"id\":\"a\"}],\"links\":[]}");
    assertThat(audit()).contains("ignore the snapshot's options");
  }

  @Test
  void aRecordWithNoOutcomeOrHalfOfOneIsAFault() {
    InputRecord skipped = arrive("net", utf8(path("abc", null)));
    send("net", path("abc", null));
    log.erase(written.get(OutputTopic.SETS).position());
    send("net", null);
    log.erase(written.get(OutputTopic.CERTIFICATIONS).position());
    audit();

    assertThat(faults).hasSize(3);
    assertThat(faults.get(0)).contains(skipped.position().toString(), "no outcome");
    assertThat(faults.get(1)).contains("lacks a record in dominating-sets");
    assertThat(faults.get(2)).contains("lacks a record in certifications");
  }

  @Test
  void twoOutcomesAreAFaultHoweverFarApart() {
    InputRecord twice = send("net", path("abc", null));
    InputRecord alsoRejected = send("net", path("abcd", null));
    InputRecord rejectedTwice = send("net", "broken");
    InputRecord alsoRetired = send("net", path("abc", null));
    mixedHistory();
    Map<Integer, Long> committed = Map.copyOf(log.committed);
    process(twice);
    reject(alsoRejected, Reason.STALE, "old");
    process(rejectedTwice);
    retire(alsoRetired.key(), alsoRetired.position());
    log.committed.putAll(committed);
    audit();

    assertThat(faults).hasSize(4).allMatch(fault -> fault.contains("more than one outcome"));
  }

  @Test
  void anOutcomeOfTheWrongKindIsAFault() {
    reject(arrive("net", utf8(path("abc", null))), Reason.MALFORMED_JSON, "made up");
    retire(utf8("net"), arrive("net", utf8(path("abc", null))).position());
    retire(utf8("net"), arrive("net", utf8("{")).position());
    retire(utf8("other"), arrive("net", null).position());
    audit();

    assertThat(faults).hasSize(4);
    assertThat(faults.get(0)).contains("can be read");
    assertThat(faults.get(1)).contains("it is a snapshot");
    assertThat(faults.get(2)).contains("it is a snapshot");
    assertThat(faults.get(3)).contains("has another key");
  }

  @Test
  void anOutputWithoutAnInputIsAFault() {
    Position real = send("net", path("abc", null)).position();
    Position aborted = log.appendGap(LIVE.snapshots(), real.partition());
    write(OutputTopic.SETS, utf8("net"), new Payload(null, RejectionRecord.sourceHeaders(aborted)));
    Position unwritten = new Position(real.topic(), real.partition(), 99);
    write(
        OutputTopic.SETS, utf8("net"), new Payload(null, RejectionRecord.sourceHeaders(unwritten)));
    write(OutputTopic.CERTIFICATIONS, utf8("net"), new Payload(utf8("junk"), new RecordHeaders()));
    write(OutputTopic.REJECTIONS, null, new Payload(null, new RecordHeaders()));
    audit();

    assertThat(faults).hasSize(4);
    assertThat(String.join("\n", faults))
        .contains("never written", "cannot be read", "lacks the header", "no committed record");
  }

  @Test
  void whatTheProcessorHasNotReachedIsNoFault() {
    InputRecord skipped = arrive("net", utf8(path("abc", null)));
    send("net", path("abc", null));
    InputRecord last = arrive("net", utf8(path("abcd", null)));
    assertThat(audit()).contains("not checked: 1 record that the live processor has not finished");
    assertThat(faults).singleElement().asString().contains(skipped.position().toString());

    commit(last);
    assertThat(audit()).contains("2 faults");

    log.committed.clear();
    assertThat(audit()).contains("1 fault", "not checked: 1 record");
    assertThat(err.toString()).contains("--application-id");
  }

  @Test
  void retentionExcusesOnlyWhatItMayHaveDeleted() {
    move("net");
    move("net");
    log.deleteBefore(written.get(OutputTopic.CERTIFICATIONS).position());
    move("net");
    log.deleteBefore(written.get(OutputTopic.SETS).position());
    InputRecord lost = move("net");
    log.erase(written.get(OutputTopic.SETS).position());
    assertThat(audit()).contains("not checked: 2 records whose outcome retention");
    assertThat(faults).singleElement().asString().contains(lost.position().toString());

    log.configs.put(LIVE.sets(), Map.of("cleanup.policy", "compact"));
    assertThat(audit()).contains("not checked: 3 records", "no faults");
  }

  @Test
  void expiredRejectionsDoNotExcuseARecentRecord() {
    send("net", "broken");
    Position only = written.get(OutputTopic.REJECTIONS).position();
    log.deleteBefore(new Position(only.topic(), only.partition(), 1));
    log.configs.put(LIVE.rejections(), Map.of("retention.ms", "86400000"));
    clock = Instant.now();
    commit(arrive("net", utf8(path("abc", null))));

    assertThat(audit()).contains("not checked: 1 record whose", "no outcome", "1 fault");
  }

  @Test
  void changesAtTheStartOfARangeAreCheckedOnlyAfterAWarmUp() {
    send("net", path("abc", null));
    from = clock;
    forger = (set, claims) -> set.setAdded(List.of());
    send("net", path("abcdef", null));
    assertThat(audit()).contains("audited 1 input record", "not checked: 1 set", "no faults");

    warmUp = true;
    assertThat(audit()).contains("audited 1 input record", "added leaves out");
  }

  @Test
  void aCompactedInputLeavesOutcomesWithoutInput() {
    move("net");
    log.erase(move("net").position());
    move("net");
    log.configs.put(LIVE.snapshots(), Map.of("cleanup.policy", "compact"));
    assertThat(audit()).contains("audited 2 input records", "not checked: 1 set", "no faults");
  }

  @Test
  void suspectRejectionsMustFollowTheRule() {
    rules = rules(rules.settings().with(Option.MAX_LINK_LOSS, 0.5));
    for (String letters : List.of("abcdefg", "ab", "abcdefg", "ab", "ab")) {
      send("true", path(letters, null));
    }
    assertThat(audit())
        .contains("held back: 2 snapshots", "no faults")
        .doesNotContain("not checked");

    reject(arrive("new", utf8(path("ab", null))), Reason.SUSPECT, "made up");
    send("twice", path("abcdefg", null));
    send("twice", path("ab", null));
    reject(arrive("twice", utf8(path("ab", null))), Reason.SUSPECT, "made up");
    send("let through", path("abcdefg", null));
    rules = rules(rules.settings().with(Option.MAX_LINK_LOSS, 1.0));
    forger =
        (set, claims) -> {
          set.getSettings().setMaxLinkLoss(0.5);
          claims.getSettings().setMaxLinkLoss(0.5);
        };
    send("let through", path("abc", null));

    assertThat(audit())
        .contains("no links to lose", "should have confirmed", "lost 4 of 6 links", "3 faults");
  }

  @Test
  void boundsThatTheRecordShowsAreToldFromThoseOnTheSolversWord() {
    send("net", path("abcdef", null));
    forger =
        (set, claims) -> {
          claims.getWitness().setPrices(Map.of());
          claims.getWitness().setBound(0);
          claims.setProof(null);
          claims.setProvedBy(List.of("reductions"));
        };
    send("other", path("abcdef", null));

    assertThat(audit())
        .contains("bounds: 1 checked from the record, 1 in part on the solver's word", "no faults");
  }

  private static Arguments forgery(String words, BiConsumer<DominatingSet, Certification> change) {
    return Arguments.of(words, change);
  }
}
