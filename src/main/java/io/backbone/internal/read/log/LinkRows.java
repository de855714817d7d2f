package io.backbone.internal.read.log;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Rows that are each a link, sorted into their networks. With times, they are a log. */
public final class LinkRows {
  private static final int MOST_NETWORKS = 20_000;

  private final Reading reading;
  private final boolean timed;
  private final Set<Field> ignored;
  private final Map<String, NetworkDraft> drafts = new LinkedHashMap<>();
  private final Map<String, LinkLog> logs = new LinkedHashMap<>();

  private int rows;

  public LinkRows(Reading reading, boolean timed) {
    this.reading = reading;
    this.timed = timed;
    this.ignored = reading.options().amendments().ignoredFields();
  }

  public void add(FieldValues link, long line) {
    link.ignore(ignored);
    Limits limits = reading.options().limits();
    if (rows++ == limits.maxLinks()) {
      throw limits.tooManyLinks();
    } else if (drafts.size() + logs.size() > MOST_NETWORKS) {
      throw InputException.overLimit("the rows name more than " + MOST_NETWORKS + " networks");
    } else if (Objects.requireNonNullElse(link.number(Field.HOPS), 0.0) > 1
        && !reading.options().asListed()) {
      throw InputException.impossible(
          "the row's ends are several hops apart, so it is a route and no link; write a row for each hop, or give --ignore hops if the count means something else");
    }
    String id = Objects.requireNonNullElse(link.text(Field.NETWORK), reading.networkId());
    if (timed) {
      logs.computeIfAbsent(id, unused -> new LinkLog(id, reading)).add(link, line);
    } else {
      drafts
          .computeIfAbsent(
              id, unused -> NetworkDraft.ofMeasurements(reading.options(), reading.notes()))
          .link(link);
    }
  }

  public boolean isEmpty() {
    return drafts.isEmpty() && logs.isEmpty();
  }

  public void publish() {
    if (!timed && reading.options().window() != null) {
      reading.notes().say("no column holds times, so --window does not apply");
    }
    drafts.forEach(
        (id, draft) -> reading.found(new Snapshot(id, null, reading.build(draft), Overrides.NONE)));
    logs.values().forEach(LinkLog::publish);
  }
}
