package io.backbone.internal.read;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.json.JsonDocuments;
import io.backbone.internal.read.markup.DotReader;
import io.backbone.internal.read.neighbour.Olsr;
import io.backbone.internal.read.neighbour.OpenThreadText;
import io.backbone.internal.read.numbered.DimacsReader;
import io.backbone.internal.read.numbered.MatrixMarketReader;
import io.backbone.internal.read.numbered.MetisReader;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Sample;
import io.backbone.internal.read.text.Source;
import io.backbone.internal.read.text.Words;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells a file's format from its first lines. What is nothing else is an edge list. */
final class Recognizer {
  private static final int FIRST_LINE = 1 << 12;
  private static final Pattern JSON = Pattern.compile("\\{|\\[\\s*([\\[\\]{\"]|$)");
  private static final Pattern JSON_LINKS = Pattern.compile("\"(links|edges)\"\\s*:\\s*\\[");
  private static final Pattern K7_HEADING =
      Pattern.compile("\\{.*\"(start_date|node_count|channels)\".*}[\\s,;]*");
  private static final Pattern GML =
      Pattern.compile("(?im)^[ \\t]*+((creator|version) [^\\[\\n]{0,200})?graph\\s*+\\[");
  private static final Pattern DIMACS =
      Pattern.compile(
          "(?i)[pn]\\s+[a-z]\\S*\\s+\\d+\\s+\\d+.*|p\\s+(ds|edge|col)\\b.*|[ep]\\s+\\d+\\s+\\d+");
  private static final Pattern DIMACS_HEADER = Pattern.compile("p (ds|edge|col) \\d+ \\d+");
  private static final int JUNK_TOLERATED = 1 << 16;
  private static final Pattern DOT =
      Pattern.compile("(?i)(strict\\s+)?(di)?graph\\b[^\\[,;]*\\{.*");
  private static final Pattern XML = Pattern.compile("<(\\?xml|graphml|!--|!DOCTYPE graphml)");

  /** Formats that are not read: a pattern for a line near their start, and under it what to say. */
  private static final String FOREIGN =
      """
      \\*(vertices|network)\\b
        Pajek is not read; export GraphML, GML or CSV
      dl[ ,]+n ?=|nodedef>|\\(tlp "|LEDA\\.GRAPH|>>(graph|sparse)6<<
        UCINET's DL, GDF, Tulip's TLP, LEDA, graph6 and sparse6 are not read; export GraphML, GML or CSV
      @startuml|(flowchart|graph) (TD|TB|BT|LR|RL);?$
        PlantUML and Mermaid are not read; ask for the raw map, or write DOT
      NODE_COORD_SECTION|\\$node_\\(\\d+\\) set\\b
        TSPLIB and ns-2 scenarios are not read; write the positions as a table under the header id,x,y
      \\[B\\.A\\.T\\.M\\.A\\.N\\. adv\\b
        batctl's tables show one node's view; give the output of batadv-vis
      (nodes|links|edges):$|[^\\s#]+:\\n *- \\S+$
        YAML is not read; convert it to JSON
      \\A\\d+( +\\D.*)?\\n(?:\\d.*\\n)*+# *\\n\\d+ \\d
        TGF is not read; export GraphML, or keep the lines after #
      \\| *(ID|Role) *\\| RLOC16
        OpenThread's tables show one node's view; give the output of meshdiag topology
      Nodes in mesh:|. +N +. +User +.
        Meshtastic's list of nodes has no links; give its NeighborInfo packets, one a line
      (gain\\s+\\d+|noise)\\s+\\d+\\s+-\\d
        TOSSIM's gains are not read; write the gain lines' numbers as a table under the header source,target,rssi
      %PDF-
        this is a PDF document, not a network
      """;

  private Recognizer() {}

