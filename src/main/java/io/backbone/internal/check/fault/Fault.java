package io.backbone.internal.check.fault;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One kind of fault in a result.
 *
 * @param field the JSON name of the field whose stated value is wrong; null if the fault lies in
 *     the set or its proof
 */
public record Fault(@Nullable String field, String sentence) {
  /** The field of a fault against a node's role. */
  public static final String ROLE = "role";

  /** The proof may be true, but checking it would take too long or overflow. */
  public static final Fault PROOF_PAST_LIMITS =
      new Fault(null, "the proof is too large, or has too large numbers, to be checked");

  public static List<String> sentences(List<Fault> faults) {
    return faults.stream().map(Fault::sentence).toList();
  }

  @Override
  public String toString() {
    return sentence;
  }
}
