package io.backbone.internal.read.json;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.UserText;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what a JSON object is that holds no network. */
final class UnreadJson {
  private static final int KEYS_SHOWN = 6;

  private UnreadJson() {}

  /** {@code keys} are those of its keys, folded, that mean nothing in a snapshot. */
  static String explain(Set<String> keys, boolean placedNodes, @Nullable String error) {
    if (keys.contains("dominatingset")) {
      return "this is a result, where a snapshot belongs";
    } else if (error != null && !error.matches("|0|false")) {
      return "this is no network, but a report of the error " + quote(error);
    } else if (keys.contains("features")) {
      return "GeoJSON is not read; export the positions as CSV and give --range";

    } else if (keys.contains("adjacency")) {
      return "NetworkX's adjacency form is not read; write the graph with node_link_data";
    } else if (placedNodes
        && keys.stream()
            .noneMatch(key -> key.matches(".*(link|edge|arc|connection|relation|route).*"))) {
      return "the JSON object has nodes but no list of \"links\"; --range links nodes by their"
          + " positions, and a network without links needs \"links\": []";
    }
    String shown =
        keys.stream().limit(KEYS_SHOWN).map(UserText::quote).collect(Collectors.joining(", "));
    return "the JSON object has no list of \"links\" and no lists of neighbours"
        + (keys.isEmpty() ? "" : "; it has the keys " + shown);
  }
}
