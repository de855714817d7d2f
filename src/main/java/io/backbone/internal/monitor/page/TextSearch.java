package io.backbone.internal.monitor.page;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks for typed text in IDs and names, whatever their case and accents, as the page does. */
final class TextSearch {
  private static final Pattern ACCENTS = Pattern.compile("\\p{Mn}");

  private final String wanted;

  TextSearch(String typed) {
    wanted = fold(typed);
  }

  boolean isIn(@Nullable String text) {
    return wanted.isEmpty() || (text != null && fold(text).contains(wanted));
  }

  boolean isAllOf(@Nullable String text) {
    return text != null && fold(text).equals(wanted);
  }

  private static String fold(String text) {
    String apart = Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    return ACCENTS
        .matcher(apart)
        .replaceAll("")
        .replace("ß", "ss")
        .replace('ø', 'o')
        .replace('ł', 'l')
        .replace('đ', 'd')
        .replace('ı', 'i')
        .replace('ς', 'σ');
  }
}
