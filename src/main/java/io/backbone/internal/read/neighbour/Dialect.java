package io.backbone.internal.read.neighbour;

/** How one tool writes a node's report in JSON. */
interface Dialect {
  /** Adds what the entry reports. False if the entry is not in this dialect. */
  boolean read(ReportObject entry, Survey survey);
}
