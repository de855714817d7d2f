/** Says which member serves each node: over good links, within the rules, and steadily. */
package io.backbone.internal.solver.assign;
