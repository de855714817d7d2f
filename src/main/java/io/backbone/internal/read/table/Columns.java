package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which {@link Field} each column of a table holds. */
final class Columns {
  static final String ADVICE = "name them with --columns, as in --columns source,target,quality";

  private static final String FROM = "(source|src|from|sender|origin)";
  private static final String TO = "(target|dst|dest|destination|to|receiver)";
  private static final String SUFFIX = "(node)?(id|mac|addr|address|name|ieeeaddr)?";
  private static final String DEVICE = "(node|device|host|system|router)?(id|name|ip|mac|address)?";
  private static final String PARENT = "parent(node)?(id)?";
  private static final Pattern UNIT = Pattern.compile("\\s*([(\\[][^)\\]]*[)\\]]|%)$");

  /** Headers of a link's two ends, without case or punctuation. The first pair that fits counts. */
  private record Ends(Pattern source, Pattern target, boolean couldBeIds) {
    Ends(String source, String target, boolean couldBeIds) {
      this(Pattern.compile(source), Pattern.compile(target), couldBeIds);
    }
  }

  private static final List<Ends> ENDS =
      List.of(
          new Ends(FROM, TO, false),
          new Ends(FROM + SUFFIX, TO + SUFFIX, false),
          new Ends("node(id)?", "(neighbou?r|peer)(node)?(id)?", false),
          new Ends("(node|child)(id)?|id", PARENT, false),
          new Ends("local" + DEVICE, "(remote|neighbou?r|peer)" + DEVICE, false),
          new Ends(
              "von|quelle|origine|origen|origem|van|source",
              "nach|ziel|destination|destinazione|destino|naar|cible",
              false),
          new Ends("a(end|side)", "[bz](end|side)", false),
          new Ends(
              "(tx|transmitter)(node|id)|transmitter", "rx(node|id)|receiver(node|id)?", false),
          new Ends(
              "(id|" + Headers.KINDS + ")[1a]|u|tx", "(id|" + Headers.KINDS + ")[2bz]|v|rx", true),
          new Ends("i|v1", "j|v2", true));

  private final List<String> headers;
  private final Field.@Nullable Name[] names;
  private final boolean[] percent;
  private final boolean[] unwanted;
  private int losses = -1;
  private boolean couldBeIds;

  private Columns(List<String> headers, Amendments amendments) {
    this.headers = headers;
    this.names = new Field.Name[headers.size()];
    this.percent = new boolean[headers.size()];
    this.unwanted = new boolean[headers.size()];
    for (int i = 0; i < names.length; i++) {
      unwanted[i] =
          amendments.ignores(headers.get(i)) || amendments.ignores(withoutUnit(headers.get(i)));
      Field.Name name = unwanted[i] ? null : linkField(withoutUnit(headers.get(i)));
      names[i] = name == null || name.field().isId() ? null : name;
      percent[i] = headers.get(i).contains("%");
    }
  }

  /** The columns under this header, or null if the row names no two ends. */
  static @Nullable Columns underHeader(
      List<String> row, List<String> chosen, Amendments amendments) {
    Columns columns = new Columns(row, amendments);
    for (String choice : chosen) {
      String[] parts = choice.split("=", 2);
      int column = parts.length == 2 ? columns.find(parts[1]) : -1;
      if (column >= 0) {
        columns.choose(column, parts[0]);
      } else if (parts.length == 2) {
        return null;
      }
    }
    return columns.findEnds() ? columns : null;
  }

  /** The first two columns as the ends, under a header that says something else or under none. */
  static Columns firstTwo(List<String> headers, Amendments amendments) {
    Columns columns = new Columns(headers, amendments);
    columns.assign(0, Field.SOURCE);
    columns.assign(1, Field.TARGET);
    return columns;
  }

  /** Columns that the user named in order, with a blank or a dash for one to ignore. */
  static Columns byPosition(List<String> chosen, int width) {
    Columns columns = new Columns(unnamed(Math.max(width, chosen.size())), Amendments.NONE);
    for (int i = 0; i < chosen.size(); i++) {
      if (!Cells.isMissing(Cells.trim(chosen.get(i)))) {
        columns.choose(i, chosen.get(i));
      }
    }
    if (!columns.has(Field.SOURCE) || !columns.has(Field.TARGET)) {
      throw InputException.impossible("--columns must name a source and a target");
    }
    return columns;
  }

  /** Stands in for the header of a table that has none. */
  static List<String> unnamed(int width) {
    return IntStream.rangeClosed(1, width).mapToObj(i -> "column " + i).toList();
  }

  static String withoutUnit(String header) {
    return UNIT.matcher(header).replaceFirst("");
  }

