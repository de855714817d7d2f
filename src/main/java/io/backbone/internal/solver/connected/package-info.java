/**
 * Connected backbones.
 *
 * <p>A <i>region</i> is a component of the graph of allowed nodes. A set is <i>connected</i> when
 * the members of each region reach each other through members. Excluded nodes can split a component
 * of the network into several regions, and the set then has one part in each.
 *
 * <p>One fact carries most of the package: an allowed node can only be covered from its own region.
 * So in a valid set every allowed node is a member or next to one, and every set of nodes whose
 * loss would split a region holds a member.
 */
package io.backbone.internal.solver.connected;
