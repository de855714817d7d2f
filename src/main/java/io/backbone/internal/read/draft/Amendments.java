package io.backbone.internal.read.draft;

import io.backbone.internal.message.InputException;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the operator knows better than the file.
 *
 * @param networkId the network's ID, whatever the file says
 * @param ignored the names of fields and columns that are not to be interpreted
 * @param range nodes at most this far apart are linked, in place of the file's links
 * @param batteriesCount so a battery that is no charge is refused
 */
public record Amendments(
    @Nullable String networkId,
    Set<String> ignored,
    LinkRules links,
    @Nullable Double range,
    NodeOverlay nodes,
    boolean batteriesCount) {
  public static final Amendments NONE =
      new Amendments(null, Set.of(), LinkRules.NONE, null, NodeOverlay.NONE, false);

  public Amendments {
    if (networkId != null && networkId.isEmpty()) {
      throw InputException.impossible("--as must not be empty");
    }
    if (range != null && !(range > 0 && Double.isFinite(range))) {
      throw InputException.impossible("--range must be a distance above 0");
    }
    ignored = ignored.stream().map(Field::fold).collect(Collectors.toUnmodifiableSet());
  }

  /** Whether a key or header is to be ignored, under this or another name of its field. */
  public boolean ignores(String name) {
    if (ignored.isEmpty()) {
      return false;
    }
    Field.Name known = Field.named(name);
    return ignored.contains(Field.fold(name))
        || (known != null && ignoredFields().contains(known.field()));
  }

  /** IDs and ends are never among them: one of two columns named so can still be ignored. */
  public Set<Field> ignoredFields() {
    Set<Field> fields = new HashSet<>();
    for (String name : ignored) {
      Field.Name known = Field.named(name);
      if (known != null && !known.field().isId()) {
        fields.add(known.field());
      }
    }
    return fields;
  }

  Amendments with(@Nullable String id, LinkRules rules) {
    return new Amendments(id, ignored, rules, range, nodes, batteriesCount);
  }
}
