package io.backbone.internal.read.table;

import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the first two columns are a link's ends, where no header says so. They are if
 * they hold IDs, no other column could as well be an end, and the rows do not each describe a node.
 */
public final class LinkEvidence {
  private static final int WIDEST_UNNAMED = 4;
  private static final String IF_LINKS =
      "; if they are links, put a header of source and target above them";

  /** The overlap at which two columns are taken to draw on the same nodes. */
  private static final double SAME_NODES = 0.2;

  /** Brackets, arrows, and words for the kind or the state of a node or a link. */
  private static final String NO_IDS =
      "(?i)[(\\[{].*|[-<>=~\\p{Sm}]+|up|down|wi-?fi|wired|wireless|vpn|tunnel|planned|pinned|excluded|candidate|gateway|coordinator|router|repeater|sensor|end.?device";

  private final List<List<String>> rows;
  private final boolean complete;
  private final int width;
  private final List<Column> columns;
  private final Column first;
  private final Column second;
  private final Column third;

  private LinkEvidence(List<List<String>> rows, int width, boolean complete) {
    this.rows = rows;
    this.width = width;
    this.complete = complete;
    this.columns =
        IntStream.range(0, Math.max(3, Math.min(width, 12)))
            .mapToObj(i -> Column.of(rows, i))
            .toList();
    this.first = columns.get(0);
    this.second = columns.get(1);
    this.third = columns.get(2);
  }

  /** Whether pairs of values look like positions. */
  public static boolean arePositions(List<List<String>> pairs, boolean complete) {
    LinkEvidence evidence = new LinkEvidence(pairs, 2, complete);
    return evidence.first.isMeasure() || evidence.second.isMeasure() || evidence.isScattered();
  }

  /**
   * Refuses a table whose first two columns are not the ends, with the options that can read it.
   */
  static void require(Table table, ReadOptions options) {
    List<List<String>> rows = table.sample();
    LinkEvidence evidence =
        new LinkEvidence(rows, table.columns().headers().size(), table.grid().complete);
    if (rows.stream().allMatch(row -> row.size() < 2)) {
      throw table.fault("each row has one cell, but a link has two ends");
    } else if (!table.headed() && evidence.startsWithCounts()) {
      throw table.fault(
          "the first row looks like a count, such as the numbers of nodes and links; remove it, and any other row that is no link");
    } else if (table.headed()
        ? !evidence.fitsHeader(table.columns())
        : evidence.width > WIDEST_UNNAMED) {
      throw table.fault(
          (table.headed() ? "the header does not say" : "it is not clear")
              + " which columns are a link's source and target"
              + evidence.advice(table, options));
    } else if (!evidence.holdsIds(0)
        || !evidence.holdsIds(1)
        || evidence.hasOtherEnds()
        || (!namesKinds(table.columns()) && evidence.describesNodes())) {
      throw table.fault(
          "it is not clear which columns are a link's ends" + evidence.advice(table, options));
    }
  }

  private static boolean namesKinds(Columns named) {
    return Headers.namesNodes(named.header(0))
        && Headers.namesNodes(named.header(1))
        && !Headers.describes(named.header(1));
  }

  private boolean fitsHeader(Columns named) {
    boolean shared = first.overlap(second) > 0;
    return namesKinds(named)
        || (named.unread().allMatch(i -> Headers.is(named.header(i), "weight"))
            && !named.header(0).isEmpty()
            && !Headers.describes(named.header(1))
            && (Headers.isKey(named.header(0)) ? shared : !Headers.describes(named.header(0)))
            && (shared || !second.isNumeric() || first.isNumeric()));
  }

  private boolean holdsIds(int index) {
    Column column = columns.get(index);
    // Meshtastic's node numbers look like seconds since 1970.
    boolean time =
        column.isTime()
            && !(first.allMatch("\\d{9,10}") && second.allMatch("\\d{9,10}") && index < 2);
    boolean words =
        column.allMatch(NO_IDS)
            && (index > 1 || column.values().size() > 1)
            && column.overlap(columns.get(index == 0 ? 1 : 0)) == 0;
    return !column.cells().isEmpty() && !time && !words && !column.isMeasure();
  }

