package io.backbone.internal.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the elements of a JSON list of nodes or links into {@link FieldValues}. */
final class JsonElements {
  private static final List<Field> AXES = List.of(Field.X, Field.Y, Field.Z);
  private static final int LONGEST_TUPLE = 8;
  private static final int MOST_ALIASES = 10_000;

  private static final Pattern KEY_OF_ID =
      Pattern.compile("(?i).*(id|addr|address|name|mac|ip|host|key|num|eui|eui64)");

  private final JsonParser parser;
  private final Notes notes;
  private final FieldValues facts = new FieldValues();

  /** What is known of each key, as a list repeats the same few. */
  private final Map<String, Optional<Field.Name>> names = new HashMap<>();

  private boolean inLink;
  private boolean inNode;

  JsonElements(JsonParser parser, Notes notes) {
    this.notes = notes;
    this.parser = parser;
  }

  /** Reads the node at the parser: an object, or its ID alone. */
  FieldValues node() throws IOException {
    inLink = false;
    inNode = true;
    facts.clear();
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      readFields(false, true);
    } else {
      put(Field.ID.ownName());
    }
    return facts;
  }

  /**
   * Reads the node at the parser: an object, or its coordinates alone. If nothing in it is like an
   * ID, its ID is its number.
   */
  FieldValues placedNode(int number) throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      facts.clear();
      readPoint();
    } else {
      node();
    }
    if (!facts.has(Field.ID) && !facts.has(Field.NAME)) {
      List<String> keys = facts.otherKeys();
      facts.put(Field.ID.ownName(), keys.isEmpty() ? Integer.toString(number) : keys.get(0));
    }
    return facts;
  }

  /** Reads the object at the parser, which is a link if it has a source. */
  FieldValues either() throws IOException {
    inLink = true;
    inNode = true;
    facts.clear();
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw InputException.malformed("an element must be an object, in { and }");
    }
    readFields(false, true);
    return facts;
  }

  /** Reads the link at the parser: an object, or a pair of IDs. */
  FieldValues link() throws IOException {
    inLink = true;
    inNode = false;
    facts.clear();
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      readFields(false, true);
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      for (int i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
        if (i == 2) {
          throw InputException.malformed(
              "a link that is a list must be a pair of IDs; write a matrix, or links with weights, as CSV");
        }
        put((i == 0 ? Field.SOURCE : Field.TARGET).ownName());
      }
    } else {
      throw InputException.malformed("a link must be an object with a source and a target");
    }
    return facts;
  }

  /** {@code withIds}: an ID in most nested blocks is the user's own, and not the element's. */
  private void readFields(boolean nested, boolean withIds) throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      Field.Name name = named(key);
      if (name != null && (!name.field().isId() || (withIds && applies(name.field())))) {
        put(nested ? name.nested() : name);
      } else if (token == JsonToken.START_OBJECT && isBlock(key)) {
        readFields(true, withIds && key.equals("data"));
      } else if (token == JsonToken.START_ARRAY && isPoint(key)) {
        if (key.equals("coordinates")) {
          facts.put(Field.COORDINATES.ownName(), key);
        }
        readPoint();
      } else if (token == JsonToken.START_ARRAY
          && inLink
          && (key.equals("route") || key.equals("path"))) {
        // A route lists the relays, and a path the ends too.
        double hops = key.equals("route") ? 1 : -1;
        for (; parser.nextToken() != JsonToken.END_ARRAY; parser.skipChildren()) {
          hops++;
        }
        facts.put(Field.HOPS.ownName().nested(), hops);
      } else if (token == JsonToken.START_ARRAY && key.equals("local_addresses") && inNode) {
        readAliases();
      } else {
        if (name == null && !nested) {
          notes.countDistinct("unknown fields of nodes and links ignored", key);
          if (inNode && isPlainId(token) && KEY_OF_ID.matcher(key).matches()) {
            facts.otherKey(parser.getText());
          }
        }
        parser.skipChildren();
      }
    }
  }

  private Field.@Nullable Name named(String key) {
    Field.Name exact = Field.namedExactly(key);
    return exact != null || names.size() > MOST_ALIASES
        ? exact
        : names.computeIfAbsent(key, unused -> Optional.ofNullable(Field.named(key))).orElse(null);
  }

  private boolean isPlainId(JsonToken token) throws IOException {
    return token == JsonToken.VALUE_NUMBER_INT
        || (token == JsonToken.VALUE_STRING && parser.getTextLength() > 0);
  }

  /** A node's "source" and a link's "id" are the user's own. */
  private boolean applies(Field id) {
    return (id == Field.SOURCE || id == Field.TARGET) ? inLink : inNode;
  }

  private static boolean isPoint(String key) {
    return key.equals("pos") || key.equals("position") || key.equals("coordinates");
  }

  private static boolean isBlock(String key) {
    return switch (key) {
      case "properties", "location", "position", "pos", "geometry", "data" -> true;
      default -> false;
    };
  }

  private void readAliases() throws IOException {
    List<String> addresses = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (addresses.size() == MOST_ALIASES) {
        throw InputException.overLimit("a node has more than " + MOST_ALIASES + " local_addresses");
      } else if (parser.currentToken() == JsonToken.VALUE_STRING && parser.getTextLength() > 0) {
        addresses.add(Cells.wellFormed(parser.getText()));
      }
      parser.skipChildren();
    }
    facts.aliases(addresses);
  }

  private void readPoint() throws IOException {
    for (int i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
      if (i < AXES.size()) {
        put(AXES.get(i).ownName().nested());
      }
      parser.skipChildren();
    }
  }

  private void put(Field.Name name) throws IOException {
    Object value = name.field().isId() ? id() : plain(name.field());
    if (value != null) {
      facts.put(name, value);
    }
  }

  private @Nullable Object plain(Field field) throws IOException {
    JsonToken token = parser.currentToken();
    if (field == Field.FAILED && token == JsonToken.START_ARRAY) {
      StringJoiner scans = new StringJoiner(",");
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        scans.add(parser.skipChildren().getText());
      }
      return scans.toString();
    } else if (token.isStructStart()) {
      parser.skipChildren();
      return FieldValues.STRUCTURE;
    }
    if (token.isNumeric() && !isText(field)) {
      return parser.getDoubleValue();
    }
    return token == JsonToken.VALUE_NULL ? null : parser.getText();
  }

  /** Whether a number in this field is kept as it was written. */
  private static boolean isText(Field field) {
    return field == Field.NAME
        || field == Field.ROLE
        || field == Field.STATUS
        || field == Field.NETWORK
        || field == Field.TYPE
        || field == Field.ONLINE;
  }

  private @Nullable Object id() throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_STRING -> Cells.wellFormed(parser.getText());
      case VALUE_NUMBER_INT -> {
        String digits = parser.getText();
        long number = Cells.whole(digits);
        yield number < 0 ? digits : Long.valueOf(number);
      }
      // Python writes NaN for a value that pandas lacks.
      case VALUE_NUMBER_FLOAT -> parser.isNaN() ? null : parser.getText();
      case VALUE_NULL -> null;
      case START_OBJECT -> idInside();
      case START_ARRAY -> tuple();
      default ->
          throw InputException.malformed("an ID must be text or a number, not " + parser.getText());
    };
  }

  /** Zigbee2MQTT and D3 give a link's end as an object that holds the ID. */
  private @Nullable Object idInside() throws IOException {
    Object id = null;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken().isScalarValue() && (key.equals("ieeeAddr") || key.equals("id"))) {
        id = id();
      }
      parser.skipChildren();
    }
    return id;
  }

  /** NetworkX writes a tuple, such as a grid's node, as a list. */
  private String tuple() throws IOException {
    StringJoiner text = new StringJoiner(", ", "(", ")");
    int parts = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken().isStructStart() || ++parts > LONGEST_TUPLE) {
        throw InputException.malformed("an ID must be text, a number or a short list of those");
      }
      text.add(parser.getText());
    }
    if (parts == 0) {
      throw InputException.malformed("an ID must not be an empty list");
    }
    return Cells.wellFormed(text.toString());
  }
}
