package io.backbone.internal.report;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.UserText;
import java.util.List;
import java.util.stream.Collectors;

/** Shows nodes to people: each by its ID, with its name beside it if it has one. */
public record NodeNames(NetworkGraph network) {
  public String of(String id) {
    int node = network.indexOf(id);
    String name = node < 0 ? null : network.name(node);
    boolean named = name != null && !name.isBlank() && !name.equals(id);
    return ResultText.id(id) + (named ? " (" + UserText.escape(String.valueOf(name)) + ")" : "");
  }

  public String of(List<String> ids) {
    return ids.stream().map(this::of).collect(Collectors.joining(" "));
  }
}
