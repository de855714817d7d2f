/** The rule that a member serves only so many nodes. */
package io.backbone.internal.solver.rules.capacity;
