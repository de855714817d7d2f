package io.backbone.internal.read.numbered;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import io.backbone.internal.read.text.Words;
import java.io.IOException;
import java.util.Locale;

/**
 * Reads DIMACS and its kin. After {@code p KIND nodes links}, a link is {@code e 1 2}, or {@code 1
 * 2} in PACE, or {@code p 1 2} in the files that the Furones paper read. Some of those have {@code
 * n e} for {@code p KIND}.
 */
public final class DimacsReader {
  private final NumberedGraph graph;
  private final Notes notes;
  private long promised;
  private long headerLine;
  private boolean pace;
  private boolean geometric;

  private DimacsReader(Reading reading) {
    graph = new NumberedGraph(reading);
    notes = reading.notes();
  }

  public static void read(Reading reading) throws IOException {
    reading.found(new DimacsReader(reading).read(reading.source()));
  }

  private NetworkGraph read(Source source) throws IOException {
    int[] ends = new int[1024];
    for (String line; (line = source.readLine()) != null; ) {
      try {
        readLine(new Words(line), source.line());
      } catch (InputException e) {
        throw source.at(source.line(), e);
      }
      readPlainLinks(source, ends);
    }
    long listed = graph.linksListed();
    NetworkGraph network = graph.build();
    if (!graph.isDeclared()) {
      if (listed == 0) {
        throw source.at(1, InputException.malformed("there is no header such as \"p ds 3 2\""));
      }
      notes.say("there is no header, so the nodes are those that the links name");
    } else if (listed < promised && (pace || 2 * listed != promised)) {
      throw source.at(headerLine, NumberedGraph.cutShort(promised, listed, "links"));
    } else if (listed != promised && network.linkCount() != promised) {
      notes.say("the header promises %d links; all %d listed are read".formatted(promised, listed));
    }
    return network;
  }

  private void readPlainLinks(Source source, int[] ends) {
    int count = source.readNumberPairs(ends);
    for (int i = 0; i < count; i++) {
      try {
        graph.link(ends[2 * i], ends[2 * i + 1]);
      } catch (InputException e) {
        throw source.at(source.line() - count + i + 1, e);
      }
    }
  }

  private void readLine(Words words, long line) {
    if (words.atNumber()) {
      readLink(words);
      return;
    }
    if (isComment(words)) {
      return;
    }
    String kind = words.next();
    switch (kind.toLowerCase(Locale.ROOT)) {
      case "e", "a" -> readLink(words);
      case "p" -> {
        if (words.atNumber()) {
          readLink(words);
        } else {
          readHeader(words, line);
        }
      }
      case "n" -> {
        if (words.atNumber()) {
          readWeight(words);
        } else {
          readHeader(words, line);
        }
      }
      case "d", "f", "v", "x" -> {
        // After a "d" line, which gives the dimensions, a "v" line holds coordinates.
        geometric |= kind.equalsIgnoreCase("d");
        if (kind.equalsIgnoreCase("v") && !geometric && words.remaining() == 2) {
          readWeight(words);
        } else {
          notes.count("lines of geometry or colouring data left out");
        }
      }
      default ->
          throw InputException.malformed(
              "expected a link, a comment or the header, but found " + quote(kind));
    }
  }

  /** Whether the line is a comment or blank. */
  public static boolean isComment(Words words) {
    return " cC#%".indexOf(words.initial()) >= 0;
  }

  private void readHeader(Words words, long line) {
    if (graph.isDeclared() || graph.linksListed() > 0) {
      throw InputException.malformed("a file holds one graph, with its header before its links");
    }
    String problem = words.next().toLowerCase(Locale.ROOT);
    if (problem.equals("hs") || problem.equals("cnf") || problem.equals("wcnf")) {
      throw InputException.malformed("\"p " + problem + "\" starts a list of sets, not a graph");
    }
    long nodes = words.whole("the number of nodes");
    promised = words.whole("the number of links");
    graph.declare(nodes);
    headerLine = line;
    pace = problem.equals("ds");
  }

  private void readLink(Words words) {
    graph.link(words);
    if (words.hasNext() && pace) {
      throw InputException.malformed(
          "a link is two numbers, but " + quote(words.next()) + " follows");
    } else if (words.hasNext()) {
      notes.count("link weights ignored");
    }
  }

  private void readWeight(Words words) {
    long node = words.whole("a node's number");
    String text = words.next();
    Double weight = Cells.number(text);
    if (weight == null || Cells.isAmbiguousNumber(text)) {
      throw InputException.malformed("expected a node's weight, but found " + quote(text));
    }
    graph.cost(node, weight);
  }
}
