package io.backbone.internal.explain;

import java.util.List;

/**
 * What hangs on one member. Lists are in ID order.
 *
 * @param strands the other nodes that lose service if it fails
 * @param needed false if the set keeps its rules without it
 * @param replacements the nodes that could take its place alone; none if it is not needed
 */
public record MemberExplanation(List<String> strands, boolean needed, List<String> replacements) {}
