package io.backbone.internal.read.markup;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads GML: pairs of a key and a value, where a value may be a list of pairs in brackets. */
public final class GmlReader {
  private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,18}");
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|[a-z]+);");
  private static final Map<String, String> NAMED_ENTITIES =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final Reading reading;
  private final MarkupTokens tokens;
  private final FieldValues element = new FieldValues();
  private NetworkDraft draft;
  private boolean directed;
  private boolean group;
  private int graphs;

  /** Where a fault lies, if not at the token. */
  private long faultLine;

  private GmlReader(Reading reading) {
    this.reading = reading;
    this.tokens = new MarkupTokens(reading.source(), true);
    this.draft = new NetworkDraft(reading.options(), reading.notes());
  }

  public static void read(Reading reading) throws IOException {
    GmlReader reader = new GmlReader(reading);
    try {
      reader.tokens.start();
      reader.readPairs("", new FieldValues(), 0);
    } catch (InputException e) {
      throw reading.source().at(reader.faultLine > 0 ? reader.faultLine : reader.tokens.line(), e);
    }
  }

  /** Reads to the end of the list that these keys lead to, such as {@code /graph/node}. */
  private void readPairs(String path, FieldValues facts, int depth) throws IOException {
    if (depth > reading.options().limits().maxDepth()) {
      throw InputException.overLimit("lists are nested too deeply (max-depth)");
    }
    while (!tokens.take(depth == 0 ? MarkupTokens.END : ']')) {
      long line = tokens.line();
      if (tokens.kind() == MarkupTokens.END) {
        throw InputException.malformed("the file ends before its last ]");
      }
      String key = tokens.id();
      if (!KEY.matcher(key).matches()) {
        throw InputException.malformed("expected a key, but found " + quote(key));
      } else if (tokens.take('[')) {
        readList(path + "/" + key.toLowerCase(Locale.ROOT), facts, depth + 1, line);
      } else {
        readValue(path, key, facts);
      }
    }
  }

  private void readList(String path, FieldValues outer, int depth, long line) throws IOException {
    boolean isElement = path.equals("/graph/node") || path.equals("/graph/edge");
    FieldValues facts = isElement ? element : depth == 1 ? new FieldValues() : outer;
    if (isElement) {
      element.clear();
      group = false;
    }
    readPairs(path, facts, depth);
    faultLine = line;
    if (path.equals("/graph/edge")) {
      draft.link(element);
    } else if (isElement) {
      addNode();
    } else if (path.equals("/graph")) {
      draft.declareDirected(directed);
      reading.found(MarkupGraph.snapshot(draft, facts, ++graphs, reading));
      draft = new NetworkDraft(reading.options(), reading.notes());
      directed = false;
    }
    faultLine = 0;
  }

  /** Keys are matched as written, so that a "Source" attribute does not clash with "source". */
  private void readValue(String path, String key, FieldValues facts) throws IOException {
    boolean bare = tokens.kind() == MarkupTokens.WORD;
    String value = ENTITY.matcher(tokens.id()).replaceAll(GmlReader::character);
    Field.Name name = Field.named(key);
    boolean own = path.equals("/graph/node") || path.equals("/graph/edge");
    directed |= path.equals("/graph") && key.equalsIgnoreCase("directed") && value.equals("1");
    group |= own && key.equalsIgnoreCase("isGroup") && value.equals("1");
    if (name != null && own) {
      // An ID without quotes is a number, so 007 is 7.
      boolean number =
          bare
              && name.field().isId()
              && NUMBER.matcher(value).matches()
              && !reading.options().asListed();
      facts.put(name, number ? Long.toString(Long.parseLong(value)) : value);
    } else if (name != null
        && (path.equals("/graph")
            || (path.equals("/graph/node/graphics") && key.matches("[xyXY]")))) {
      facts.put(name.nested(), value);
    }
  }

  private void addNode() {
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

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    String character = NAMED_ENTITIES.getOrDefault(name, entity.group());
    if (name.startsWith("#")) {
      boolean hex = !Character.isDigit(name.charAt(1));
      int code = Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10);
      if (Character.isValidCodePoint(code) && Character.getType(code) != Character.SURROGATE) {
        character = Character.toString(code);
      }
    }
    return Matcher.quoteReplacement(character);
  }
}
