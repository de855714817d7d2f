package io.backbone.internal.verify;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sets in PACE's form: the size on one line, then a member a line. Several may follow on. */
public final class PaceSolutions {
  /** A set as it was listed, with the size that was stated for it. */
  public record Solution(String place, long statedSize, List<String> members) {}

  private final String name;
  private final List<String> lines;
  private int position;

  PaceSolutions(String name, List<String> lines) {
    this.name = name;
    this.lines = lines.stream().map(Cells::trim).toList();
  }

  /**
   * Whether the file holds solutions, and not a bare list of members. A list that starts with a
   * number is told by its file's name, and by sizes that do not add up.
   */
  boolean fitTheFile() {
    List<String> listed = lines.stream().filter(line -> !isComment(line)).toList();
    if (name.endsWith(".sol") || listed.isEmpty()) {
      return true;
    } else if (Cells.whole(listed.get(0)) < 0) {
      return false;
    } else if (!name.matches("(?i).*\\.(txt|csv|tsv|list)")) {
      return true;
    }
    long next = 0;
    while (next < listed.size() && Cells.whole(listed.get((int) next)) >= 0) {
      next += 1 + Math.min(listed.size(), Cells.whole(listed.get((int) next)));
    }
    return next == listed.size();
  }

  /** The next set, or null at the end. The network tells a member named "c" from a comment. */
  public @Nullable Solution next(NetworkGraph network) {
    if (skipComments() == lines.size()) {
      return null;
    }
    String first = lines.get(position++);
    String place = name + ":" + position;
    long size = Cells.whole(first);
    if (size < 0) {
      throw InputException.malformed(
              "expected a result in JSON or the size of a PACE solution, but found " + quote(first))
          .at(place);
    }
    List<String> members = new ArrayList<>();
    while (members.size() < size && position < lines.size()) {
      String line = lines.get(position++);
      if (network.indexOf(line) >= 0 || !isComment(line)) {
        members.add(line);
      }
    }
    return new Solution(place, size, members);
  }

  /** Where the first line that no set has used is, or null if there is none. */
  public @Nullable String leftOver() {
    return skipComments() == lines.size() ? null : name + ":" + (position + 1);
  }

  private int skipComments() {
    while (position < lines.size() && isComment(lines.get(position))) {
      position++;
    }
    return position;
  }

  private static boolean isComment(String line) {
    return line.isEmpty() || new Words(line).next().equals("c");
  }
}
