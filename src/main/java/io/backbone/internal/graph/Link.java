package io.backbone.internal.graph;

/** An undirected link, by the IDs of its ends. */
public record Link(String source, String target) {}
