package io.backbone.internal.source;

/** A running source. It gives documents to an {@link Intake} until it is closed, whatever fails. */
interface Inlet extends AutoCloseable {
  /** Reads its state. All sources are opened before any starts. */
  default void open(Intake intake) {}

  /** Returns at once. */
  void start(Intake intake);

  @Override
  void close();
}
