/** The one local search under rules, and the greedy steps before and after it. */
package io.backbone.internal.solver.rules.search;
