package io.backbone.internal.solver.branch;

/**
 * What the cuts that a tree becomes may take.
 *
 * @param parts the rows and cuts that they add up, all together; a record must hold them
 * @param cuts each has a weight on all that its cover reaches, which a checker must work out
 */
public record TreeRoom(long parts, long cuts) {}
