package io.backbone.internal.kafka;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of the input topic and the three output topics. */
public record Topics(String snapshots, String sets, String certifications, String rejections) {
  private static final Pattern LEGAL = Pattern.compile("(?!\\.{1,2}$)[a-zA-Z0-9._-]{1,249}");

  public static final Topics DEFAULT =
      new Topics("network-snapshots", "dominating-sets", "certifications", "rejected-snapshots");

  public Topics {
    Set<String> seen = new HashSet<>();
    for (String name : List.of(snapshots, sets, certifications, rejections)) {
      if (!LEGAL.matcher(name).matches()) {
        throw InputException.impossible(
            quote(name) + " is no topic name; use up to 249 letters, digits, '.', '_' and '-'");
      }
      if (!seen.add(name)) {
        throw InputException.impossible("the topic " + quote(name) + " is named for two purposes");
      }
    }
  }

  public List<String> all() {
    return List.of(snapshots, sets, certifications, rejections);
  }

  /** Whether a topic has networks' current roles. */
  boolean holdsResults(String topic) {
    return topic.equals(sets) || topic.equals(certifications);
  }

  /** The same names after a prefix. */
  public Topics prefixed(String prefix) {
    return new Topics(
        prefix + snapshots, prefix + sets, prefix + certifications, prefix + rejections);
  }
}
