package io.backbone.internal.graph;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.Locale;

/** Whether a node may be a member of the backbone. */
public enum NodeRole {
  /** May be chosen. */
  CANDIDATE,
  /** Always chosen. */
  PINNED,
  /** Never chosen, but must still be covered. */
  EXCLUDED,
  /** Always chosen, and where traffic goes when nodes are served from gateways. */
  GATEWAY,
  /** A place where a node could be put up. May be chosen, and needs no cover itself. */
  SITE;

  private static final NodeRole[] ALL = values();

  private final String label = name().toLowerCase(Locale.ROOT);

  public boolean isAlwaysMember() {
    return this == PINNED || this == GATEWAY;
  }

  /** Reads a role in any case; the error names the node. */
  public static NodeRole parse(String text, String nodeId) {
    for (NodeRole role : ALL) {
      if (role.label.equals(text) || role.label.equalsIgnoreCase(text.strip())) {
        return role;
      }
    }
    throw InputException.impossible(
        "node %s has the unknown role %s; use candidate, pinned, excluded, gateway or site"
            .formatted(UserText.quote(nodeId), UserText.quote(text)));
  }

  public String label() {
    return label;
  }
}
