package io.backbone.internal.read.neighbour;

import io.backbone.internal.message.Numbers;
import io.backbone.internal.read.draft.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one entry or message says of one node. */
final class NodeReport {
  /** How a report stands to the others about its node. */
  enum Kind {
    /** The node with all its neighbours, in place of any earlier list. */
    WHOLE,
    /** The node with some more neighbours, or none. */
    PART,
    /** Facts that count only if the node turns up in another report. */
    HEARSAY
  }

  final String id;
  Kind kind;

  /** When the report was made, in milliseconds since 1970, or 0. */
  long millis;

  @Nullable Boolean relays;
  final Map<Field.Name, Object> facts = new LinkedHashMap<>(4);

  /** Values that other nodes' lists might name it by, where no tool's dialect says which. */
  final List<String> otherKeys = new ArrayList<>(0);

  /** What it says of other nodes, which goes when its list is replaced. */
  final List<NodeReport> children = new ArrayList<>(0);

  final List<String> aliases = new ArrayList<>(0);
  final List<Neighbour> neighbours = new ArrayList<>(0);

  NodeReport(String id, Kind kind) {
    this.id = id;
    this.kind = kind;
  }

  NodeReport named(@Nullable String name) {
    if (name != null && !name.isBlank()) {
      facts.put(Field.NAME.ownName(), name);
    }
    return this;
  }

  NodeReport at(double latitude, double longitude) {
    // Devices without a fix report zeros.
    if (Double.isFinite(latitude + longitude) && (latitude != 0 || longitude != 0)) {
      facts.put(Field.LATITUDE.ownName(), latitude);
      facts.put(Field.LONGITUDE.ownName(), longitude);
    }
    return this;
  }

  /** Above 100 is mains, and the blank replaces the node's last charge. NaN says nothing. */
  NodeReport charged(double percent) {
    if (percent >= 0) {
      facts.put(Field.BATTERY.ownName(), percent <= 100 ? Numbers.exact(percent) + "%" : "");
    }
    return this;
  }

  NodeReport gateway(boolean marked) {
    if (marked) {
      facts.put(Field.GATEWAY.ownName(), "true");
    }
    return this;
  }

  NodeReport online(boolean online) {
    facts.put(Field.ONLINE.ownName(), Boolean.toString(online));
    return this;
  }

  NodeReport relays(boolean can) {
    relays = can;
    return this;
  }

  NodeReport alias(String address) {
    aliases.add(address);
    return this;
  }

  NodeReport hears(Neighbour neighbour) {
    neighbours.add(neighbour);
    return this;
  }
}
