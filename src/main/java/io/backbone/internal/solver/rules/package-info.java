/**
 * Backbones under rules. {@link io.backbone.internal.solver.rules.Rules} turns settings into a list
 * of rules, and the rest of this package hands out the work to the one search and the one bound.
 */
package io.backbone.internal.solver.rules;
