package io.backbone.internal.registry;

import org.apache.kafka.common.errors.SerializationException;

/**
 * The registry gave no usable answer: it is down, slow, overloaded or refuses the credentials. This
 * says nothing about the record, so the caller should wait and try again.
 */
public final class RegistryUnavailableException extends SerializationException {
  private static final long serialVersionUID = 1;

  public RegistryUnavailableException(String message) {
    super(message);
  }
}
