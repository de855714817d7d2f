package io.backbone.internal.replay;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.decision.NetworkState;
import io.backbone.internal.decision.OutputPartitions;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.folder.SortedStore;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.replay.compare.NodeChanges;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Trial;
import io.backbone.internal.replay.history.InputSelection;
import io.backbone.internal.replay.history.Job;
import io.backbone.internal.replay.history.LiveResults;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.Retention;
import io.backbone.internal.replay.history.Span;
import io.backbone.internal.replay.history.Spill;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Decides on past input again, as the live processor does, and compares the outcomes. Each record
 * is read once and goes through every trial, each of which has a state of its own.
 */
public final class Replay {
  private final Job job;
  private final StreamPolicy policy;
  private final NodeChanges nodes;
  private final int workers;
  private final int threads;
  private final BooleanSupplier stop;
  private final Summary summary;

  /**
   * The summary names the trials, whose settings take the place of the policy's. It grows as the
   * replay goes on, so a stop leaves it usable.
   *
   * @param workers how many networks are solved at once
   * @param threads for each snapshot
   */
  public Replay(
      Job job,
      StreamPolicy policy,
      NodeChanges nodes,
      int workers,
      int threads,
      BooleanSupplier stop,
      Summary summary) {
    this.job = job;
    this.policy = policy;
    this.nodes = nodes;
    this.workers = workers;
    this.threads = threads;
    this.stop = stop;
    this.summary = summary;
  }

  /**
   * Replays the range, once.
   *
   * @param opener asked for the output of the first trial when the range has proved usable
   * @throws io.backbone.internal.kafka.StoppedException if a stop came first
   */
  public void run(Supplier<Output> opener) {
    SnapshotDecoder decoder = new SnapshotDecoder(job.serdes(), policy);
    try (SortedStore spill = Spill.open(job.workDir())) {
      InputSelection selection = new InputSelection(job, spill, decoder, policy.maxClockSkew());
      selection.hint().ifPresent(summary::caveat);
      try (Output output = opener.get()) {
        if (!selection.spans().isEmpty()) {
          noteMissingHistory(selection.spans());
          List<Decider> deciders =
              summary.comparisons().stream()
                  .map(comparison -> decider(comparison.trial(), decoder, output))
                  .toList();
          LiveResults live = live(spill, selection);
          try (Lanes lanes = new Lanes(workers)) {
            selection.walk("replaying", live, new Pass(spill, deciders, live, output, lanes));
          }
        }
      } finally {
        nodes.notes().forEach(summary::caveat);
        if (selection.late() > 0) {
          summary.caveat(
              count(selection.late(), "snapshot")
                  + " arrived after a later one, so the live processor rejected or solved the"
                  + " history in another order");
        }
      }
    }
  }

  private Decider decider(Trial trial, SnapshotDecoder decoder, Output output) {
    return new Decider(
        policy.with(trial.settings()),
        decoder,
        output.encoder(),
        threads,
        stop,
        (snapshot, memory, base, control) ->
            Engine.solve(
                trial.applyTo(nodes.applyTo(snapshot)), memory, trial.applyTo(base), control),
        OutputPartitions.UNKNOWN);
  }

  private LiveResults live(SortedStore spill, InputSelection selection) {
    long[] strays = {0};
    LiveResults live =
        LiveResults.forReplay(job, spill, selection, (place, key, why) -> strays[0]++);
    if (strays[0] > 0) {
      job.progress()
          .note("left out " + count(strays[0], "faulty live record") + "; --audit says more");
    }
    return live;
  }

  private void noteMissingHistory(Collection<Span> spans) {
    String effect =
        ": networks lack the state that the live processor had, so results may differ from the"
            + " live ones even with its settings";
    if (spans.stream().anyMatch(Span::skipsHistory)) {
      summary.caveat(
          "the range starts in mid-history"
              + effect
              + "; --warm-up solves the earlier records first");
    }
    String topic = job.live().snapshots();
    if (spans.stream().anyMatch(span -> span.oldest() > 0)) {
      summary.caveat("retention has deleted the oldest records of " + topic + effect);
    }
    if (Retention.of(job.log().config(topic), Instant.now()).compacts()) {
      summary.caveat(topic + " is compacted" + effect);
    }
    summary.notes().forEach(job.progress()::note);
  }

  private final class Pass implements InputSelection.Visitor {
    private final SortedStore spill;
    private final List<Decider> deciders;
    private final LiveResults live;
    private final Output output;
    private final Lanes lanes;

    /** The networks whose stored settings have been taken from a live result. */
    private final Set<ByteBuffer> anchored = ConcurrentHashMap.newKeySet();

    Pass(SortedStore spill, List<Decider> deciders, LiveResults live, Output output, Lanes lanes) {
      this.lanes = lanes;
      this.spill = spill;
      this.deciders = deciders;
      this.live = live;
      this.output = output;
    }

    @Override
    public void inRange(InputRecord input) {
      Runnable done = job.progress().hold();
      lanes.add(
          input,
          () -> {
            List<Decision> decisions = decide(input);
            Outcome published = live.of(input.position()).whole();
            return () -> {
              output.write(input, decisions.get(0));
              summary.add(input, decisions, published);
              done.run();
            };
          });
    }

    @Override
    public void onTheWay(InputRecord input) {
      if (job.range().warmUp()) {
        Runnable done = job.progress().hold();
        lanes.add(
            input,
            () -> {
              decide(input);
              return done;
            });
      }
    }

    private List<Decision> decide(InputRecord input) {
      byte[] networkKey = Objects.requireNonNullElse(input.key(), new byte[0]);
      anchor(input, networkKey);
      List<Decision> decisions = new ArrayList<>();
      for (int trial = 0; trial < deciders.size(); trial++) {

        decisions.add(decide(deciders.get(trial), input, Spill.STATE.key(trial, networkKey)));
      }
      return decisions;
    }

    /**
     * Settings may have been stored before the range, or by input that has expired. A network's
     * first live result states them, and from there on the replay keeps them itself.
     */
    private void anchor(InputRecord input, byte[] networkKey) {
      ByteBuffer network = ByteBuffer.wrap(networkKey);
      if (!anchored.contains(network)
          && live.of(input.position()).whole() instanceof Outcome.Certified first) {
        anchored.add(network);
        String stored = first.certification().getStored();
        for (int trial = 0; stored != null && trial < deciders.size(); trial++) {
          byte[] key = Spill.STATE.key(trial, networkKey);
          spill.put(key, NetworkState.storing(spill.get(key), stored));
        }
      }
    }

    private Decision decide(Decider decider, InputRecord input, byte[] key) {
      byte[] state = spill.get(key);
      Decision decision = job.registry().until(() -> decider.decide(input, state));
      if (decision.state() != null) {
        spill.put(key, decision.state());
      }
      return decision;
    }
  }
}
