package io.backbone.internal.registry;

import org.apache.kafka.common.errors.SerializationException;

/** The record itself is at fault: reading it again would fail in the same way. */
public final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1;

  /** What is wrong with the record. */
  public enum Fault {
    EMPTY,
    UNKNOWN_MAGIC_BYTE,
    TRUNCATED,
    TRAILING_BYTES,
    /** The bytes are no value of the writer's schema. */
    MALFORMED,
    /** The registry answered that it has no such schema. */
    UNKNOWN_SCHEMA,
    /** The writer's schema is not Avro, or cannot be read as the expected type. */
    INCOMPATIBLE_SCHEMA,
    /** Reading with the writer's schema could exhaust time, heap or stack. */
    HOSTILE_SCHEMA,
    OVER_LIMIT
  }

  private final Fault fault;

  public BadRecordException(Fault fault, String message) {
    super(message);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
