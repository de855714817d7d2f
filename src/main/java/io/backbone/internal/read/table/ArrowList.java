package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.FileLimits;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines such as {@code a -> b}, {@code a -- b -- c}, {@code a -> b, c} and {@code a: b c}.
 */
final class ArrowList {
  private static final Pattern ARROW =
      Pattern.compile(
          "(<[-=]{1,2}>|[-=]{1,2}>|<[-=]{1,2}|[\\u2190\\u2192\\u2194]|(?<=\\s)-{2,3}(?=\\s|$))");
  private static final Pattern DASH = Pattern.compile("(-{2,3}|(?<=\\s)[-\\u2013\\u2014](?=\\s))");
  private static final Pattern COLON = Pattern.compile("(:)(?=\\s|$)");
  private static final Pattern TIGHT_COLON = Pattern.compile("(:)");

  /** A bullet before a line, and a comment or a semicolon after it. */
  private static final Pattern AROUND =
      Pattern.compile("^[-*] +(?=[^-<>])|[;,\\s]*\\s(#|//)\\s.*|[;,\\s]+$");

  private static final Pattern VALUE =
      Pattern.compile("(.*?\\S)(?: ?:)?[\\s,;]+[(\\[]?(?:\\w+ ?= ?)?\"?(-?\\d[\\d.]*%?)\"?[)\\]]?");

  /** One mark with what stands on its sides. A node alone has no mark. */
  private record Step(String from, String mark, String to, long line) {}

  private final Reading reading;
  private final NetworkDraft draft;
  private final Set<String> heads;
  private final Set<String> ends = new HashSet<>();
  private final boolean spaced;
  private final boolean numbered;

  private ArrowList(Reading reading, List<Step> steps) {
    this.reading = reading;
    this.draft = NetworkDraft.ofMeasurements(reading.options(), reading.notes());
    this.heads = steps.stream().map(Step::from).collect(Collectors.toSet());
    this.spaced = heads.stream().anyMatch(id -> id.contains(" "));
    this.numbered = heads.stream().anyMatch(id -> Cells.whole(id) >= 0);
  }

  /** What stands between the ends in most lines, before any separator of cells, or null. */
  static @Nullable Pattern mark(Grid grid) {
    List<String> lines =
        grid.rows.stream()
            .limit(200)
            .map(row -> bare(row.text()))
            .filter(line -> !line.matches("[^\\s,;|:<>\\u2190-\\u2194-]*"))
            .toList();
    for (Pattern mark : List.of(ARROW, DASH, COLON)) {
      // Dashes are common in names, where another separator gives them away.
      String around = mark.equals(DASH) ? "[^,;|\\t]+" : "\"[^\"]+\"\\s*|[^,;|\\t{\"]+\\s*";
      long marked =
          lines.stream()
              .map(line -> mark.split(line, -1))
              .filter(
                  parts ->
                      parts.length > 1
                          && Arrays.stream(parts)
                              .limit(mark.equals(DASH) ? parts.length : 1)
                              .allMatch(part -> part.matches(around)))
              .count();
      if (2 * marked > lines.size()) {
        return mark;
      }
    }
    // Ports and minutes follow colons too, but they have no lines of their own.
    List<List<String>> lists =
        lines.stream().map(line -> List.of(line.split("[:,;\\s]+"))).toList();
    Column heads = Column.of(lists, 0);
    boolean tight = lines.stream().allMatch(line -> line.matches("[^:,;\\s]+:[^:]*"));
    return tight && heads.isUnique() && heads.overlap(Column.of(lists, 1)) > 0 ? TIGHT_COLON : null;
  }

  /** Whether a line is two IDs and an arrow, and nothing else. */
  static boolean isLink(String line) {
    return Arrays.stream(ARROW.split(bare(line), 2))
            .filter(end -> end.strip().matches("\\S+"))
            .count()
        == 2;
  }

  private static String bare(String line) {
    return AROUND.matcher(Cells.trim(line)).replaceAll("");
  }

  static void read(Pattern mark, Reading reading) throws IOException {
    List<Step> steps = new ArrayList<>();
    Source source = reading.source();
    source.forEachLine(
        line -> {
          String text = TableRows.isComment(line.strip()) ? "" : bare(line);
          long marks = mark.matcher(text).results().count();
          if (steps.isEmpty()
              && text.matches(marks == 0 ? ".* .*" : "(?i)(source|from|src)\\W+(target|to|dst)")) {
            reading.notes().count("lines above the table left out", text);
          } else if (steps.size() > reading.options().limits().maxLinks() / 4) {
            throw FileLimits.pastHeap("more than " + steps.size() + " arrows");
          } else {
            // With several arrows in a line, commas part statements and not neighbours.
            for (String statement : marks > 1 ? text.split("[,;]", -1) : new String[] {text}) {
              split(Cells.trim(statement), mark, source.line(), steps);
            }
          }
        });
    ArrowList list = new ArrowList(reading, steps);
    steps.forEach(step -> source.at(step.line(), () -> list.add(step)));
    source.at(
        steps.isEmpty() ? 1 : steps.get(0).line(),
        () -> list.requireNodes(mark.pattern().contains(":")));
    reading.found(reading.build(list.draft));
  }

