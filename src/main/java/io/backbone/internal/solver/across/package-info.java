/** One set for a whole history: a cover of the rows that it implies, and a search of its own. */
package io.backbone.internal.solver.across;
