package io.backbone.internal.read.table;

import io.backbone.internal.read.text.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** What stands between a table's cells, in the order in which they are tried. */
enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  BLANKS(' ');

  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|[^\\s\\p{Zs}]++");

  /** A quoted cell, whose marks separate nothing. */
  private static final Pattern QUOTED =
      Pattern.compile("(?<![^\\s;,|])(?:\"[^\"]*+\")++(?![^\\s;,|])");

  private static final Pattern BLANKS_THEN_DATA = Pattern.compile("(\\S+\\s+){2}(\\{.*|\\d+,\\d+)");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /** The separator of a table with these first lines. */
  static Separator of(List<String> written) {
    List<String> lines =
        written.stream().map(line -> QUOTED.matcher(line).replaceAll("x")).toList();
    if (lines.stream().allMatch(line -> isBlankSeparated(Cells.trim(line)))) {
      return BLANKS;
    }
    for (Separator separator : values()) {
      List<List<String>> split = lines.stream().map(separator::split).toList();
      if (2 * split.stream().filter(cells -> cells.size() >= 2).count() >= lines.size()) {
        return separator == TAB && tabsAreOnlyBlanks(split) ? BLANKS : separator;
      }
    }
    // Most rows are one cell, as at the end of an adjacency list.
    return Arrays.stream(values())
        .filter(separator -> lines.stream().anyMatch(line -> separator.split(line).size() >= 2))
        .findFirst()
        .orElse(BLANKS);
  }

  /** Whether tabs only line the columns up, or take turns with spaces. */
  private static boolean tabsAreOnlyBlanks(List<List<String>> rows) {
    if (rows.stream().anyMatch(row -> row.size() >= 2 && String.join("", row).contains(" "))) {
      return false;
    }
    return rows.stream().allMatch(row -> row.size() > 2 && row.subList(0, 2).contains(""))
        || String.join("\t", rows.get(0)).matches("\\d++( ++\\d++)++")
        || rows.stream().dropWhile(row -> row.size() < 2).anyMatch(row -> row.size() < 2);
  }

  /** In "a b 0,5" and "a b {'x': 1, 'y': 2}" the commas separate no cells. */
  private static boolean isBlankSeparated(String text) {
    return text.indexOf(';') < 0
        && text.indexOf('\t') < 0
        && (text.indexOf(',') < 0
            ? text.indexOf('|') < 0
            : BLANKS_THEN_DATA.matcher(text).matches());
  }

  CSVFormat format() {
    return CSVFormat.RFC4180.builder().setDelimiter(mark).setIgnoreSurroundingSpaces(true).get();
  }

  /** The cells of one line. A quotation that goes past its end makes the line one cell. */
  List<String> split(String line) {
    if (this == BLANKS) {
      return words(line);
    } else if (line.indexOf('"') < 0) {
      return cells(line.split(mark == '|' ? "\\|" : String.valueOf(mark), -1));
    }
    try (CSVParser parser = CSVParser.parse(line, format())) {
      List<CSVRecord> records = parser.getRecords();
      return records.isEmpty() ? List.of() : cells(records.get(0).values());
    } catch (IOException | UncheckedIOException unclosed) {
      return List.of(line);
    }
  }

  /** Trimmed, and without the empty cells that spreadsheets add at the end. */
  static List<String> cells(String[] values) {
    List<String> cells = new ArrayList<>(values.length);
    for (String cell : values) {
      String text = Cells.trim(cell);
      // ="007" is how a spreadsheet is told to keep the zeros.
      boolean guarded = text.length() > 2 && text.startsWith("=\"") && text.endsWith("\"");
      cells.add(guarded ? text.substring(2, text.length() - 1) : text);
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** A comment ends the row, and the dictionary that NetworkX puts after the ends is one cell. */
  private static List<String> words(String line) {
    List<String> cells = new ArrayList<>(4);
    Matcher word = WORD.matcher(line);
    while (word.find()) {
      char initial = line.charAt(word.start());
      if (cells.size() >= 2 && initial == '#') {
        break;
      } else if (cells.size() == 2 && initial == '{') {
        cells.add(Cells.trim(line.substring(word.start())));
        break;
      }
      cells.add(word.group(1) != null ? word.group(1) : word.group());
    }
    return cells;
  }
}
