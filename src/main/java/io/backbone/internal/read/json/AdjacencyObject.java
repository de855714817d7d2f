package io.backbone.internal.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code {"a": ["b", "c"], "b": ["a"]}}: an object that maps each node to its neighbours. */
final class AdjacencyObject {
  private AdjacencyObject() {}

  /** Null unless every value is a list of IDs, and some key is in one of them. */
  static @Nullable NetworkGraph read(JsonParser parser, ReadOptions options, Notes notes)
      throws IOException {
    if (!parser.hasCurrentToken()) {
      parser.nextToken();
    }
    Notes tentative = notes.tentative();
    NetworkDraft draft = new NetworkDraft(options, tentative);

    Set<String> keys = new HashSet<>();
    Set<String> listed = new HashSet<>();
    boolean wrapped = false;
    boolean pairs = true;
    for (String id = parser.nextFieldName(); id != null; id = parser.nextFieldName()) {
      JsonToken value = parser.nextToken();
      // Z-Wave JS UI answers refreshNeighbors with its lists under "result".
      if (keys.isEmpty() && value == JsonToken.START_OBJECT && id.matches("result|neighbou?rs")) {
        return read(parser, options, notes);
      } else if (keys.isEmpty() && value.isScalarValue()) {
        wrapped = true;
        continue;
      } else if (wrapped || value != JsonToken.START_ARRAY) {
        return null;
      }
      int numbers = 0;
      keys.add(Cells.wellFormed(id));
      draft.node(id);
      for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; ) {
        if (token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NUMBER_INT) {
          return null;
        }
        listed.add(Cells.wellFormed(parser.getText()));
        numbers += token == JsonToken.VALUE_NUMBER_INT ? 1 : 0;
        draft.link(id, parser.getText(), Field.QUALITY, Double.NaN);
      }
      pairs &= numbers == 2;
    }
    if (pairs
        && keys.size() > 1
        && 2 * listed.stream().filter(keys::contains).count() <= listed.size()) {
      throw InputException.malformed(
          "the lists look like positions, not neighbours; write them as a table under the header id,x,y");
    } else if (Collections.disjoint(keys, listed)) {
      return null;
    }
    NetworkGraph network = draft.build(null);
    notes.adopt(tentative);
    notes.say("each key is read as a node, and its list as that node's neighbours");
    return network;
  }
}
