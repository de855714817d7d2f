package io.backbone.internal.replay.audit;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.check.Checker;
import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RefusedException;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SetRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks one published outcome against its input record, with none of the solver's code. */
final class OutcomeCheck {
  /**
   * What a check found.
   *
   * @param next the network's baseline after the record, or null if that is not known
   * @param onSolversWord whether a sound result claims more than its record shows
   */
  record Finding(List<String> faults, @Nullable Baseline next, boolean onSolversWord) {
    Finding(List<String> faults, @Nullable Baseline next) {
      this(faults, next, false);
    }

    static Finding fault(String sentence) {
      return new Finding(List.of(sentence), null);
    }
  }

  /** Reasons that follow from a record's bytes alone, whatever the settings and the state. */
  private static final Set<String> FAULTS_OF_THE_BYTES =
      Stream.of(
              Reason.NO_KEY,
              Reason.BAD_KEY,
              Reason.KEY_MISMATCH,
              Reason.EMPTY,
              Reason.TRUNCATED,
              Reason.TRAILING_BYTES,
              Reason.UNKNOWN_MAGIC_BYTE,
              Reason.MALFORMED_AVRO,
              Reason.MALFORMED_JSON,
              Reason.LINK_WITHOUT_END)
          .map(Reason::code)
          .collect(Collectors.toUnmodifiableSet());

  private final SnapshotDecoder decoder;
  private final RegistryWait registry;

  OutcomeCheck(SnapshotDecoder decoder, RegistryWait registry) {
    this.decoder = decoder;
    this.registry = registry;
  }

  /**
   * Without a baseline, added, removed and churn are checked only against the set itself.
   *
   * @param outOfTurn whether the record may have been overtaken, and so need not keep the links
   */
  Finding check(InputRecord input, Outcome outcome, @Nullable Baseline before, boolean outOfTurn) {
    if (outcome instanceof Outcome.Rejected rejected) {
      if (rejected.reason().equals(Reason.DEFERRED.code())) {
        return checkDeferral(input, before);
      } else if (rejected.reason().equals(Reason.SUSPECT.code())) {
        return checkSuspect(input, before);
      }
      return FAULTS_OF_THE_BYTES.contains(rejected.reason()) && isReadable(input)
          ? Finding.fault("it was rejected as " + rejected.reason() + ", but can be read")
          : new Finding(List.of(), before);
    }
    try {
      String id = decoder.networkId(input.key());
      byte[] value = input.value();
      if (outcome instanceof Outcome.Certified certified) {
        return value == null
            ? Finding.fault("it retires the network, but has a result")
            : checkResult(input, id, value, certified, before, outOfTurn || SetRecord.is(input));
      }
      return value == null
          ? new Finding(List.of(), Baseline.EMPTY)
          : Finding.fault("it is a snapshot, but the network was retired");
    } catch (RefusedException refusal) {
      return Finding.fault(
          "it should have been rejected (%s): %s"
              .formatted(refusal.reason().code(), refusal.getMessage()));
    }
  }

  /**
   * A rejection does not state its release, so the record must be readable under the rules of all.
   */
  private boolean isReadable(InputRecord input) {
    try {
      String id = decoder.networkId(input.key());
      byte[] value = input.value();
      if (SetRecord.is(input)) {
        SetRecord.of(input);
      } else if (value != null) {
        for (FormatVersion version : List.of(FormatVersion.UNSTATED, FormatVersion.CURRENT)) {
          registry.until(
              () -> decoder.decode(input.position().topic(), id, value, input.headers(), version));
        }
      }
      return true;
    } catch (RefusedException refusal) {
      return false;
    }
  }

  /** Whether a result rests on a snapshot that only the processor had kept. */
  static boolean lacksSnapshot(InputRecord input, Outcome outcome) {
    return outcome instanceof Outcome.Certified && SetRecord.isKept(input);
  }

  private static Finding checkDeferral(InputRecord input, @Nullable Baseline before) {
    if (!SetRecord.is(input)) {
      return Finding.fault("it was deferred, but stores no settings");
    }
    try {
      return new Finding(List.of(), before == null ? null : before.changedBy(input));
    } catch (RefusedException refusal) {
      return Finding.fault("it should have been refused: " + refusal.getMessage());
    }
  }

  /** A rejection does not state its settings, so only what holds under any limit is checked. */
  private static Finding checkSuspect(InputRecord input, @Nullable Baseline before) {
    String rejected = "it was rejected as suspect, but ";
    if (input.value() == null) {
      return Finding.fault(rejected + "retires the network");
    } else if (before == null) {
      return new Finding(List.of(), null);
    } else if (!before.published()) {
      return Finding.fault(rejected + "its network had no links to lose");
    }
    return before.heldBack()
        ? Finding.fault(rejected + "so was the snapshot before, which it should have confirmed")
        : new Finding(List.of(), before.withHeldBack(true));
  }