  private boolean startsWithCounts() {
    List<String> top = rows.get(0);
    long nodes = Cells.whole(top.get(0));
    long links = Cells.whole(top.get(top.size() - 1));
    if (nodes < 0 || links < 0 || top.size() < Math.min(width, 3)) {
      return nodes > 1
          && links >= 0
          && rows.size() > 1
          && (top.size() == 1 || links + nodes >= rows.size() - 1);
    }
    // Matrix Market gives the number of nodes twice.
    return (top.size() == 2 || (top.size() == 3 && top.get(0).equals(top.get(1))))
        && (complete
            ? links == rows.size() - 1 && links > 1
            : links >= rows.size() && links > nodes)
        && rows.stream()
            .skip(1)
            .flatMap(row -> row.stream().limit(2))
            .mapToLong(Cells::whole)
            .allMatch(id -> id >= 0 && id <= nodes);
  }

  /** Whether the third column could hold IDs too, as in a log or a list of neighbours. */
  private boolean hasOtherEnds() {
    if (!holdsIds(2) || isList()) {
      return holdsIds(2)
          || (first.overlap(second) == 0 && first.overlap(third) > 0 && !third.isNumeric());
    } else if (!third.isWhole()) {
      return first.overlap(second) == 0
          ? rows.size() == 1 || third.values().size() > 1
          : first.overlap(third) + second.overlap(third) > 0;
    }
    // Whole numbers are weights, unless they pair with the second column as links do.
    boolean sorted =
        rows.stream()
            .allMatch(row -> row.size() > 1 && Cells.whole(row.get(0)) < Cells.whole(row.get(1)));
    boolean clock =
        first.overlap(second) == 0
            && first.rises()
            && first.values().size() > 2
            && third.values().size() > 1;
    return clock || (!(sorted && first.overlap(second) > 0) && linkage(1, 2) > linkage(0, 1));
  }

  /** How much two columns look like the ends of links: they share values, but never in one row. */
  private double linkage(int one, int other) {
    double overlap = columns.get(one).overlap(columns.get(other));
    long loops =
        rows.stream()
            .filter(row -> row.size() > other && row.get(one).equals(row.get(other)))
            .count();
    return (loops > rows.size() / 20 || (one > 0 && overlap < SAME_NODES)) ? 0 : overlap;
  }

  /** Whether each row could be a node with its neighbours. */
  private boolean isList() {
    return first.isUnique()
        && rows.stream().anyMatch(row -> row.size() > 2)
        && rows.stream().flatMap(List::stream).noneMatch(Cells::isMeasure)
        && rows.stream().map(List::size).distinct().count() > 1;
  }

  private boolean describesNodes() {
    if (width > 2 && second.isNumeric() && third.isNumeric()) {
      return first.isUnique() && rows.size() > 1 && !isWeight(third) && !isTree();
    } else if (first.isNumeric() && second.isNumeric()) {
      return width == 2 && isScattered();
    }
    // Pairs that share nothing are as likely nodes with their names, or words, unless they are
    // alike.
    return first.isUnique()
        && second.isUnique()
        && first.overlap(second) == 0
        && !(rows.stream()
                    .flatMap(row -> row.stream().limit(2))
                    .map(LinkEvidence::shape)
                    .distinct()
                    .count()
                == 1
            && first.allMatch("(?!\\d+-+\\d+$)(.*\\d.*|..?)")
            && second.allMatch(".*\\d.*|..?"));
  }

  private static String shape(String id) {
    return Cells.whole(id) >= 0 ? "0" : id.replaceAll("[\\p{L}\\p{N}]", "");
  }

  /** Ratios, signal strengths, times or ones: what no coordinate is. */
  private static boolean isWeight(Column column) {
    DoubleSummaryStatistics numbers = column.numbers();
    return column.isTime() || column.allMatch("1") || (column.isMeasure() && numbers.getMax() <= 1);
  }

  /** Each node with its parent, or its successor on a path, and not rows that are numbered. */
  private boolean isTree() {
    boolean path =
        IntStream.range(1, rows.size())
            .allMatch(i -> rows.get(i - 1).indexOf(rows.get(i).get(0)) == 1);
    boolean numbered = first.counts() && first.numbers().getMin() <= 1 && third.isWhole();
    return linkage(0, 1) > 0
        && second.values().stream().filter(id -> !first.values().contains(id)).count() <= 1
        && (path || !numbered);
  }

