package io.backbone.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.message.InputException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** The proxies that {@code http_proxy}, {@code https_proxy} and {@code no_proxy} name. */
record Proxies(Map<String, String> environment) {
  /** A proxy, and the value of {@code Proxy-Authorization} if it has a login. */
  record Hop(Proxy proxy, @Nullable String login) {}

  /** Null if the variables say nothing of this URL. */
  @Nullable Hop to(HttpUrl url) {
    String name = url.scheme() + "_proxy";
    String value = variable(name);
    if (value.isEmpty()) {
      return null;
    } else if (isExempt(url)) {
      return new Hop(Proxy.NO_PROXY, null);
    }
    HttpUrl proxy = HttpUrl.parse(value.contains("://") ? value : "http://" + value);
    if (proxy == null || proxy.isHttps()) {
      throw InputException.impossible(name + " must look like http://[USER:PASSWORD@]HOST:PORT");
    }
    return new Hop(
        new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())),
        proxy.username().isEmpty()
            ? null
            : Credentials.basic(proxy.username(), proxy.password(), UTF_8));
  }

  private boolean isExempt(HttpUrl url) {
    String host = "." + url.host();
    return Arrays.stream(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .map(entry -> "." + entry.replaceAll("^\\*?\\.|[\\[\\]]", ""))
        .anyMatch(
            entry ->
                entry.equals(".*")
                    || host.endsWith(entry)
                    || (host + ":" + url.port()).endsWith(entry)
                    || isInBlock(url.host(), entry.substring(1)));
  }

  /** Such as {@code 10.0.0.0/8}. */
  private static boolean isInBlock(String host, String block) {
    String ip = "\\d{1,3}(\\.\\d{1,3}){3}";
    if (!host.matches(ip) || !block.matches(ip + "/([12]?\\d|3[0-2])")) {
      return false;
    }
    String[] parts = block.split("/", 2);
    return (number(host) ^ number(parts[0])) >> (Integer.SIZE - Integer.parseInt(parts[1])) == 0;
  }

  private static long number(String ip) {
    return Arrays.stream(ip.split("\\."))
        .mapToLong(Long::parseLong)
        .reduce(0, (high, low) -> (high << Byte.SIZE) + low);
  }

  private String variable(String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }
}
