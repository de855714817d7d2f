package io.backbone.internal.monitor.http;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sites that the operator has let near the page.
 *
 * @param origins those that may read the API from a browser and embed the page, as browsers spell
 *     them
 * @param tiles the address of a map's tiles, with {@code {z}}, {@code {x}} and {@code {y}} in it
 */
public record OtherSites(List<String> origins, @Nullable String tiles, String tileCredit) {
  /** Nothing else can go into a header unescaped, and a security policy has no IPv6 addresses. */
  private static final Pattern URL =
      Pattern.compile(
          "(?i)(?<origin>https?://[a-z0-9_-]+(\\.[a-z0-9_-]+)*(:[0-9]{1,5})?)(?<rest>[/?]\\S*)?");

  public static final OtherSites NONE = new OtherSites(List.of(), null, "");

  public OtherSites {
    origins = origins.stream().map(OtherSites::allowedOrigin).toList();
    if (tiles != null && !isTileTemplate(tiles)) {
      // The address is not repeated, as it may hold a key.
      throw InputException.impossible(
          "map-tiles must be an http or https address with one host name, and with {z}, {x} and {y}"
              + " as its only placeholders, such as https://tiles.example/{z}/{x}/{y}.png");
    }
  }

  String contentSecurityPolicy() {
    return ("default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'%s;"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors %s")
        .formatted(
            // Leaflet drops a tile by pointing it at an empty picture.
            tiles == null ? "" : " data: " + originOf(tiles),
            origins.isEmpty() ? "'none'" : String.join(" ", origins));
  }

  private static boolean isTileTemplate(String address) {
    return URL.matcher(address).matches()
        && Stream.of("{z}", "{x}", "{y}").allMatch(address::contains)
        && !address.replaceAll("\\{[zxy]}", "").contains("{");
  }

  private static String allowedOrigin(String given) {
    Matcher url = URL.matcher(given);
    if (!url.matches() || (url.group("rest") != null && !url.group("rest").equals("/"))) {
      throw InputException.impossible(
          "http-allow-origin must name one site, with no path, such as https://grafana.example:3000, not "
              + UserText.quote(given));
    }
    return originOf(given);
  }

  private static String originOf(String address) {
    return URL.matcher(address)
        .replaceFirst("${origin}")
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^(http://.*):80$|^(https://.*):443$", "$1$2");
  }
}
