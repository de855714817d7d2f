/**
 * The one relaxation under rules, and the one branching on it. Its rows come from the rules, and
 * the tree that linked members form plugs in beside them.
 */
package io.backbone.internal.solver.rules.bound;
