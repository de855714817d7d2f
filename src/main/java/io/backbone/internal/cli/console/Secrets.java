package io.backbone.internal.cli.console;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hides the secrets among the settings wherever a message repeats them. Backbone's own messages
 * never hold one; this is for libraries, which may quote a value that they cannot parse.
 */
public final class Secrets {
  private static final String HIDDEN = "[hidden]";

  /** Hiding every "a" would spoil each message, and give the secret away. */
  private static final int SHORTEST = 4;

  private static final List<Pattern> PATTERNS =
      List.of(
          Pattern.compile(
              "(?is)(?:password|secret|token|jaas[._-]config|user[._-]info|keystore[._-]key|channel[._-]key)=(.+)"),
          Pattern.compile("(?i)(?:password|secret|token|user_\\w+)\\s*=\\s*\"([^\"]+)"),
          Pattern.compile("(?i)(?:password|secret|token|user_\\w+)\\s*=\\s*'([^']+)"),
          Pattern.compile("(?i)(?:password|secret|token)\\s*=\\s*([^\\s;\"']+)"),
          Pattern.compile("(?i)user[._-]info=[^:]*:(.+)"),
          Pattern.compile("(?is)(?:^|[.=])header\\.[\\w.-]*(?:auth|key|cookie)[\\w.-]*=(.+)"),
          Pattern.compile("(?i)[?&][\\w-]*(?:key|sig|auth|token|secret)[\\w-]*=([^&\\s]+)"),
          Pattern.compile("://[^:/@,]*:([^,]+)@"));

  /** Longest first, so that a secret inside another does not leave the rest of it showing. */
  private final Set<String> values =
      new ConcurrentSkipListSet<>(
          Comparator.comparingInt(String::length)
              .reversed()
              .thenComparing(Comparator.naturalOrder()));

  /** Learns the secrets in arguments and {@code key=value} settings. */
  public void learn(List<String> given) {
    for (String text : given) {
      if (text.indexOf('=') < 0 && text.indexOf('@') < 0) {
        continue;
      }
      for (Pattern pattern : PATTERNS) {
        Matcher matcher = pattern.matcher(text);
        while (matcher.find()) {
          if (matcher.group(1).length() >= SHORTEST) {
            values.add(matcher.group(1));
          }
        }
      }
    }
  }

  public String hide(String text) {
    String safe = text;
    for (String value : values) {
      safe = safe.replace(value, HIDDEN);
    }
    return safe;
  }
}
