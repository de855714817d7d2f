/** Adds up priced rows, exactly. A witness, a proof and a bound on coverage are all such sums. */
package io.backbone.internal.check.bound;
