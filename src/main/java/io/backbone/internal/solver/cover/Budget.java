package io.backbone.internal.solver.cover;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * An allowance of work for one stage on one thread. A unit is about one visit to an array entry in
 * an inner loop, so the same input always stops at the same step.
 */
public final class Budget {
  private static final long POLL_EVERY = 100_000;

  private final long allowance;
  private final BooleanSupplier stop;
  private long spent;
  private long nextPoll;
  private boolean stopped;

  /** An allowance that nothing cuts short. */
  public Budget(long allowance) {
    this(allowance, () -> false);
  }

  /** An allowance that also ends when {@code stop} says so: at a time limit, or on Ctrl-C. */
  public Budget(long allowance, BooleanSupplier stop) {
    this.allowance = allowance;
    this.stop = stop;
  }

  /** A separate allowance that stops when this one is told to. */
  public Budget another(long allowance) {
    return new Budget(allowance, stop);
  }

  /** What is left of this allowance, with one more reason to stop. */
  public Budget orUntil(BooleanSupplier done) {
    return new Budget(left(), () -> done.getAsBoolean() || stop.getAsBoolean());
  }

  /** Runs a stage on so much of what is left, and pays for what it spends. */
  public void share(long work, Consumer<Budget> stage) {
    Budget part = another(Math.min(work, left()));
    stage.accept(part);
    spend(part.spent());
  }

  public void spend(long work) {
    spent += work;
  }

  public long spent() {
    return spent;
  }

  public long left() {
    return isOver() ? 0 : allowance - spent;
  }

  /** Whether it has been told to stop, whatever is left of it. */
  public boolean isStopped() {
    return stop.getAsBoolean();
  }

  public boolean isOver() {
    if (spent >= nextPoll) {
      nextPoll = spent + POLL_EVERY;
      stopped |= stop.getAsBoolean();
    }
    return stopped || spent >= allowance;
  }
}
