package io.backbone.internal.graph;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Collects nodes and links in any order and checks their values, for every kind of input.
 *
 * <p>Self-loops, repeated links and undeclared ends are ordinary. A link of quality 0 is no link,
 * though its ends are nodes. Faults are {@link InputException}s that name the node or link; callers
 * add the file and line.
 */
public final class NetworkBuilder {
  private final Limits limits;
  private final FormatVersion version;
  private final IdTable ids = new IdTable();
  private final LinkList links = new LinkList();
  private final AttributeColumns columns = new AttributeColumns();
  private final Batteries batteries = new Batteries();
  private final Map<String, Long> omitted = new HashMap<>();
  private int linksListed;
  private boolean built;

  public NetworkBuilder(Limits limits) {
    this(limits, FormatVersion.CURRENT);
  }

  /** Builds the network that a result of this version is about. */
  public NetworkBuilder(Limits limits, FormatVersion version) {
    this.limits = limits;
    this.version = version;
  }

  /** Declares a node, or finds it again. The handle is good for this builder only. */
  public int node(String id) {
    int known = ids.find(id);
    return known >= 0 ? known : declare(id);
  }

  private int declare(String id) {
    if (id.isEmpty()) {
      throw InputException.impossible("a node has an empty ID");
    }
    requireShort("node ID", id);
    if (ids.size() == limits.maxNodes()) {
      throw limits.tooManyNodes();
    }
    return ids.add(id);
  }

  public String id(int node) {
    return ids.id(node);
  }

  /** Handles count from 0, in the order in which nodes were declared. */
  public int nodeCount() {
    return ids.size();
  }

  public boolean has(String id) {
    return ids.find(id) >= 0;
  }

  /** Sets an attribute to a value that {@link Attribute#checked} takes, or a battery to any. */
  public <T> void set(Attribute<T> attribute, int node, Object value) {
    if (!attribute.existsIn(version)) {
      return;
    } else if (attribute.equals(Attribute.BATTERY)) {
      batteries.put(columns, node, value);
      return;
    }
    T checked = attribute.checked(value, ids.id(node));
    if (checked instanceof String text) {
      requireShort("node " + attribute.key(), text);
    }
    T earlier = attribute.shapesSet() ? columns.get(attribute, node) : null;
    if (earlier != null && !earlier.equals(checked)) {
      throw attribute.conflict(ids.id(node), earlier, checked);
    }
    // A mark is set by any entry of the node, and taken back by none.
    if (!Boolean.FALSE.equals(checked)) {
      columns.set(attribute, node, checked);
    }
  }

  /** Asks a source for each attribute of a node. Null says nothing, nor does a lone coordinate. */
  public void describe(int node, Function<Attribute<?>, @Nullable Object> source) {
    for (Attribute<?> attribute : Attribute.all()) {
      Object value = source.apply(attribute);
      Attribute<?> partner = attribute.partner();
      if (value != null && (partner == null || source.apply(partner) != null)) {
        set(attribute, node, value);
      }
    }
  }

  public void cost(int node, double cost) {
    set(Attribute.COST, node, cost);
  }

  public void role(int node, NodeRole role) {
    set(Attribute.ROLE, node, role);
  }

  public void markGateway(int node) {
    set(Attribute.MARKED_GATEWAY, node, true);
  }

  public void name(int node, String name) {
    set(Attribute.NAME, node, name);
  }

  public void position(int node, double x, double y) {
    set(Attribute.X, node, x);
    set(Attribute.Y, node, y);
  }

  /** Counts a link that was listed and is left out, for the network's {@link Provenance}. */
  public void omitLink(String cause) {
    countLink();
    omitted.merge(cause, 1L, Long::sum);
  }

  /** Adds a link of unknown quality. */
  public void link(int source, int target) {
    add(source, target, Double.NaN);
  }

  public void link(int source, int target, double quality) {
    if (!(quality >= 0 && quality <= 1)) {
      throw InputException.impossible(
          "the link from %s to %s has the quality %s; a quality is a number from 0 to 1"
              .formatted(quote(ids.id(source)), quote(ids.id(target)), quality));
    }
    if (quality > 0 || source == target || version.countsLinksAsListed()) {
      add(source, target, quality);
    } else {
      omitLink(Provenance.DEAD_LINKS);
    }
  }

  /** Adds a link whose quality is NaN when unknown. */
  public void linkOfAnyQuality(int source, int target, double quality) {
    if (Double.isNaN(quality)) {
      link(source, target);
    } else {
      link(source, target, quality);
    }
  }

  /** Ends the builder's use. */
  public NetworkGraph build() {
    if (built) {
      throw new IllegalStateException("this network was already built");
    }
    built = true;
    batteries.toShares(columns);
    String[] sorted = ids.toArray();
    Arrays.sort(sorted, NetworkGraph.ID_ORDER);
    int[] newIndex = new int[sorted.length];
    boolean moved = false;
    for (int v = 0; v < sorted.length; v++) {
      int handle = ids.id(v).equals(sorted[v]) ? v : node(sorted[v]);
      newIndex[handle] = v;
      moved |= handle != v;
    }
    if (moved) {
      links.renumber(newIndex);
    }
    return links.toNetwork(
        new NetworkGraph.Nodes(sorted, columns.renumbered(newIndex)),
        new Provenance(omitted, List.of()));
  }

  private void add(int source, int target, double quality) {
    countLink();
    links.add(source, target, quality);
  }

  private void countLink() {
    if (linksListed++ == limits.maxLinks()) {
      throw limits.tooManyLinks();
    }
  }

  private void requireShort(String what, String text) {
    if (text.length() > limits.maxIdLength()) {
      throw InputException.overLimit(
          "the %s %s is longer than %d characters (max-id-length)"
              .formatted(what, quote(text), limits.maxIdLength()));
    }
  }
}
