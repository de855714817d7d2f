package io.backbone.internal.cli.option;

/** A group of options that count only when typed: in a variable or a file they are another's. */
public interface TypedOnly {}