  static InputFormat formatOf(Reading reading) throws IOException {
    Source source = reading.source();
    // JSON is told from one line, because the next may be hours away in a pipe.
    String first = source.peekLine(FIRST_LINE);
    if (first.isEmpty()) {
      source.skipBlanks();
      first = source.peekLine(FIRST_LINE);
    }
    if (first.isEmpty()) {
      throw InputException.malformed("the file is empty").at(source.name());
    } else if (JSON.matcher(first).lookingAt() || JsonDocuments.startsObject(first)) {
      boolean k7 = K7_HEADING.matcher(first).matches() && !first.contains("\"nodes\"");
      return k7 && !JSON_LINKS.matcher(first).find() ? InputFormat.K7 : InputFormat.JSON;
    } else if (XML.matcher(first).lookingAt()) {
      return InputFormat.GRAPHML;
    } else if (MatrixMarketReader.isBanner(first)) {
      return InputFormat.MATRIX_MARKET;
    } else if (DOT.matcher(first).matches()) {
      return InputFormat.DOT;
    } else if (JsonDocuments.isRemark(first) && isListOfPairs(source)) {
      return InputFormat.JSON;
    } else if (startsWithHeader(source)) {
      return InputFormat.DIMACS;
    }
    // A stream of JSON may start with an error page, or half a line.
    if (source.lineAhead(JUNK_TOLERATED, new JsonStart()) != null) {
      return InputFormat.JSON;
    }
    Sample sample = Sample.of(source);
    if (DotReader.starts(sample.text())) {
      return InputFormat.DOT;
    } else if (sample.lines().stream().anyMatch(Olsr::startsTable)) {
      return InputFormat.OLSR_TEXT;
    } else if (sample.lines().stream().map(Cells::trim).anyMatch(OpenThreadText::startsReport)) {
      return InputFormat.OPENTHREAD_TEXT;
    } else if (GML.matcher(sample.text()).find()) {
      return InputFormat.GML;
    } else if (!first.startsWith("<") && JSON_LINKS.matcher(sample.text()).find()) {
      return InputFormat.JSON;
    } else if (first.startsWith("<")) {
      return InputFormat.GRAPHML;
    } else if (isDimacs(sample.lines())) {
      return InputFormat.DIMACS;
    }
    boolean told = !reading.options().layout().columns().isEmpty();
    if (!told) {
      refuseForeign(sample, source.name());
    }
    boolean described = told || reading.options().amendments().range() != null;
    return !described && MetisReader.fits(sample, source.name(), reading.notes())
        ? InputFormat.METIS
        : InputFormat.TABLE;
  }

  /** Such JSON has no key to be told by. */
  private static boolean isListOfPairs(Source source) throws IOException {
    String line =
        source.lineAhead(FIRST_LINE, text -> !text.isBlank() && !JsonDocuments.isRemark(text));
    return line != null && (line.equals("[") || line.startsWith("[["));
  }

  /** A whole PACE or DIMACS header leaves no doubt, which spares the look at a sample. */
  private static boolean startsWithHeader(Source source) throws IOException {
    String line = source.lineAhead(FIRST_LINE, text -> !DimacsReader.isComment(new Words(text)));
    return line != null && DIMACS_HEADER.matcher(line).matches();
  }

  /** Finds the first key of a JSON object, which may be in a list, and spread over lines. */
  private static final class JsonStart implements Predicate<String> {
    private boolean afterBrace;
    private boolean afterBracket;

    @Override
    public boolean test(String line) {
      String start = afterBrace ? "{" + line : afterBracket ? line.strip() : line;
      boolean found =
          line.contains("\":")
              && JsonDocuments.startsObject(start.startsWith("[{") ? start.substring(1) : start);
      afterBrace = line.equals("{") || line.equals("[{") || (afterBracket && start.equals("{"));
      afterBracket = line.equals("[");
      return found;
    }
  }

  private static void refuseForeign(Sample sample, String name) {
    String head = sample.text().substring(0, Math.min(sample.text().length(), FIRST_LINE));
    for (Iterator<String> lines = FOREIGN.lines().iterator(); lines.hasNext(); ) {
      Pattern start = Pattern.compile("(?im)^(?:" + lines.next() + ")");
      String advice = lines.next().strip();
      if (start.matcher(head).find()) {
        throw InputException.malformed(advice).at(name);
      }
    }
  }

  private static boolean isDimacs(List<String> lines) {
    int comments = 0;
    for (String line : lines) {
      Words words = new Words(line);
      if (!DimacsReader.isComment(words)) {
        String text = Cells.trim(line);
        // "e 1 2" is also a row of an edge list, so without a header more must agree.
        return DIMACS.matcher(text).matches()
            && (text.matches("\\S+\\s+\\D.*")
                || lines.stream()
                    .map(Words::new)
                    .allMatch(
                        other ->
                            DimacsReader.isComment(other) || other.initial() == text.charAt(0)));
      }
      comments += words.next().equals("c") && words.remaining() > 2 ? 1 : 0;
    }
    return lines.size() > 100 && 2 * comments > lines.size();
  }
}
