package io.backbone.internal.graph;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The links that are no part of the working network, by the words that a type or a status uses. */
public enum LinkKind {
  TUNNEL(
      "vpn",
      "tunnels",
      "tunnel fastd wireguard wg openvpn tinc l2tp gre gretap vxlan tun vtun ipsec zerotier"
          + " tunneldigger"),
  PLANNED("planned", "planned links", "proposed potential");

  private static final LinkKind[] ALL = values();

  private final String label;
  private final String cause;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> otherWords;

  LinkKind(String label, String cause, String otherWords) {
    this.label = label;
    this.cause = cause;
    this.otherWords = Set.of(otherWords.split(" ", -1));
  }

  /**
   * The kind for which a link of this type or status is left out, or null if it counts.
   *
   * @param kept in lower case. A kind's {@link #label} keeps all of that kind, and any other word
   *     only the links that use it
   */
  public static @Nullable LinkKind leftOut(String typeOrStatus, Set<String> kept) {
    String word = typeOrStatus.strip().toLowerCase(Locale.ROOT);
    for (LinkKind kind : ALL) {
      if (kind.label.equals(word) || kind.otherWords.contains(word)) {
        return kept.contains(word) || kept.contains(kind.label) ? null : kind;
      }
    }
    return null;
  }

  /** The word for the whole kind, as in {@code --keep-links vpn}. */
  public String label() {
    return label;
  }

  /** Its name in {@link Provenance#omitted}. */
  public String cause() {
    return cause;
  }
}
