package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.LinkKind;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Which of the links that a file lists count.
 *
 * @param skipped types and statuses that are left out, in lower case
 * @param kept those that count, although they do not by default
 */
public record LinkRules(
    Set<String> skipped,
    Set<String> kept,
    boolean bothWays,
    @Nullable Double minSnr,
    @Nullable Double minRssi) {
  public static final LinkRules NONE = new LinkRules(Set.of(), Set.of(), false, null, null);

  public LinkRules {
    if ((minSnr != null && !Double.isFinite(minSnr))
        || (minRssi != null && !Double.isFinite(minRssi))) {
      throw InputException.impossible("--min-snr and --min-rssi must be numbers");
    }
    skipped = words(skipped, "--skip-links");
    kept = words(kept, "--keep-links");
    for (String word : skipped) {
      if (kept.contains(word)) {
        throw InputException.impossible("--skip-links and --keep-links both name " + quote(word));
      }
    }
  }

  /** Whether a type or a status is one that decides if a link counts. */
  public boolean knows(String word) {
    return LinkKind.leftOut(word, Set.of()) != null
        || (!skipped.isEmpty() && skipped.contains(word.toLowerCase(Locale.ROOT)));
  }

  private static Set<String> words(Set<String> given, String flag) {
    Set<String> words = new TreeSet<>();
    given.forEach(word -> words.add(Cells.trim(word).toLowerCase(Locale.ROOT)));
    if (words.contains("")) {
      throw InputException.impossible(flag + " needs a type or a status, such as vpn");
    }
    return words;
  }
}
