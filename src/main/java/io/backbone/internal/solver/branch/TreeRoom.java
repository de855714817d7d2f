package io.backbone.internal.solver.branch;

/**
 * What the cuts that a tree becomes may take.
 *
 * @param parts the rows and cuts that they add up, all together; a record must hold them
 * @param weights that they put on candidates, all together; a checker must work them out
 */
public record TreeRoom(long parts, long weights) {}
