package io.backbone.internal.monitor.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who may see the page and its API.
 *
 * @param secrets each admits as a bearer token, and as the password of any user name
 * @param byProxy whether something in front of the server lets only the right people through
 */
public record Login(List<String> secrets, boolean byProxy) {
  public static final Login NONE = new Login(List.of(), false);

  /** A variable that is set to nothing must not become a password that anyone knows. */
  public Login {
    secrets = secrets.stream().map(String::strip).filter(secret -> !secret.isEmpty()).toList();
  }

  boolean isAsked() {
    return !secrets.isEmpty();
  }

  boolean admits(@Nullable String authorization) {
    byte[] offered = offered(authorization == null ? "" : authorization).getBytes(UTF_8);
    return secrets.stream().anyMatch(one -> MessageDigest.isEqual(offered, one.getBytes(UTF_8)));
  }

  private static String offered(String authorization) {
    String[] parts = authorization.split(" +", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
      return parts[1];
    } else if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
      try {
        String userAndPassword = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
        return userAndPassword.substring(userAndPassword.indexOf(':') + 1);
      } catch (IllegalArgumentException notBase64) {
        return "";
      }
    }
    return "";
  }

  @Override
  public String toString() {
    return isAsked() ? "a secret" : byProxy ? "by a proxy" : "none";
  }
}
