package io.backbone.internal.read.draft;

import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.text.Notes;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Notes IDs that differ only in case, spacing or Unicode form: often one node, typed twice. */
final class Lookalikes {
  private static final Pattern INVISIBLE = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\p{Cc}]");

  private Lookalikes() {}

  static void note(NetworkGraph network, Notes notes) {
    Map<String, String> spellings = new HashMap<>();
    for (int v = 0; v < network.nodeCount(); v++) {
      String id = network.id(v);
      if (id.endsWith(".0") && network.indexOf(id.substring(0, id.length() - 2)) >= 0) {
        // pandas writes a column of whole numbers so when one of its cells is empty.
        notes.countPair(
            "IDs kept apart that are the same number", id.substring(0, id.length() - 2), id);
      }
      String plain = plain(id);
      if (plain.equals(id)) {
        continue;
      }
      String other = network.indexOf(plain) >= 0 ? plain : spellings.putIfAbsent(plain, id);
      if (other != null) {
        notes.countPair(
            "IDs kept apart that differ only in case, spacing or Unicode form", other, id);
      }
    }
  }

  private static String plain(String id) {
    int visible = 0;
    while (visible < id.length() && id.charAt(visible) > ' ' && id.charAt(visible) < 0x7F) {
      visible++;
    }
    return visible == id.length()
        ? id.toLowerCase(Locale.ROOT)
        : INVISIBLE
            .matcher(Normalizer.normalize(id, Normalizer.Form.NFKC))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
  }
}