  private static void split(String statement, Pattern mark, long line, List<Step> steps) {
    String[] written = mark.split(statement, -1);
    for (int i = 1; i + 1 < written.length; i++) {
      if (written[i].matches("\\S+\\s.*\\S|.*\\S\\s+([(\\[]|-?\\d+\\.).*")) {
        throw InputException.malformed(
            quote(written[i].strip()) + " is more than a node; write one link in each line");
      }
    }
    List<String> parts = Arrays.stream(written).map(Cells::trim).toList();
    List<String> marks = mark.matcher(statement).results().map(found -> found.group(1)).toList();
    for (int i = 0; i < Math.max(1, marks.size()) && !statement.isEmpty(); i++) {
      String from = AdjacencyList.unquoted(parts.get(i));
      steps.add(
          marks.isEmpty()
              ? new Step(from, "", "", line)
              : new Step(from, marks.get(i), parts.get(i + 1), line));
    }
  }

  private void add(Step step) {
    boolean list = step.mark().equals(":");
    String to = step.to();
    double value = Double.NaN;
    Matcher valued = VALUE.matcher(to);
    if (!list
        && valued.matches()
        && !heads.contains(to)
        && (Cells.whole(valued.group(2)) < 0
            || to.matches(".*[(=\\[:].*")
            || !(numbered || spaced))) {
      value = Objects.requireNonNullElse(Cells.number(valued.group(2)), Double.NaN);
      to = Double.isNaN(value) ? to : valued.group(1);
      reading.notes().say("the number after a link is ignored, but 0 is read as no link");
    }
    // Only a comma tells a second neighbour from a weight or a remark.
    boolean blank = !to.matches("\"[^\"]+\"") && to.matches(".*[^\\s,;|\\[({]\\s+[^\\s,;\\])}].*");
    if (!list
        && blank
        && !spaced
        && !heads.containsAll(List.of(to.split("\\s+")))
        && (heads.contains(to.split("\\s+", 2)[0]) || to.matches(".*[\\d:(].*"))) {
      throw InputException.malformed(
          quote(to)
              + " could be several nodes, or one with a remark; put commas between nodes, # before a remark, and quotes around a name");
    }
    List<String> targets =
        to.matches("\"[^\"]+\"")
            ? List.of(AdjacencyList.unquoted(to))
            : AdjacencyList.neighbours(list && !spaced ? to.replaceAll("\\s+", ",") : to, heads);
    ends.addAll(targets);
    boolean left = step.mark().startsWith("<") || step.mark().equals("\u2190");
    boolean right = list || step.mark().endsWith(">") || step.mark().equals("\u2192");
    // A link to itself makes a node, without making the others seem undeclared.
    for (String target : targets.isEmpty() ? List.of(step.from()) : targets) {
      if (right || !left) {
        draft.link(step.from(), target, Field.RECEIVED, value);
      }
      if (left || !right) {
        draft.link(target, step.from(), Field.RECEIVED, value);
      }
    }
  }

  /** Where no line leads to a node that has a line, the marks may not stand between nodes. */
  private void requireNodes(boolean colons) {
    if (ends.stream().anyMatch(id -> !heads.contains(id) && id.matches(".*[\\[=].*"))) {
      throw InputException.malformed(
          "the lines have attributes; if they are DOT, put digraph { and } around them");
    } else if (!Collections.disjoint(heads, ends)) {
      return;
    } else if (new Column(List.of(), heads).allMatch("\\d\\d?:\\d\\d:\\d\\d([.\\s].*)?")
        || heads.stream()
            .anyMatch(
                head ->
                    head.contains(" ")
                        && ends.contains(head.substring(head.lastIndexOf(' ') + 1)))) {
      throw InputException.malformed(
          "a time or a word stands before each line's first node; remove it");
    }
    boolean values = ends.stream().allMatch(id -> Cells.number(id) != null) && !numbered;
    if (ends.isEmpty() || (colons && (values || ends.stream().anyMatch(Cells::isWord)))) {
      throw InputException.malformed(
          "the lines look like keys with their values, not like nodes with their neighbours; write a link as a -> b");
    }
  }
}
