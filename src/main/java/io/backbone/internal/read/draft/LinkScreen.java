package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.LinkKind;
import io.backbone.internal.read.text.Notes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says which links of one network are left out for their type, status or signal. */
final class LinkScreen {
  private static final List<Field> KINDS = List.of(Field.TYPE, Field.STATUS, Field.KIND);
  private static final Set<String> UP =
      Set.of("up", "online", "active", "ok", "connected", "enabled");

  private static final Pattern PUNCTUATION = Pattern.compile("[-\\s_/()]+");

  private final LinkRules rules;
  private final boolean asListed;
  private final Notes notes;
  private final Set<String> wordsSeen = new HashSet<>();
  private final Set<Field> measured = new HashSet<>();

  LinkScreen(ReadOptions options, Notes notes) {
    this.rules = options.amendments().links();
    this.asListed = options.asListed();
    this.notes = notes;
  }

  /** The cause for which a link is left out, or null if its type and status let it count. */
  @Nullable String leftOut(FieldValues link) {
    String cause = link.isDown() && !keeps(link.word(Field.STATUS)) ? "links that are down" : null;
    for (int i = 0; i < KINDS.size() && cause == null; i++) {
      String word = i == 0 ? LinkFields.type(link) : link.word(KINDS.get(i));
      if (word.isEmpty() || (asListed && i > 0)) {
        continue;
      }
      LinkKind kind = null;
      // As in "mesh-vpn" or "WireGuard tunnel".
      for (String part : asListed ? new String[0] : PUNCTUATION.split(word)) {
        kind = kind == null ? LinkKind.leftOut(part, Set.of()) : kind;
      }
      if (rules.skipped().contains(word)) {
        wordsSeen.add(word);
        cause = "links under --skip-links " + word;
      } else if (kind != null && !keeps(word) && !keeps(kind.label())) {
        cause = kind.cause();
      }
    }
    if (cause == null && link.isGiven(Field.STATUS) && !UP.contains(link.word(Field.STATUS))) {
      notes.count("links kept whose status says neither up nor down", link.word(Field.STATUS));
    }
    return cause;
  }

  private boolean keeps(String word) {
    boolean kept = rules.kept().contains(word);
    if (kept) {
      wordsSeen.add(word);
    }
    return kept;
  }

  /** The cause for which a report is too weak, or null. */
  @Nullable String weakness(FieldValues link) {
    return isWeak(link, Field.SNR, rules.minSnr())
        ? "reports below --min-snr"
        : isWeak(link, Field.RSSI, rules.minRssi()) ? "reports below --min-rssi" : null;
  }

  private boolean isWeak(FieldValues link, Field measure, @Nullable Double least) {
    double value = least == null ? Double.NaN : LinkFields.decibels(link, measure);
    if (least == null || Double.isNaN(value)) {
      return false;
    }
    measured.add(measure);
    return value < least;
  }

  /** A flag that cannot act is more likely a mistake than a wish. */
  void noteIdleFlags() {
    rules.skipped().forEach(word -> noteIdle(word, "--skip-links leaves none out"));
    rules.kept().forEach(word -> noteIdle(word, "--keep-links brings none back"));
    noteUnmeasured(Field.SNR, rules.minSnr());
    noteUnmeasured(Field.RSSI, rules.minRssi());
  }

  private void noteIdle(String word, String outcome) {
    if (!wordsSeen.contains(word)) {
      notes.say("no link is left out for the type or status " + quote(word) + ", so " + outcome);
    }
  }

  private void noteUnmeasured(Field measure, @Nullable Double least) {
    if (least != null && !measured.contains(measure)) {
      notes.say(
          "no link states its %1$s, so --min-%1$s leaves none out".formatted(measure.label()));
    }
  }
}
