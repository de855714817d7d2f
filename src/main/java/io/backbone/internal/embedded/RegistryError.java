package io.backbone.internal.embedded;

import io.javalin.http.HttpStatus;

/** A refusal with the error code that Confluent's registry gives for it. */
final class RegistryError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int code;

  /** The code is an HTTP status, or one with two more digits. */
  RegistryError(int code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static RegistryError ofStatus(int status) {
    return new RegistryError(status, "HTTP " + HttpStatus.forStatus(status));
  }

  static RegistryError noSuchSubject(String subject) {
    return new RegistryError(40401, "Subject '" + subject + "' not found.");
  }

  static RegistryError noSuchVersion(String version) {
    return new RegistryError(40402, "Version " + version + " not found.");
  }

  static RegistryError noSuchSchema() {
    return new RegistryError(40403, "Schema not found");
  }

  static RegistryError invalidSchema(String reason) {
    return new RegistryError(42201, "Invalid schema: " + reason);
  }

  int code() {
    return code;
  }

  int status() {
    return code < 1000 ? code : code / 100;
  }
}
