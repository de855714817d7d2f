package io.backbone.internal.check.fault;

import io.backbone.internal.message.UserText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one check found: a sentence for each kind of fault, however many nodes have it. */
public final class Faults {
  private static final int MOST_NAMED = 5;

  /** The first few places at which one kind of fault was found. */
  private static final class Places {
    final List<String> named = new ArrayList<>();
    int unnamed;
  }

  private final Map<Fault, Places> byKind;
  private final @Nullable String field;

  public Faults() {
    this(new LinkedHashMap<>(), null);
  }

  private Faults(Map<Fault, Places> byKind, @Nullable String field) {
    this.byKind = byKind;
    this.field = field;
  }

  /** The same faults, where those that are added lie in this field. */
  public Faults in(String name) {
    return new Faults(byKind, name);
  }

  public void add(String fault) {
    byKind.putIfAbsent(new Fault(field, fault), new Places());
  }

  /** Records a fault at a node, or at the link between two. */
  public void add(String fault, String... nodeIds) {
    Places places = byKind.computeIfAbsent(new Fault(field, fault), kind -> new Places());
    if (places.named.size() == MOST_NAMED) {
      places.unnamed++;
    } else {
      places.named.add(
          String.join(" to ", List.of(nodeIds).stream().map(UserText::quote).toList()));
    }
  }

  public void expect(String name, @Nullable Object stated, @Nullable Object actual) {
    if (!Objects.equals(stated, actual)) {
      in(name).add(name + " is stated as " + stated + " but is " + actual);
    }
  }

  public List<Fault> list() {
    List<Fault> list = new ArrayList<>();
    byKind.forEach(
        (kind, places) ->
            list.add(
                new Fault(
                    kind.field(),
                    kind.sentence()
                        + (places.named.isEmpty() ? "" : ": " + String.join(", ", places.named))
                        + (places.unnamed == 0 ? "" : " and " + places.unnamed + " more"))));
    return list;
  }
}
