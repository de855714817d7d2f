package io.backbone.internal.read.table;

import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.text.Cells;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the words that head columns mean. */
final class Headers {
  /** Words for a kind of node. */
  private static final String KINDS =
      "node|vertex|site|client|station|device|host|router|switch|ap|accesspoint|bssid|gateway|gw|sensor|mote|meter|tag|anchor|beacon|tower|cell|hub|relay|server|user|person|group|item|city|town|place|point|end|side";

  private static final String FROM = "(source|src|from|sender|origin)";
  private static final String TO = "(target|dst|dest|destination|to|receiver)";
  private static final String SUFFIX = "(node)?(id|mac|addr|address|name|ieeeaddr)?";
  private static final String DEVICE = "(node|device|host|system|router)?(id|name|ip|mac|address)?";
  static final String PARENT = "parent(node)?(id)?";

  /** Headers of a link's two ends. Some, such as {@code node1} and {@code node2}, could be IDs. */
  record Ends(String source, String target, boolean couldBeIds) {}

  /** The first pair that fits counts. */
  static final List<Ends> ENDS =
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
          new Ends("(id|" + KINDS + ")[1a]|u|tx", "(id|" + KINDS + ")[2bz]|v|rx", true),
          new Ends("i|v1", "j|v2", true));

  private static final String NODES =
      "("
          + KINDS
          + "|parent|child|uplink|peer|neighbou?r|left|right|start|head|tail|first|second)s?(id|name|mac|[ab])?";
  private static final String DESCRIPTION =
      "label|type|kind|room|floor|zone|location|model|battery|degree|weight|neighbou?rs|description|value|ip(address)?|mac(address)?";
  private static final String ID =
      "(node|mote|sensor|device|station|site|vertex|router|host)(id|no|nr|number)?|mac|address|ieee(addr)?|eui(64)?";
  private static final Pattern AXIS =
      Pattern.compile(
          "(?:pos|position|coord|loc|location)?([xyz])(?:pos|position|coord|coordinate|loc|location|m|km)?"
              + "|(?:gps|geo|pos|position|location|node|site)?(latitude|longitude|lat|lon|lng)(?:deg|dd|wgs84)?");
  private static final Pattern UNIT = Pattern.compile("\\s*([(\\[][^)\\]]*[)\\]]|%)$");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

  private Headers() {}

  /** Whether a header, without case or punctuation, is one of these words. */
  static boolean is(String header, String regex) {
    return COMPILED.computeIfAbsent(regex, Pattern::compile).matcher(bare(header)).matches();
  }

  private static String bare(String header) {
    return PUNCTUATION.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  static String withoutUnit(String header) {
    return UNIT.matcher(header).replaceFirst("");
  }

  static Field.@Nullable Name ofLinks(String header) {
    Field.Name name = Field.named(withoutUnit(header));
    return name != null && name.field().isColumnOfLinks() ? name : null;
  }

  static Field.@Nullable Name ofNodes(String header) {
    String bare = bare(withoutUnit(header)).replace("easting", "x").replace("northing", "y");
    Field.Name name = Field.named(withoutUnit(header));
    Matcher axis = AXIS.matcher(bare);
    if (name != null) {
      return name.field().isColumnOfNodes() ? name : null;
    } else if (axis.matches()) {
      return Field.named(Objects.requireNonNullElse(axis.group(1), axis.group(2)));
    }
    // Below "id" in rank, and the longer the header the surer.
    return is(bare, ID) ? new Field.Name(Field.ID, 50 - bare.length()) : null;
  }

  static boolean namesNodes(String header) {
    return is(header, NODES);
  }

  /** Whether it heads the IDs or names of a table of nodes. */
  static boolean isKey(String header) {
    Field.Name name = ofNodes(header);
    return name != null && (name.field() == Field.ID || name.field() == Field.NAME);
  }

  /** Whether it heads something that is said of a node or a link. */
  static boolean describes(String header) {
    Field.Name name = Field.named(withoutUnit(header));
    return is(header, DESCRIPTION) || (header.length() > 1 && name != null && !name.field().isId());
  }

  /**
   * Whether a top row that names no ends is a header: it has words that head columns, words above
   * numbers, or the numbers that pandas gives to columns.
   */
  static boolean isHeader(List<String> top, List<List<String>> rest) {
    if (top.size() < 2 || rest.isEmpty()) {
      return false;
    }
    List<String> ends = top.subList(0, 2);
    if (ends.get(0).isEmpty()) {
      return true;
    } else if (ends.stream().allMatch(cell -> Cells.whole(cell) >= 0)) {
      return ends.equals(List.of("0", "1"))
          && rest.stream()
              .flatMap(row -> row.stream().limit(2))
              .allMatch(cell -> Cells.number(cell) == null);
    }
    long known =
        ends.stream()
            .filter(
                cell ->
                    namesNodes(cell) || describes(cell) || isKey(cell) || is(cell, FROM + "|" + TO))
            .count();
    long overDigits =
        IntStream.range(0, 2).filter(i -> Column.of(rest, i).allMatch(".*\\d.*")).count();
    boolean words =
        ends.stream().noneMatch(cell -> cell.matches(".*\\d.*"))
            && rest.stream().allMatch(row -> row.equals(top) || Collections.disjoint(row, ends));
    return (words
            && (known + Math.min(2, rest.size()) > 2 || overDigits + Math.min(3, rest.size()) > 3))
        || IntStream.range(2, top.size())
            .anyMatch(
                i ->
                    Column.of(rest, i).isNumeric()
                        && !Cells.isMissing(top.get(i))
                        && Cells.number(top.get(i)) == null);
  }
}
