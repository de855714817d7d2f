package io.backbone.internal.cli;

/** The exit statuses that scripts rely on. */
final class ExitStatus {
  static final int DONE = 0;

  /** The program failed, or a check found a fault. */
  static final int FAILED = 1;

  /** Bad usage or bad input. */
  static final int BAD_INPUT = 2;

  /** A result was not proved within a factor of 2 under {@code --consistency}. */
  static final int NOT_CERTIFIED = 3;

  private ExitStatus() {}
}
