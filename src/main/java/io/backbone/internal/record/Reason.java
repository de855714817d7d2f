package io.backbone.internal.record;

import org.jspecify.annotations.Nullable;

/** Why a record was rejected. The codes are published, so they never change. */
public enum Reason {
  NO_KEY("no-key"),
  BAD_KEY("bad-key"),
  KEY_MISMATCH("key-mismatch"),
  EMPTY("empty"),
  TRUNCATED("truncated"),
  TRAILING_BYTES("trailing-bytes"),
  UNKNOWN_MAGIC_BYTE("unknown-magic-byte"),
  UNKNOWN_SCHEMA("unknown-schema"),
  INCOMPATIBLE_SCHEMA("incompatible-schema"),
  UNSAFE_SCHEMA("unsafe-schema"),
  MALFORMED_AVRO("malformed-avro"),
  MALFORMED_JSON("malformed-json"),
  LINK_WITHOUT_END("link-without-end"),
  IMPOSSIBLE_VALUE("impossible-value"),
  OVER_LIMIT("over-limit"),
  STALE("stale"),
  FUTURE("future"),
  SUSPECT("suspect"),
  DEFERRED("deferred"),
  EXPIRED("expired"),
  RESULT_TOO_LARGE("result-too-large"),
  UNREADABLE_STATE("unreadable-state"),
  OUT_OF_MEMORY("out-of-memory"),
  SOLVER_FAILED("solver-failed");

  private final String code;

  Reason(String code) {
    this.code = code;
  }

  /** Whether other settings may let a snapshot be solved, if it could be read. */
  public static boolean isMendable(@Nullable String code) {
    return IMPOSSIBLE_VALUE.code.equals(code) || RESULT_TOO_LARGE.code.equals(code);
  }

  /** The name in headers, metrics and logs. */
  public String code() {
    return code;
  }
}
