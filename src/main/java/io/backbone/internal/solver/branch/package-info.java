/** Proofs that branch: growing a tree of priced rows, and writing it as cuts. */
package io.backbone.internal.solver.branch;
