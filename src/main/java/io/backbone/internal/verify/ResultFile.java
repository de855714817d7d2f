package io.backbone.internal.verify;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.json.JsonDocuments;
import io.backbone.internal.read.json.JsonText;
import io.backbone.internal.read.table.MemberTable;
import io.backbone.internal.read.text.Inputs;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The content of a file of results, in one of three forms.
 *
 * @param name as the user gave it
 * @param results those in JSON, in order
 * @param solutions null unless the file holds PACE solutions
 * @param list null unless it lists the members of one set
 */
public record ResultFile(
    String name,
    List<StatedResult> results,
    @Nullable PaceSolutions solutions,
    @Nullable MemberList list) {
  /** Reads a file, or standard input for {@code -}. Any fault is an {@link InputException}. */
  public static ResultFile read(String argument, ReadOptions options, Consumer<String> notes) {
    String name = UserText.escape(Inputs.name(argument));
    Notes gathered = new Notes();
    try (InputStream in = Inputs.open(argument);
        Source source = new Source(in, name, options.encoding(), gathered)) {
      ResultFile file = read(source, options);
      gathered.drain().forEach(note -> notes.accept(name + ": " + note));
      return file;
    } catch (IOException e) {
      throw Inputs.explain(e, name);
    }
  }

  private static ResultFile read(Source source, ReadOptions options) throws IOException {
    String first = source.peekLine(1 << 12);
    if (!first.isEmpty() && !first.startsWith("{") && !first.startsWith("[")) {
      List<String> lines = new ArrayList<>();
      source.forEachLine(lines::add);
      PaceSolutions solutions = new PaceSolutions(source.name(), lines);
      return solutions.fitTheFile()
          ? new ResultFile(source.name(), List.of(), solutions, null)
          : new ResultFile(source.name(), List.of(), null, MemberTable.read(source.name(), lines));
    }
    List<StatedResult> results = new ArrayList<>();
    JsonDocuments documents = new JsonDocuments(source);
    Consumer<InputException> refuse =
        fault -> {
          throw fault;
        };
    for (JsonText text = documents.next(refuse); text != null; text = documents.next(refuse)) {
      results.add(ResultParser.parse(text, options));
    }
    if (results.isEmpty()) {
      throw InputException.malformed("the file holds no result").at(source.name());
    }
    return new ResultFile(source.name(), results, null, null);
  }
}
