package io.backbone;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot of a network: nodes with costs, roles and capacities, and undirected links with
 * qualities.
 */
public final class Network {
  final NetworkGraph inner;

  private Network(NetworkGraph inner) {
    this.inner = inner;
  }

  /** Starts an empty network. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of nodes, declared or not. */
  public int nodeCount() {
    return inner.nodeCount();
  }

  /** The number of distinct links of any quality above 0, self-loops aside. */
  public int linkCount() {
    return inner.linkCount();
  }

  @Override
  public String toString() {
    return "Network(" + nodeCount() + " nodes, " + linkCount() + " links)";
  }

  /**
   * Collects nodes and links in any order, for one network. Naming a node anywhere declares it.
   * Self-loops are dropped, and a link given twice keeps its best quality.
   */
  public static final class Builder {
    private @Nullable NetworkBuilder collected = new NetworkBuilder(Limits.LOCAL);

    private Builder() {}

    /** Declares a node, which is needed only if it has no links. */
    public Builder node(String id) {
      handle(id);
      return this;
    }

    /** Sets what choosing the node costs: from 0 to 1e9, and 1 if never set. */
    public Builder cost(String id, double cost) {
      return set(Attribute.COST, id, cost);
    }

    /** Sets whether the node may or must be chosen. */
    public Builder role(String id, Role role) {
      return set(Attribute.ROLE, id, role.name());
    }

    /**
     * Sets how many nodes that are not members it may serve: at least 0. It holds with or without
     * {@link Options#withCapacity}, and wins over that.
     */
    public Builder capacity(String id, int capacity) {
      return set(Attribute.CAPACITY, id, capacity);
    }

    /**
     * Says that the node is deployed as a member. {@link Backbone#solve} then changes as few
     * memberships as the slack allows, and {@link Backbone#add} none.
     */
    public Builder currentMember(String id) {
      return set(Attribute.CURRENT_MEMBER, id, true);
    }

    /**
     * Sets the node's charge, from 0 to 1, for {@link Options#withSpareBatteries}. A node with none
     * is on mains.
     */
    public Builder battery(String id, double charge) {
      if (!(charge >= 0 && charge <= 1)) {
        throw new IllegalArgumentException(
            "node %s has the battery %s; a battery is a charge from 0 to 1"
                .formatted(UserText.quote(id), charge));
      }
      return set(Attribute.BATTERY, id, charge);
    }

    /** Adds a link of unknown quality, which always counts. */
    public Builder link(String source, String target) {
      open().link(handle(source), handle(target));
      return this;
    }

    /**
     * Adds a link with a quality from 0 to 1. One of quality 0 is no link, and only declares its
     * ends.
     */
    public Builder link(String source, String target, double quality) {
      open().link(handle(source), handle(target), quality);
      return this;
    }

    /** Returns the network. The builder cannot be used afterwards. */
    public Network build() {
      Network network = new Network(open().build());
      collected = null;
      return network;
    }

    private Builder set(Attribute<?> attribute, String id, Object value) {
      open().set(attribute, handle(id), value);
      return this;
    }

    private int handle(String id) {
      return open().node(requireNonNull(id, "a node's ID is null"));
    }

    private NetworkBuilder open() {
      if (collected == null) {
        throw new IllegalStateException("this network was already built; start a new builder");
      }
      return collected;
    }
  }
}
