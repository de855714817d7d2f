package io.backbone.internal.read.table;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Streams the rows of a table, without its comments and empty rows. */
final class TableRows {
  /** The lines that databases and Markdown draw around a table, and the count below it. */
  private static final Pattern FRAME =
      Pattern.compile(
          "(?=.*(--|==|\\|:?-))[-+=|: \\t]{3,}|-\\|*|\\(\\d+ rows?\\)|\\d+ rows? in set.*|```\\w*");

  private static final String FRAME_STARTS = "-+=|:(`";

  private TableRows() {}

  static boolean isFrame(String text) {
    return !text.isEmpty()
        && (FRAME_STARTS.indexOf(text.charAt(0)) >= 0 || text.endsWith("sec)"))
        && FRAME.matcher(text).matches();
  }

  private static boolean isFrame(List<String> cells) {
    String first = cells.get(0);
    boolean likely =
        first.isEmpty()
            || FRAME_STARTS.indexOf(first.charAt(0)) >= 0
            || cells.get(cells.size() - 1).endsWith("sec)");
    return likely && isFrame(String.join("|", cells));
  }

  static boolean isComment(String text) {
    return text.startsWith("#") || text.startsWith("%") || text.startsWith("//");
  }

  /**
   * Hands over each row after so many lines, with its line's number, which also goes in front of
   * any fault. Under a header, a row that starts like {@code #1} is no comment.
   */
  static void forEach(
      Source source,
      Separator separator,
      int linesBefore,
      boolean headed,
      Notes notes,
      ObjLongConsumer<List<String>> reader)
      throws IOException {
    for (int i = 0; i < linesBefore; i++) {
      source.readLine();
    }
    if (separator == Separator.BLANKS) {
      source.forEachLine(
          line -> {
            List<String> cells =
                isComment(line.stripLeading()) || isFrame(line.strip())
                    ? List.of()
                    : separator.split(line);
            if (!cells.isEmpty()) {
              reader.accept(cells, source.line());
            }
          });
      return;
    }
    // Closing the parser would close the source, which its owner does.
    CSVParser parser = separator.format().parse(source);
    Iterator<CSVRecord> records = parser.iterator();
    while (true) {
      long line = source.line() + parser.getCurrentLineNumber() + 1;
      if (!hasNext(records, source, line)) {
        return;
      }
      List<String> cells = Separator.cells(records.next().values());
      boolean comment =
          !cells.isEmpty()
              && isComment(cells.get(0))
              && (!headed || cells.size() < 2 || cells.get(0).matches("(?s)\\W+( .*)?"));
      if (comment) {
        notes.count("comment lines left out", cells.get(0));
      } else if (!cells.isEmpty() && !isFrame(cells)) {
        source.at(line, () -> reader.accept(cells, line));
      }
    }
  }

  private static boolean hasNext(Iterator<CSVRecord> records, Source source, long line)
      throws IOException {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw source.at(
            line, InputException.malformed("a quotation is not closed, or text follows its end"));
      }
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
