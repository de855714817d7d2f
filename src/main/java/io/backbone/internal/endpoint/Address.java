package io.backbone.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.message.InputException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP or MQTT address. A URI will not do: a topic may hold {@code #} and spaces.
 *
 * @param authority the host, and the port if one was given
 * @param rest all that follows the authority, as typed
 */
public record Address(
    String scheme,
    @Nullable String username,
    @Nullable String password,
    String authority,
    String rest) {
  private static final Pattern SCHEME =
      Pattern.compile("(?i)([a-z][a-z0-9+]*)://(.*)", Pattern.DOTALL);
  private static final Pattern PARTS =
      Pattern.compile(
          "(?:([^/:]*)(?::([^/]*))?@)?((?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?)([/?].*)?");
  private static final int HIGHEST_PORT = 65_535;
  private static final int MQTT_PORT = 1883;
  private static final int MQTTS_PORT = 8883;
  private static final Pattern PORT = Pattern.compile(":(\\d+)$");

  /** Whether the text is meant as an address, and not as a file's name. */
  public static boolean isOne(String text) {
    return SCHEME.matcher(text).matches();
  }

  /** A refusal does not repeat the text, in which a password may be anywhere. */
  public static Address parse(String text) {
    Matcher whole = SCHEME.matcher(text);
    String scheme = whole.matches() ? whole.group(1).toLowerCase(Locale.ROOT) : "";
    if (!scheme.matches("https?|mqtts?")) {
      throw InputException.impossible(
          "an address must begin with http://, https://, mqtt:// or mqtts://");
    }
    Matcher parts = PARTS.matcher(whole.group(2));
    if (!parts.matches()
        || (parts.group(4) != null && Integer.parseInt(parts.group(4)) > HIGHEST_PORT)) {
      throw InputException.impossible(
          "an address must look like %s://[USER:PASSWORD@]HOST[:PORT]/PATH, with %%2F for a / in the password"
              .formatted(scheme));
    }
    return new Address(
        scheme,
        parts.group(1) == null ? null : decoded(parts.group(1)),
        parts.group(2) == null ? null : decoded(parts.group(2)),
        parts.group(3),
        parts.group(5) == null ? "" : parts.group(5));
  }

  public boolean isMqtt() {
    return scheme.startsWith("mqtt");
  }

  public boolean usesTls() {
    return scheme.endsWith("s");
  }

  /** The scheme, host and port. */
  public String origin() {
    return scheme + "://" + authority;
  }

  /** All but the credentials. */
  public String location() {
    return origin() + rest;
  }

  /** The path of an HTTP address, without its query. */
  public String path() {
    return rest.split("[?#]", 2)[0];
  }

  /** The topic of an MQTT address. Escapes such as {@code %23} are read. */
  public String topic() {
    return decoded(rest.startsWith("/") ? rest.substring(1) : rest);
  }

  public Address withRest(String other) {
    return new Address(scheme, username, password, authority, other);
  }

  /** Throws an {@link InputException} if HTTP cannot use it. */
  public HttpUrl url() {
    HttpUrl url = HttpUrl.parse(location());
    if (url == null) {
      throw InputException.impossible("the address at %s is no URL".formatted(origin()));
    }
    return url;
  }

  /** Looks up the host. The port is the scheme's own if none was given. */
  public InetSocketAddress mqttSocket() {
    Matcher port = PORT.matcher(authority);
    return port.find()
        ? new InetSocketAddress(
            authority.substring(0, port.start()), Integer.parseInt(port.group(1)))
        : new InetSocketAddress(authority, usesTls() ? MQTTS_PORT : MQTT_PORT);
  }

  /** Without the credentials and the query, so that it may be logged. */
  @Override
  public String toString() {
    return isMqtt() ? location() : origin() + path();
  }

  /** With escapes for all but the plain characters. */
  public static String encoded(String id, IntPredicate plain) {
    StringBuilder text = new StringBuilder();
    id.codePoints()
        .forEach(
            c -> {
              if (plain.test(c)) {
                text.appendCodePoint(c);
              } else {
                for (byte b : Character.toString(c).getBytes(UTF_8)) {
                  text.append("%%%02X".formatted(b));
                }
              }
            });
    return text.toString();
  }

  /** A plus sign, and a percent sign that begins no escape, stand for themselves. */
  public static String decoded(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
