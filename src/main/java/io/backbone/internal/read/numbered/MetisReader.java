package io.backbone.internal.read.numbered;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Sample;
import io.backbone.internal.read.text.Source;
import io.backbone.internal.read.text.Words;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Reads METIS: {@code nodes links [format [weights]]}, then each node's neighbours on a line. */
public final class MetisReader {

  /** The format's three digits say whether there are node sizes, node weights and link weights. */
  private record Header(long nodes, long links, boolean sizes, long weights, boolean linkWeights) {
    static Header of(Words words) {
      long nodes = words.whole("the number of nodes");
      long links = words.whole("the number of links");
      long format = words.hasNext() ? words.whole("the format") : 0;
      long weights = words.hasNext() ? words.whole("the number of node weights") : 1;
      if (!Long.toString(format).matches("[01]{1,3}") || words.hasNext()) {
        throw InputException.malformed("expected a METIS header: nodes, links and a format code");
      }
      boolean weighted = format / 10 % 10 == 1;
      return new Header(nodes, links, format >= 100, weighted ? weights : 0, format % 10 == 1);
    }

    /** Reads what precedes the neighbours, and returns the node's first weight or -1. */
    long readWeight(Words words) {
      if (sizes) {
        words.whole("the node's size");
      }
      long first = -1;
      for (long i = 0; i < weights; i++) {
        long weight = words.whole("the node's weight");
        first = i == 0 ? weight : first;
      }
      return first;
    }

    long readNeighbour(Words words) {
      long neighbour = words.whole("a neighbour's number");
      if (linkWeights && Cells.number(words.next()) == null) {
        throw InputException.malformed("the link to " + neighbour + " has no weight");
      }
      return neighbour;
    }
  }

  private final NumberedGraph graph;
  private @Nullable Header header;
  private long headerLine;
  private long node;

  /** A fingerprint that returns to zero when each link has been listed from both ends. */
  private long imbalance;

  private MetisReader(Reading reading) {
    graph = new NumberedGraph(reading);
  }

  public static void read(Reading reading) throws IOException {
    Source source = reading.source();
    MetisReader reader = new MetisReader(reading);
    source.forEachLine(line -> reader.readLine(line, source.line()));
    source.at(reader.headerLine, () -> describe(reader.checkedHeader(), reading.notes()));
    reading.found(reader.graph.build());
  }

  private void readLine(String line, long number) {
    Words words = new Words(line);
    if (isComment(line)) {
      return;
    }
    if (header == null && words.hasNext()) {
      header = Header.of(words);
      headerLine = number;
      graph.declare(header.nodes());
    } else if (header != null && (node < header.nodes() || words.hasNext())) {
      readNode(words, header);
    }
  }

  private void readNode(Words words, Header known) {
    if (++node > known.nodes()) {
      throw InputException.malformed(
          "the METIS header has %d nodes, but more lines follow (an empty line is a node too)"
              .formatted(known.nodes()));
    }
    long weight = known.readWeight(words);
    if (weight >= 0) {
      graph.cost(node, (double) weight);
    }
    while (words.hasNext()) {
      long other = known.readNeighbour(words);
      graph.link(node, other);
      imbalance += fingerprint(node, other) - fingerprint(other, node);
    }
  }

  private static long fingerprint(long from, long to) {
    return new SplittableRandom(from << 32 | to).nextLong();
  }

  /** Editors drop the empty lines of isolated nodes at the end, so only the links must add up. */
  private Header checkedHeader() {
    if (header == null) {
      throw InputException.malformed("there is no METIS header");
    } else if (graph.linksListed() != 2 * header.links()) {
      throw NumberedGraph.cutShort(
          2 * header.links(), graph.linksListed(), "neighbours, two for each METIS link,");
    } else if (imbalance != 0) {
      throw InputException.malformed(
          "some nodes are not listed by their neighbours; in METIS every line is a node,"
              + " an empty one too");
    }
    return header;
  }

  private static void describe(Header header, Notes notes) {
    if (header.weights() > 1) {
      notes.say("only each node's first weight counts");
    }
    if (header.linkWeights()) {
      notes.say("link weights are ignored");
    }
  }

  private static boolean isComment(String line) {
    return new Words(line).initial() == '%';
  }

  /** METIS has no mark of its own, so the numbers must fit it. The name settles a close case. */
  public static boolean fits(Sample sample, String name, Notes notes) {
    List<String> lines =
        sample.lines().stream()
            .filter(line -> !isComment(line))
            .dropWhile(String::isBlank)
            .toList();
    Header header;
    try {
      header = Header.of(new Words(lines.isEmpty() ? "" : lines.get(0)));
    } catch (InputException notMetis) {
      return false;
    }
    List<String> rows = lines.subList(1, lines.size());
    long widths =
        lines.stream()
            .map(line -> new Words(line).remaining())
            .filter(n -> n > 0)
            .distinct()
            .count();
    boolean named = name.matches("(?is).*\\.(graph|metis)(\\.(gz|xz|bz2))?");
    if (!isSound(header, rows, sample.complete())) {
      // A broken METIS file should get METIS's messages, and a broken edge list its own.
      return named || (widths > 3 && header.nodes() > 0);
    } else if (widths == 1
        && name.matches("(?is).*\\.(edges|edgelist|el|csv|tsv)(\\.(gz|xz|bz2))?")) {
      return false;
    } else if (widths == 1 && !named) {
      notes.say("read as METIS, which it fits; for an edge list, give --input-format edge-list");
    }
    return true;
  }

  /** Every link within the rows is listed from both ends, and the counts agree. */
  private static boolean isSound(Header header, List<String> rows, boolean complete) {
    Set<List<Long>> unanswered = new HashSet<>();
    long listed = 0;
    try {
      for (long node = 1; node <= rows.size(); node++) {
        Words words = new Words(rows.get((int) node - 1));
        if (words.hasNext()) {
          header.readWeight(words);
        }
        for (; words.hasNext(); listed++) {
          long other = header.readNeighbour(words);
          if (other < 1 || other == node || Math.max(node, other) > header.nodes()) {
            return false;
          }
          if (other <= rows.size() && !unanswered.remove(List.of(other, node))) {
            unanswered.add(List.of(node, other));
          }
        }
      }
    } catch (InputException notMetis) {
      return false;
    }
    boolean countsAgree =
        complete
            ? listed == 2 * header.links() && (listed > 0 || rows.size() >= header.nodes())
            : listed <= 2 * header.links();
    return unanswered.isEmpty() && countsAgree && header.nodes() > 0;
  }
}
