package io.backbone.internal.read.numbered;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Amender;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Words;

/** A graph whose nodes are numbered from 1, as in PACE, DIMACS, METIS and Matrix Market files. */
final class NumberedGraph {
  private final ReadOptions options;
  private final Notes notes;
  private final boolean costsIgnored;
  private final Limits limits;
  private final NetworkBuilder builder;
  private int declared = -1;
  private long linksListed;

  NumberedGraph(Reading reading) {
    this.options = reading.options();
    this.notes = reading.notes();
    this.costsIgnored =
        options.amendments().ignores("cost") || options.amendments().ignores("weight");
    this.limits = options.limits();
    this.builder = options.builder();
  }

  /**
   * Makes the nodes 1 to {@code count}. It comes first; without it, the nodes are those that links
   * name.
   */
  void declare(long count) {
    if (count > limits.maxNodes()) {
      throw InputException.overLimit(
          "%d nodes are more than %d (max-nodes)".formatted(count, limits.maxNodes()));
    }
    declared = (int) count;
    for (int number = 1; number <= declared; number++) {
      builder.node(Integer.toString(number));
    }
  }

  boolean isDeclared() {
    return declared >= 0;
  }

  long linksListed() {
    return linksListed;
  }

  /** Reads a link from the next two words. */
  void link(Words words) {
    long source = words.whole("a node's number");
    if (!words.hasNext()) {
      throw new InputException(
          InputException.Kind.LINK_WITHOUT_END, "the link from " + source + " has no target");
    }
    link(source, words.whole("a node's number"));
  }

  void link(long source, long target) {
    builder.link(node(source), node(target));
    linksListed++;
  }

  void cost(long node, double cost) {
    if (!costsIgnored) {
      builder.cost(node(node), cost);
      notes.say("node weights are read as costs");
    }
  }

  NetworkGraph build() {
    return Amender.amend(builder.build(), options, notes);
  }

  /** The builder's handle, which also checks the number. */
  int node(long number) {
    if (declared < 0) {
      return builder.node(Long.toString(number));
    }
    if (number < 1 || number > declared) {
      throw InputException.impossible(
          "there is no node %d: the header numbers them from 1 to %d".formatted(number, declared));
    }
    return (int) number - 1;
  }

  static InputException cutShort(long promised, long found, String things) {
    return InputException.malformed(
        "the header promises %d %s but the file has %d; if it is not cut short, correct the header"
            .formatted(promised, things, found));
  }
}
