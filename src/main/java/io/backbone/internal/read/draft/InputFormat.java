package io.backbone.internal.read.draft;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kinds of file that hold snapshots. Dialects that share a reader are names of one kind. */
public enum InputFormat {
  JSON(
      "json jsonl netjson meshviewer zigbee2mqtt node-link zha zwave-js meshtastic batadv-vis jsoninfo otbr"),
  GRAPHML("graphml"),
  GML("gml"),
  DOT("dot graphviz"),
  OLSR_TEXT("txtinfo"),
  OPENTHREAD_TEXT("meshdiag"),
  TABLE("csv tsv"),
  EDGE_LIST("edge-list"),
  ADJACENCY_LIST("adjacency-list"),
  MATRIX("matrix"),
  K7("k7"),
  MATRIX_MARKET("matrix-market mtx"),
  METIS("metis"),
  DIMACS("dimacs pace");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> names;

  InputFormat(String names) {
    this.names = List.of(names.split(" "));
  }

  /** Finds a format by any of its names, in any case, with or without the hyphen. */
  public static InputFormat named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT).replace("-", "");
    for (InputFormat format : values()) {
      if (format.names.stream().anyMatch(known -> known.replace("-", "").equals(wanted))) {
        return format;
      }
    }
    String all =
        Arrays.stream(values())
            .flatMap(format -> format.names.stream())
            .collect(Collectors.joining(", "));
    throw InputException.impossible(UserText.quote(name) + " is not a format; use one of " + all);
  }
}
