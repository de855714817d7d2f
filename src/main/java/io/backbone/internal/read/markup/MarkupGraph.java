package io.backbone.internal.read.markup;

import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.draft.Times;

/** What GraphML and GML have in common: a graph's own attributes, and how it gets its name. */
final class MarkupGraph {
  private MarkupGraph() {}

  /** The graph at this position, from 1, in its file. Unnamed later ones are {@code file/2}. */
  static Snapshot snapshot(NetworkDraft draft, FieldValues graph, int position, Reading reading) {
    graph.ignore(reading.options().amendments().ignoredFields());
    String id = graph.text(Field.NETWORK);
    String time = graph.isOwnName(Field.TIME) ? graph.text(Field.TIME) : null;
    return new Snapshot(
        id != null ? id : reading.networkId() + (position == 1 ? "" : "/" + position),
        time == null ? null : new Times(reading.options(), reading.notes()).parse(time),
        draft.build(null),
        Overrides.NONE);
  }
}
