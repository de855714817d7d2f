package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Notes;
import java.util.regex.Pattern;

/** Reads a link's ends, and maps each format's measure to a quality from 0 (worst) to 1. */
public final class LinkFields {
  private static final double BEST_LQI = 255;

  /** What olsrd writes for a broken link, or more. */
  private static final double BROKEN_ETX = 4096;

  /** OLSR gives wired links 0.1. Anything less was scaled by mistake. */
  private static final double LEAST_ETX = 0.09;

  private static final Pattern DECIBELS = Pattern.compile(" ?dbm?$");

  private static final long ENDS = FieldValues.maskOf(Field.SOURCE, Field.TARGET);

  private LinkFields() {}

  /** The ID at {@link Field#SOURCE} or {@link Field#TARGET}. */
  public static String end(FieldValues link, Field end) {
    String id = link.text(end);
    if (id != null) {
      return id;
    }
    String other = link.text(end == Field.SOURCE ? Field.TARGET : Field.SOURCE);
    if (other == null) {
      throw withoutEnds();
    }
    throw new InputException(
        InputException.Kind.LINK_WITHOUT_END,
        "the link %s %s has no %s"
            .formatted(end == Field.SOURCE ? "to" : "from", quote(other), end.label()));
  }

  public static InputException withoutEnds() {
    return new InputException(
        InputException.Kind.LINK_WITHOUT_END, "a link has no source and no target");
  }

  /** The quality, which is 0 for a link that delivers nothing, or NaN when it states none. */
  public static double quality(FieldValues link, ReadOptions options, Notes notes) {
    if (link.hasOnly(ENDS)) {
      return Double.NaN;
    }
    if (link.isGiven(Field.QUALITY) && !link.isNested(Field.QUALITY)) {
      Double quality = link.number(Field.QUALITY);
      if (quality == null || !(quality >= 0 && quality <= 1)) {
        throw InputException.impossible(
            "the link from %s to %s has the quality %s; a quality is a number from 0 to 1, or a percentage with %% in the value or the header"
                .formatted(
                    quote(end(link, Field.SOURCE)),
                    quote(end(link, Field.TARGET)),
                    quote(String.valueOf(link.value(Field.QUALITY)))));
      }
      return quality;
    }
    if (link.isGiven(Field.QUALITY)) {
      return measure(link, Field.QUALITY, 1, notes);
    }
    if (link.isGiven(Field.ETX)) {
      return ofEtx(measure(link, Field.ETX, Double.POSITIVE_INFINITY, notes), options);
    }
    if (link.isGiven(Field.LQI)) {
      return measure(link, Field.LQI, BEST_LQI, notes) / BEST_LQI;
    }
    if (link.has(Field.SOURCE_TQ) || link.has(Field.TARGET_TQ)) {
      double out = measure(link, Field.SOURCE_TQ, 1, notes);
      double back = measure(link, Field.TARGET_TQ, 1, notes);
      return isOneSided(link) && !options.asListed() ? out + back : weaker(out, back);
    }
    double out = measure(link, Field.LINK_QUALITY, 1, notes);
    double back = measure(link, Field.NEIGHBOR_LINK_QUALITY, 1, notes);
    return Double.isNaN(back) ? out : out * back;
  }

  /** The weaker direction of a link. One of unknown quality takes the other's. */
  static double weaker(double out, double back) {
    return Double.isNaN(out) ? back : Double.isNaN(back) ? out : Math.min(out, back);
  }

  /** A signal's strength in dB or dBm, with or without its unit, or NaN when none is stated. */
  public static double decibels(FieldValues link, Field measure) {
    if (!link.has(measure)) {
      return Double.NaN;
    }
    Double value = link.number(measure);
    if (value == null) {
      value = Cells.number(DECIBELS.matcher(link.word(measure)).replaceFirst(""));
    }
    return value == null ? Double.NaN : value;
  }

  /** Whether the link's quality is a share of packets. An LQI of 0 says "not measured". */
  public static boolean isDeliveryRatio(FieldValues link) {
    return link.isGiven(Field.QUALITY) || link.isGiven(Field.ETX) || !link.isGiven(Field.LQI);
  }

  /** Whether one row holds what each end hears of the other. */
  public static boolean measuresBothWays(FieldValues link) {
    return (link.has(Field.SOURCE_TQ) && link.has(Field.TARGET_TQ) && !isOneSided(link))
        || (link.has(Field.LINK_QUALITY) && link.has(Field.NEIGHBOR_LINK_QUALITY));
  }

  /** Yanic writes a TQ of 0 for the direction that nobody reported. */
  private static boolean isOneSided(FieldValues link) {
    Double out = link.number(Field.SOURCE_TQ);
    Double back = link.number(Field.TARGET_TQ);
    return out != null && back != null && (out == 0) != (back == 0);
  }

  /** The link's type in lower case, or nothing. Old meshviewer files have a flag for tunnels. */
  public static String type(FieldValues link) {
    return link.isSet(Field.VPN) ? "vpn" : link.word(Field.TYPE);
  }

  /** ETX is the expected number of transmissions. */
  static double ofEtx(double etx, ReadOptions options) {
    if (options.asListed()) {
      return etx > 0 ? Math.min(1, 1 / etx) : Double.NaN;
    }
    return etx >= BROKEN_ETX ? 0 : etx >= LEAST_ETX ? Math.min(1, 1 / etx) : Double.NaN;
  }

  /** Other tools use these names on scales of their own, so a value off ours is not a fault. */
  private static double measure(FieldValues link, Field field, double most, Notes notes) {
    if (!link.isGiven(field)) {
      return Double.NaN;
    }
    Double value = link.number(field);
    if (value != null && value >= 0 && value <= most) {
      return value;
    }
    notes.count(
        "links kept with unknown quality, as their " + field.label() + " is off its scale",
        String.valueOf(link.value(field)));
    return Double.NaN;
  }
}
