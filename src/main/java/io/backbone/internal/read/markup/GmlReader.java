package io.backbone.internal.read.markup;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Draft;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.markup.GmlTokens.Kind;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads GML: pairs of a key and a value, where a value may be a list of pairs in brackets. */
public final class GmlReader {
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*");

  private final Reading reading;
  private final GmlTokens tokens;
  private final FieldValues element = new FieldValues();
  private String keyAsWritten = "";
  private boolean group;
  private int graphs;

  private GmlReader(Reading reading) {
    this.reading = reading;
    this.tokens = new GmlTokens(reading.source());
  }

  public static void read(Reading reading) throws IOException {
    new GmlReader(reading).readFile();
  }

  private void readFile() throws IOException {
    for (String key = nextKey(Kind.END); key != null; key = nextKey(Kind.END)) {
      if (!opensList(key)) {
        continue;
      }
      if (key.equals("graph")) {
        readGraph();
      } else {
        skipList();
      }
    }
  }

  private void readGraph() throws IOException {
    long firstLine = tokens.line();
    Draft draft = new Draft(reading.options(), reading.notes());
    boolean directed = false;
    FieldValues graph = new FieldValues();
    for (String key = nextKey(Kind.CLOSE); key != null; key = nextKey(Kind.CLOSE)) {
      long elementLine = tokens.line();
      if (!opensList(key)) {
        keep(graph, true);
        directed |= key.equals("directed") && tokens.text().equals("1");
      } else if (key.equals("node")) {
        readElement();
        at(elementLine, () -> addNode(draft));
      } else if (key.equals("edge")) {
        readElement();
        at(elementLine, () -> draft.link(element));
      } else {
        skipList();
      }
    }
    draft.declareDirected(directed);
    at(firstLine, () -> reading.found(MarkupGraph.snapshot(draft, graph, ++graphs, reading)));
  }

  private void addNode(Draft draft) {
    String label = element.text(Field.NAME);
    if (!element.has(Field.ID) && label != null) {
      // GML lets a node that no edge names go without an id.
      reading.notes().count("nodes with no id, whose label is their ID", label);
      element.put(Field.ID.ownName(), label);
    }
    String id = element.text(Field.ID);
    if (group && id != null) {
      draft.group(id);
    } else {
      draft.node(element);
    }
  }

  private void readElement() throws IOException {
    element.clear();
    group = false;
    for (String key = nextKey(Kind.CLOSE); key != null; key = nextKey(Kind.CLOSE)) {
      if (!opensList(key)) {
        keep(element, false);
        group |= key.equals("isgroup") && tokens.text().equals("1");
      } else if (key.equals("graphics")) {
        readPosition();
      } else {
        skipList();
      }
    }
  }

  private void readPosition() throws IOException {
    for (String key = nextKey(Kind.CLOSE); key != null; key = nextKey(Kind.CLOSE)) {
      if (opensList(key)) {
        skipList();
      } else if (key.equals("x") || key.equals("y")) {
        keep(element, true);
      }
    }
  }

  /** Keys are matched as written, so that a "Source" attribute does not clash with "source". */
  private void keep(FieldValues facts, boolean freeForm) {
    Field.Name name = Field.named(keyAsWritten);
    if (name != null) {
      Field.Name ranked = freeForm ? name.nested() : name;
      // An ID without quotes is a number, so 007 is 7.
      boolean number =
          name.field().isId()
              && !tokens.isQuoted()
              && !reading.options().asListed()
              && tokens.text().matches("[-+]?\\d{1,18}");
      String value = number ? Long.toString(Long.parseLong(tokens.text())) : tokens.text();
      at(tokens.line(), () -> facts.put(ranked, value));
    }
  }

  /** The next key in lower case, or null at the token that ends the list. */
  private @Nullable String nextKey(Kind end) throws IOException {
    Kind kind = tokens.next();
    if (kind == end) {
      return null;
    } else if (kind == Kind.END) {
      throw fault("the file ends before its last ]");
    } else if (kind != Kind.TEXT || !KEY.matcher(tokens.text()).matches()) {
      String found = kind == Kind.TEXT ? quote(tokens.text()) : "a bracket";
      throw fault("expected a key, but found " + found);
    }
    keyAsWritten = tokens.text();
    return keyAsWritten.toLowerCase(Locale.ROOT);
  }

  private boolean opensList(String key) throws IOException {
    Kind kind = tokens.next();
    if (kind != Kind.TEXT && kind != Kind.OPEN) {
      throw fault("the key " + quote(key) + " has no value");
    }
    return kind == Kind.OPEN;
  }

  private void skipList() throws IOException {
    for (int depth = 1; depth > 0; ) {
      switch (tokens.next()) {
        case OPEN -> depth++;
        case CLOSE -> depth--;
        case END -> throw fault("the file ends before its last ]");
        case TEXT -> {}
      }
    }
  }

  private InputException fault(String message) {
    return reading.source().at(tokens.line(), InputException.malformed(message));
  }

  private void at(long line, Runnable step) {
    reading.source().at(line, step);
  }
}