  /** Numbers that hardly repeat and leave gaps, or every x with every y. */
  private boolean isScattered() {
    if (!complete || rows.size() < 4 || !first.isNumeric() || !second.isNumeric()) {
      return false;
    }
    Set<String> all = new HashSet<>(first.values());
    all.addAll(second.values());
    DoubleSummaryStatistics numbers = first.numbers();
    numbers.combine(second.numbers());
    boolean lattice =
        rows.stream().filter(row -> row.size() > 1 && row.get(0).equals(row.get(1))).count() > 1
            && new HashSet<>(rows).size() == first.values().size() * second.values().size();
    return lattice
        || (all.size() >= 1.6 * rows.size()
            && numbers.getMax() - numbers.getMin() >= 2.0 * all.size());
  }

  /** Names only options that can read these rows. */
  private String advice(Table table, ReadOptions options) {
    boolean even =
        rows.stream()
            .allMatch(row -> row.size() == width || (table.headed() && row.size() < width));
    String positions = even ? NodeTable.advice(table, options) : null;
    int[] ends = even ? likeliestEnds() : null;
    boolean linked = ends != null && linkage(ends[0], ends[1]) > 0;
    boolean allIds =
        width > 2
            && second.isUnique()
            && first.overlap(third) == 0
            && first.isUnique()
            && !second.isNumeric()
            && !first.counts()
            && IntStream.range(0, columns.size()).allMatch(this::holdsIds);
    if ((isList() || allIds) && !table.headed() && holdsIds(0) && holdsIds(1)) {
      return "; if each row is a node and its neighbours, give --input-format adjacency-list";
    } else if (first.allMatch("[(\\[].*")) {
      return "; the rows look like tuples, so remove the brackets, or write a JSON list of pairs";
    } else if (positions != null
        && (table.headed() || (!linked && !(second.isWhole() && second.values().size() == 1)))) {
      return "; the rows look like positions, so give "
          + positions
          + (width == 2 && !table.headed() ? IF_LINKS : "");
    } else if (!linked
        && first.isUnique()
        && holdsIds(0)
        && (table.headed()
            ? Headers.isKey(table.columns().header(0))
            : width == 2 || !holdsIds(2))) {
      return "; if the rows describe nodes, --nodes lays them over a network, under a header such as id,name,role"
          + (table.headed() ? "" : IF_LINKS);
    } else if (ends == null
        || (!linked
            && (ends[0] == 0 || table.headed())
            && (!table.headed() || columns.get(ends[1]).isNumeric()))) {
      return "; write a link in each row, under the header source,target";
    }
    List<String> meanings = new ArrayList<>(Collections.nCopies(ends[1] + 1, "-"));
    boolean timed = ends[0] > 0 && (first.isTime() || (first.rises() && !first.counts()));
    if (timed) {
      meanings.set(0, second.isTime() ? "date" : "time");
      meanings.set(1, second.isTime() ? "time" : "-");
    }
    meanings.set(ends[0], "source");
    meanings.set(ends[1], "target");
    boolean byName = table.headed() && !table.columns().header(ends[0]).isEmpty();
    return "; if they are columns %d and %d, give %s%s"
        .formatted(
            ends[0] + 1,
            ends[1] + 1,
            byName
                ? table.columns().naming(ends[0], ends[1])
                : "--columns " + String.join(",", meanings),
            timed ? " --window all, or a span such as 1h in place of all" : "");
  }

  /**
   * The two columns of IDs that share the most, or else the first two that are no keyword or count.
   */
  private int @Nullable [] likeliestEnds() {
    int[] ids =
        IntStream.range(0, Math.min(width, columns.size())).filter(this::holdsIds).toArray();
    int[] best = null;
    double most = -1;
    for (int one : ids) {
      for (int other : ids) {
        boolean leading =
            one == 0 && ids.length > 2 && (first.rises() || first.values().size() == 1);
        double score = one < other ? linkage(one, other) - (leading ? 0.5 : 0) : -1;
        if (score > most) {
          most = score;
          best = new int[] {one, other};
        }
      }
    }
    return best;
  }
}
