package io.backbone.internal.registry;

import org.apache.kafka.common.errors.SerializationException;

/** The registry lacks or refuses a schema that we write. The message says what to do about it. */
public final class RegistryRefusedException extends SerializationException {
  private static final long serialVersionUID = 1;

  public RegistryRefusedException(String message) {
    super(message);
  }
}
