package io.backbone.internal.graph;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Collects nodes and links in any order and checks their values, for every kind of input.
 *
 * <p>Self-loops, repeated links and undeclared ends are ordinary. Faults are {@link
 * InputException}s that name the node or link; callers add the file and line.
 */
public final class NetworkBuilder {
  /** What was said of one node, kept only for nodes of which something was. */
  private static final class Details {
    double cost = Double.NaN;
    @Nullable Role role;
    boolean markedGateway;
    @Nullable String name;
    double x = Double.NaN;
    double y = Double.NaN;
  }

  private final Limits limits;
  private final IdTable ids = new IdTable();
  private final LinkList links = new LinkList();
  private @Nullable Details[] details = new Details[0];
  private boolean built;

  public NetworkBuilder(Limits limits) {
    this.limits = limits;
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

  public void cost(int node, double cost) {
    if (!(cost >= 0 && cost <= Network.MAX_COST)) {
      throw impossible(node, "the cost " + cost + "; a cost is a number from 0 to 1e9");
    }
    Details known = detailsOf(node);
    if (!Double.isNaN(known.cost) && known.cost != cost) {
      throw impossible(node, "two costs, " + known.cost + " and " + cost);
    }
    known.cost = Math.abs(cost); // -0.0 must digest like 0.0
  }

  public void role(int node, Role role) {
    Details known = detailsOf(node);
    if (known.role != null && known.role != role) {
      throw impossible(node, "two roles, " + known.role.label() + " and " + role.label());
    }
    known.role = role;
  }

  /** The format calls this node a gateway. That counts only when nodes are served from gateways. */
  public void markGateway(int node) {
    detailsOf(node).markedGateway = true;
  }

  public void name(int node, String name) {
    requireShort("node name", name);
    detailsOf(node).name = name;
  }

  public void position(int node, double x, double y) {
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw impossible(node, "the position (" + x + ", " + y + "), which is not finite");
    }
    Details known = detailsOf(node);
    known.x = x;
    known.y = y;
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
    add(source, target, quality);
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
  public Network build() {
    if (built) {
      throw new IllegalStateException("this network was already built");
    }
    built = true;
    String[] sorted = ids.toArray();
    Arrays.sort(sorted, Network.ID_ORDER);
    int[] newIndex = new int[sorted.length];
    for (int v = 0; v < sorted.length; v++) {
      newIndex[node(sorted[v])] = v;
    }
    links.renumber(newIndex);
    return links.toNetwork(columns(sorted, newIndex));
  }

  private Network.Nodes columns(String[] sorted, int[] newIndex) {
    if (details.length == 0) {
      return new Network.Nodes(sorted, null, null, null, null, null, null);
    }
    int count = sorted.length;
    double[] costs = new double[count];
    Role[] roles = new Role[count];
    @Nullable String[] names = new String[count];
    double[] xs = new double[count];
    double[] ys = new double[count];
    BitSet marks = new BitSet();
    Details none = new Details();
    for (int handle = 0; handle < count; handle++) {
      Details given = handle < details.length ? details[handle] : null;
      Details known = given == null ? none : given;
      int v = newIndex[handle];
      costs[v] = Double.isNaN(known.cost) ? 1 : known.cost;
      roles[v] = known.role == null ? Role.CANDIDATE : known.role;
      marks.set(v, known.markedGateway);
      names[v] = known.name;
      xs[v] = known.x;
      ys[v] = known.y;
    }
    return new Network.Nodes(sorted, costs, roles, names, xs, ys, marks);
  }

  private void add(int source, int target, double quality) {
    if (links.size() == limits.maxLinks()) {
      throw limits.tooManyLinks();
    }
    links.add(source, target, quality);
  }

  private Details detailsOf(int node) {
    if (node >= details.length) {
      details = Arrays.copyOf(details, 2 * node + 16);
    }
    Details known = details[node];
    if (known == null) {
      known = new Details();
      details[node] = known;
    }
    return known;
  }

  private void requireShort(String what, String text) {
    if (text.length() > limits.maxIdLength()) {
      throw InputException.overLimit(
          "the %s %s is longer than %d characters (max-id-length)"
              .formatted(what, quote(text), limits.maxIdLength()));
    }
  }

  private InputException impossible(int node, String what) {
    return InputException.impossible("node " + quote(ids.id(node)) + " has " + what);
  }
}
