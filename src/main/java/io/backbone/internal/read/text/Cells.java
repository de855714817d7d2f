package io.backbone.internal.read.text;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Values as people and spreadsheets type them. */
public final class Cells {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++[.,]?+\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern WORD = Pattern.compile("\\D*\\p{L}{3}\\D*");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  /** Thousands that cannot be mistaken for decimals: 1 250, 1'250, 1,250.5 and 1.250,5. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "\\d{1,3}(([\\p{Zs}']\\d{3}){1,5}([.,]\\d+)?|(,\\d{3}){1,5}\\.\\d+|(\\.\\d{3}){1,5},\\d+)");

  private static final Set<String> NO_VALUE =
      Set.of("", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none", "\\n");

  private Cells() {}

  /** Without surrounding blanks, no-break and zero-width spaces among them. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (to > from && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  public static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
  }

  /** Whether a measurement is marked as missing. Never asked of an ID: {@code NA} is a name. */
  public static boolean isMissing(String text) {
    return text.length() <= 4 && NO_VALUE.contains(text.toLowerCase(Locale.ROOT));
  }

  /** A number with a decimal point or comma, or a percentage; null for any other text. */
  public static @Nullable Double number(String text) {
    if (isPlainNumber(text)) {
      return Double.parseDouble(text);
    }
    boolean percent = text.endsWith("%");
    String digits = percent ? trim(text.substring(0, text.length() - 1)) : text;
    digits = digits.replace('\u2212', '-');
    if (digits.length() > 4 && GROUPED.matcher(digits).matches()) {
      digits = digits.replace(digits.replaceFirst("^\\d+(.).*", "$1"), "");
    }
    if (DECIMAL.matcher(digits).matches()) {
      double value = Double.parseDouble(digits.replace(',', '.'));
      return percent ? value / 100 : value;
    }
    return switch (digits.toLowerCase(Locale.ROOT)) {
      case "inf", "infinity", "infinite" -> Double.POSITIVE_INFINITY;
      default -> null;
    };
  }

  /** As nearly all are, such as 12, -87 or 0.95, so that no pattern need be tried. */
  private static boolean isPlainNumber(String text) {
    int point = text.indexOf('.');
    int from = text.startsWith("-") ? 1 : 0;
    for (int i = from; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return text.length() - from > (point < 0 ? 0 : 1);
  }

  /** Whether the text is a number that is no likely ID: one with a fraction, or below zero. */
  public static boolean isMeasure(String text) {
    Double value = whole(text) >= 0 ? null : number(text);
    return value != null && Double.isFinite(value) && (value < 0 || value != Math.rint(value));
  }

  /** Whether the text is a word of three letters or more, and so as likely prose as an ID. */
  public static boolean isWord(String text) {
    return WORD.matcher(text).matches();
  }

  /** Whether the comma in a number such as {@code 1,234} could also separate thousands. */
  public static boolean isAmbiguousNumber(String text) {
    return THOUSANDS.matcher(text).matches();
  }

  /** Half a surrogate pair has no UTF-8 form, so two such IDs would come out as the same one. */
  public static String wellFormed(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (Character.isSurrogate(id.charAt(i))
          && !Character.isSupplementaryCodePoint(id.codePointAt(i++))) {
        throw InputException.impossible("the ID " + UserText.quote(id) + " is not valid Unicode");
      }
    }
    return id;
  }

  /** Digits alone as a number, or -1 for any other text and for more than 18 digits. */
  public static long whole(String text) {
    if (text.isEmpty() || text.length() > 18) {
      return -1;
    }
    long value = 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }
}