  /** A header without case or punctuation. */
  static String bare(String header) {
    return header.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** Whether a header names both a source and a target. */
  static boolean hasEnds(List<String> row) {
    return names(row, FROM) && names(row, TO);
  }

  private static boolean names(List<String> row, String end) {
    return row.stream()
        .map(Columns::bare)
        .anyMatch(Pattern.compile(end + SUFFIX).asMatchPredicate());
  }

  /** The end that a header lacks although it names the other, or null. */
  static @Nullable Field missingEnd(List<String> row) {
    boolean source = names(row, FROM);
    boolean target = names(row, TO);
    return source == target ? null : source ? Field.TARGET : Field.SOURCE;
  }

  String header(int column) {
    return headers.get(column);
  }

  /** The columns that have a header but no meaning, and that the user has not dismissed. */
  IntStream unread() {
    return IntStream.range(0, names.length)
        .filter(i -> names[i] == null && !unwanted[i] && !headers.get(i).isEmpty());
  }

  int width() {
    return names.length;
  }

  boolean has(Field field) {
    return indexOf(field) >= 0;
  }

  int indexOf(Field field) {
    for (int i = 0; i < names.length; i++) {
      Field.Name name = names[i];
      if (name != null && name.field() == field) {
        return i;
      }
    }
    return -1;
  }

  /** Whether the ends have headers such as {@code node1}, which are also likely IDs. */
  boolean couldBeIds() {
    return couldBeIds;
  }

  /** Whether a row repeats the header, as where files were joined. */
  boolean isHeader(List<String> row) {
    return row.equals(headers);
  }

  void read(List<String> row, FieldValues facts) {
    facts.clear();
    for (int i = 0; i < Math.min(row.size(), names.length); i++) {
      Field.Name name = names[i];
      String cell = row.get(i);
      if (name != null && !cell.isEmpty()) {
        boolean scaled = percent[i] && !name.field().isId() && Cells.number(cell) != null;
        String value = scaled && !cell.endsWith("%") ? cell + "%" : cell;
        Double lost = i == losses ? Cells.number(value) : null;
        facts.put(name, lost == null ? value : 1 - lost);
      }
    }
  }

  /** The headers of the columns that are not read, quoted; empty if there are none. */
  String ignored() {
    return unread().mapToObj(i -> quote(headers.get(i))).collect(Collectors.joining(", "));
  }

  private boolean findEnds() {
    for (Ends ends : ENDS) {
      List<Integer> sources = matching(Field.SOURCE, ends.source());
      List<Integer> targets = matching(Field.TARGET, ends.target());
      if (sources.isEmpty() || targets.isEmpty()) {
        continue;
      }
      if (sources.size() + targets.size() > 2) {
        if (ends.couldBeIds()) {
          return false;
        }
        throw InputException.malformed(
            "several columns could be a link's ends; choose with --columns"
                + " source=NAME,target=NAME");
      }
      assign(sources.get(0), Field.SOURCE);
      assign(targets.get(0), Field.TARGET);
      couldBeIds = ends.couldBeIds();
      return true;
    }
    return false;
  }

  private List<Integer> matching(Field end, Pattern pattern) {
    if (has(end)) {
      return List.of(indexOf(end));
    }
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      if (names[i] == null && !unwanted[i] && pattern.matcher(bare(headers.get(i))).matches()) {
        found.add(i);
      }
    }
    return found;
  }

  private int find(String header) {
    return headers.stream().map(Field::fold).toList().indexOf(Field.fold(header));
  }

  private void choose(int column, String meaning) {
    assign(column, chosenField(withoutUnit(meaning)));
    percent[column] |= meaning.contains("%");
  }

  /** Reads a column of the share of packets that are lost as the quality. */
  void assignLosses(int column, boolean inPercent) {
    assign(column, Field.QUALITY);
    losses = column;
    percent[column] |= inPercent;
  }

  /** Whether each row is a node with its parent, which a root lacks. */
  boolean isTree() {
    return bare(headers.get(indexOf(Field.TARGET))).matches(PARENT);
  }

  void assign(int column, Field field) {
    while (has(field)) {
      names[indexOf(field)] = null;
    }
    names[column] = field.ownName();
  }

  private static Field.@Nullable Name linkField(String header) {
    Field.Name name = Field.named(header);
    return name != null && name.field().isColumnOfLinks() ? name : null;
  }

  private static Field chosenField(String text) {
    Field.Name name = linkField(text);
    if (name == null) {
      throw InputException.impossible(
          "--columns knows source, target, quality, received, etx, lqi, snr, rssi, type, status, time, date and networkId for links, and with --range id, x, y, z, lat and lon, not "
              + quote(text));
    }
    return name.field();
  }
}