  /** The snapshot is read under the rules that the result was made with. */
  private Finding checkResult(
      InputRecord input,
      String id,
      byte[] value,
      Outcome.Certified certified,
      @Nullable Baseline last,
      boolean mayLoseLinks) {
    Baseline before = last == null ? null : last.changedBy(input);
    DominatingSet set = certified.set();
    SolveResult result;
    StoredSettings stored;
    try {
      result = AvroMapping.toResult(set, certified.certification());
      stored = StoredSettings.of(result);
    } catch (InputException e) {
      return Finding.fault("its settings cannot be used: " + e.getMessage());
    }
    if (!result.formatVersion().isKnown()) {
      return Finding.fault(
          "its formatVersion, "
              + result.formatVersion().number()
              + ", is none that this release knows");
    }
    Snapshot snapshot =
        registry.until(
            () -> decoder.decodeFor(result, input.position().topic(), id, value, input.headers()));
    NetworkGraph network = snapshot.network();
    List<String> faults = labelFaults(snapshot, result, certified.certification());
    faults.addAll(storedFaults(input, result, stored, before));
    if (set == null) {
      faults.addAll(Fault.sentences(Checker.withheldFaults(network, result)));
    } else {
      faults.addAll(pairFaults(set, certified.certification()));
      faults.addAll(Fault.sentences(Checker.faults(network, result)));
      if (before != null) {
        faults.addAll(before.faultsOf(result, network));
      }
    }
    NetworkGraph solved = Checker.solvedGraph(network, result);
    if (before != null && !mayLoseLinks) {
      faults.addAll(before.linkLossFaults(result, solved));
    }
    if (!faults.isEmpty()) {
      // One false set should not make the next true one look wrong.
      return new Finding(faults, null);
    }
    Baseline kept = before == null ? null : before.withHeldBack(false);
    return new Finding(
        faults, set == null ? kept : Baseline.of(result, solved), isOnSolversWord(result, solved));
  }

  private static boolean isOnSolversWord(SolveResult result, NetworkGraph solved) {
    Coverage coverage = result.certification().coverage();
    return Checker.checkedBound(solved, result) < result.certification().lowerBound()
        || (coverage != null && coverage.upperBound() < coverage.checkedBound());
  }

  /** Whether the result is about this snapshot, on the terms that the snapshot asked for. */
  private static List<String> labelFaults(
      Snapshot snapshot, SolveResult result, Certification claims) {
    List<String> faults = new ArrayList<>();
    Instant time = snapshot.timestamp();
    if (!result.networkId().equals(snapshot.networkId())) {
      faults.add("the result names the network " + UserText.quote(result.networkId()));
    }
    if (!Objects.equals(
        result.timestamp(), time == null ? null : time.truncatedTo(ChronoUnit.MILLIS))) {
      faults.add("the result is dated " + result.timestamp() + " and the snapshot " + time);
    }
    // The checker lets a result from a file do without one.
    if (result.graphDigest().isEmpty()) {
      faults.add("graphDigest is empty");
    }
    if (!snapshot.overrides().applyTo(result.settings()).equals(result.settings())) {
      faults.add("the settings ignore the snapshot's options");
    }
    if (claims.getWithheld() != result.withheld()) {
      faults.add("withheld does not follow from consistency and twoApproximation");
    }
    return faults;
  }

  /** Whether the result was made under the settings that the input had stored by then. */
  private static List<String> storedFaults(
      InputRecord input, SolveResult result, StoredSettings stated, @Nullable Baseline before) {
    List<String> faults = new ArrayList<>();
    boolean repeat = SetRecord.is(input);
    // Without a baseline, the record's own change must at least have been made.
    String expected =
        before != null
            ? before.stored()
            : (repeat ? stated.with(SetRecord.of(input).change()) : stated).text();
    if (!Objects.equals(expected, stated.text())) {
      faults.add("stored is not what 'backbone set' had stored by then");
    }
    if (!stated.over(result.settings()).equals(result.settings())) {
      faults.add("the settings ignore the stored options");
    }
    if (result.provenance().repeat() != repeat) {
      faults.add("repeat does not say whether the record is one of 'backbone set'");
    }
    return faults;
  }

  private static List<String> pairFaults(DominatingSet set, Certification claims) {
    List<String> faults = new ArrayList<>();
    if (claims.getWithheld()) {
      faults.add("the certification says that the set is withheld, but it was published");
    }
    if (!set.getNetworkId().equals(claims.getNetworkId())
        || !set.getSource().equals(claims.getSource())
        || !set.getSettings().equals(claims.getSettings())
        || set.getFormatVersion() != claims.getFormatVersion()
        || set.getNodeCount() != claims.getNodeCount()
        || set.getLinkCount() != claims.getLinkCount()) {
      faults.add(
          "the set and its certification differ in network, source, settings, version or counts");
    }
    if (set.getDominatingSet().size() != claims.getSetSize()) {
      faults.add(
          "setSize is %s, but the set has %s"
              .formatted(claims.getSetSize(), count(set.getDominatingSet().size(), "member")));
    }
    return faults;
  }
}
