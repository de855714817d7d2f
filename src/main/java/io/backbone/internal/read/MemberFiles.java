package io.backbone.internal.read;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.read.table.MemberTable;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the file of {@code --current}: a list, a table, or an earlier result. */
public final class MemberFiles {
  private static final Pattern JSON =
      Pattern.compile("\\{\\s*(\".*)?|\\[\\s*([\"{\\]].*|\\d+\\s*[,\\]].*(?<=[,\\]\\d]))?");
  private static final Pattern TEXT_REPORT = Pattern.compile(".*: \\d+ of \\d+ nodes? \\(.*");

  private MemberFiles() {}

  /** Any fault is an {@link InputException} that names the file. */
  public static MemberList read(String file, @Nullable Charset encoding) {
    String name = UserText.escape(Inputs.name(file));
    try (InputStream in = Inputs.open(file);
        Source source = new Source(in, name, encoding, Notes.unheard())) {
      String first = source.peekLine(1 << 12);
      if (JSON.matcher(first).matches()) {
        return lastResult(source);
      } else if (TEXT_REPORT.matcher(first).matches()) {
        throw InputException.malformed(
                "this is a result in words; save it with --format json or --format plan")
            .at(name);
      }
      List<String> lines = new ArrayList<>();
      source.forEachLine(lines::add);
      dropSize(name, lines);
      return MemberTable.read(name, lines);
    } catch (IOException e) {
      throw Inputs.explain(e, Inputs.name(file));
    }
  }

  /** A PACE solution starts with its size, which a list of numbers may do by chance. */
  private static void dropSize(String name, List<String> lines) {
    boolean pace = name.endsWith(".sol");
    if (pace) {
      lines.replaceAll(line -> line.startsWith("c ") ? "" : line);
    }
    List<String> listed = lines.stream().map(Cells::trim).filter(line -> !line.isEmpty()).toList();
    if (listed.isEmpty() || Cells.whole(listed.get(0)) != listed.size() - 1L) {
      return;
    }
    int first = lines.stream().map(Cells::trim).toList().indexOf(listed.get(0));
    List<String> rest = listed.subList(1, listed.size());
    if (pace || rest.contains(listed.get(0)) || rest.stream().anyMatch(id -> Cells.whole(id) < 0)) {
      lines.set(first, "");
    } else if (!rest.isEmpty()) {
      throw InputException.malformed(
              "%s could be a node, or the size of a PACE solution; put the header id above a list, or name a solution's file *.sol"
                  .formatted(UserText.quote(listed.get(0))))
          .at(name + ":" + (first + 1));
    }
  }

  /** The set of the last result, or a bare list of IDs. */
  private static MemberList lastResult(Source source) throws IOException {
    List<MemberList.Row> rows = new ArrayList<>();
    Set<String> networks = new HashSet<>();
    try (MappingIterator<JsonNode> values =
        new ObjectMapper().readerFor(JsonNode.class).readValues(source)) {
      while (values.hasNextValue()) {
        long line = values.getParser().currentTokenLocation().getLineNr();
        JsonNode value = values.nextValue();
        if (value.path("dominatingSet").isArray()) {
          networks.add(value.path("networkId").asText());
          rows.clear();
          value.path("dominatingSet").forEach(id -> rows.add(row(id, line, source)));
        } else {
          rows.add(row(value, line, source));
        }
        if (networks.size() > 1) {
          throw source.at(
              line, InputException.impossible("the results are of several networks; keep one's"));
        }
      }
    } catch (JsonProcessingException e) {
      throw source.at(
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          InputException.malformed("the JSON is broken or cut short"));
    }
    return new MemberList(source.name(), rows, List.of(0));
  }

  private static MemberList.Row row(JsonNode id, long line, Source source) {
    if (!id.isTextual() && !id.isIntegralNumber()) {
      throw source.at(
          line,
          InputException.malformed("expected a result with a \"dominatingSet\", or a list of IDs"));
    }
    return new MemberList.Row(line, List.of(id.asText()), false);
  }
}
