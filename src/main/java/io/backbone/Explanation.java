package io.backbone;

import io.backbone.internal.explain.MemberExplanation;
import java.util.List;

/** What hangs on one member, under the options that its result was solved with. */
public final class Explanation {
  private final MemberExplanation inner;

  Explanation(MemberExplanation inner) {
    this.inner = inner;
  }

  /** The other nodes that lose service if the member fails. */
  public List<String> strands() {
    return inner.strands();
  }

  /** False if the set keeps its rules without the member. */
  public boolean needed() {
    return inner.needed();
  }

  /** The nodes that could take its place alone; none if it is not {@link #needed}. */
  public List<String> replacements() {
    return inner.replacements();
  }

  @Override
  public String toString() {
    return "Explanation(strands "
        + strands()
        + ", needed "
        + needed()
        + ", replacements "
        + replacements()
        + ")";
  }
}
