package io.backbone.internal.monitor.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnauthorizedResponse;
import java.util.regex.Pattern;

/** Keeps the page and its API, which give away names and positions, from those with no login. */
final class Gate {
  static final String NO_LOGIN =
      "the page and its API need a login off loopback: set --http-password or --http-token, or"
          + " --http-proxy-login if a proxy in front asks for one";

  private static final Pattern LOCALHOST_OR_ADDRESS =
      Pattern.compile("(?i)(.+\\.)?localhost|[0-9.]+|\\[[0-9a-f:.]+]");

  private final HttpConfig config;
  private final boolean onLoopback;

  Gate(HttpConfig config, boolean onLoopback) {
    this.config = config;
    this.onLoopback = onLoopback;
  }

  boolean admitsNobody() {
    return !onLoopback && !config.login().isAsked() && !config.login().byProxy();
  }

  /** Throws the refusal, if there is one. */
  void admit(Context request) {
    if (config.login().isAsked()) {
      if (!config.login().admits(request.header("Authorization"))) {
        request.header("WWW-Authenticate", "Basic realm=\"Backbone\", charset=\"UTF-8\"");
        throw new UnauthorizedResponse("give the password, with any user name, or the token");
      }
    } else if (admitsNobody()) {
      throw new ForbiddenResponse(NO_LOGIN);
    } else if (request.path().startsWith("/api/") && !isAddressedToUs(request)) {
      throw new ForbiddenResponse("use localhost, or name this host in --http-allow-host");
    }
  }

  /** Keeps a web site that points its own name at 127.0.0.1 from reading a local server. */
  private boolean isAddressedToUs(Context request) {
    String host = request.header("Host");
    if (host == null || (!onLoopback && config.allowedHosts().isEmpty())) {
      return true;
    }
    String name = host.replaceFirst(":[0-9]*$", "");
    return LOCALHOST_OR_ADDRESS.matcher(name).matches()
        || config.allowedHosts().stream().anyMatch(name::equalsIgnoreCase);
  }
}
