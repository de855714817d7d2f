package io.backbone.internal.endpoint;

import io.backbone.internal.message.UserText;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the status of one source or target. It logs an outage once, and its end. Thread-safe.
 *
 * <p>A failure of the whole ends with the next success. That of a part, which is a network or a
 * file, stands until that part is mended.
 */
public final class EndpointHealth {
  private static final Logger LOG = LoggerFactory.getLogger(EndpointHealth.class);
  private static final int LONGEST_PROBLEM = 500;
  private static final int MOST_NOTES = 50;
  private static final int MOST_NAMED = 5;

  private final EndpointStatus.Kind kind;
  private final String name;
  private final Set<String> noted = new HashSet<>();
  private final NavigableMap<String, String> failingParts = new TreeMap<>();
  private final NavigableMap<String, RoleStatus> roles = new TreeMap<>();
  private final Map<String, Instant> heard = new HashMap<>();
  private @Nullable String problem;
  private Instant since = Instant.now();
  private @Nullable Instant lastSuccess;
  private long messages;
  private long failures;
  private long ignoredReports;

  public EndpointHealth(EndpointStatus.Kind kind, String name) {
    this.kind = kind;
    this.name = UserText.escape(name);
  }

  public synchronized EndpointStatus status() {
    List<String> waiting =
        failingParts.keySet().stream().limit(EndpointStatus.MOST_LISTED).toList();
    return new EndpointStatus(
        kind,
        name,
        problem != null || waiting.isEmpty() ? problem : problemOfParts(waiting),
        since,
        lastSuccess,
        messages,
        failures,
        failingParts.size(),
        waiting,
        List.copyOf(roles.values()),
        ignoredReports);
  }

  public synchronized void failed(String cause) {
    problem = count(cause);
  }

  public synchronized void failed(String part, String cause) {
    failingParts.put(part, count(cause));
  }

  /** The part works, or is gone. */
  public synchronized void mended(String part) {
    if (failingParts.remove(part) != null) {
      endOutage();
    }
  }

  /** The part is no longer this process's to deal with. */
  public synchronized void forget(String part) {
    failingParts.remove(part);
  }

  /** It gave a good document, or took a result. */
  public synchronized void succeeded() {
    lastSuccess = Instant.now();
    recovered();
  }

  /** Nothing is wrong with the whole any more, though nothing may have passed yet. */
  public synchronized void recovered() {
    if (problem != null) {
      problem = null;
      endOutage();
    }
  }

  public synchronized void countMessage() {
    messages++;
  }

  /** Says that a source has given these networks, changed or not. */
  public synchronized void heard(Collection<String> networkIds) {
    Instant now = Instant.now();
    networkIds.forEach(network -> heard.put(network, now));
  }

  /** For each of a source's networks, when it last gave it. */
  public synchronized Map<String, Instant> heard() {
    return Map.copyOf(heard);
  }

  public synchronized void countIgnoredReport() {
    ignoredReports++;
  }

  public synchronized void showRoles(RoleStatus network) {
    roles.put(network.networkId(), network);
  }

  public synchronized void hideRoles(String networkId) {
    roles.remove(networkId);
  }

  /** Logs a sentence, unless one that differs only in its figures has been logged. */
  public synchronized void note(String sentence) {
    if (noted.size() < MOST_NOTES && noted.add(sentence.replaceAll("\\d+", "0"))) {
      LOG.info(
          "{}", UserText.escape(sentence.startsWith(name) ? sentence : name + ": " + sentence));
    }
  }

  /** Logs a fault of its own kind, however many there have been. */
  public void warn(String sentence) {
    LOG.warn("{}", UserText.escape(sentence));
  }

  private boolean isUp() {
    return problem == null && failingParts.isEmpty();
  }

  private String count(String cause) {
    // A reader's fault begins with the name of what it read.
    String text =
        UserText.escape(cause.startsWith(name + ": ") ? cause.substring(name.length() + 2) : cause);
    if (text.length() > LONGEST_PROBLEM) {
      text = text.substring(0, LONGEST_PROBLEM) + "...";
    }
    if (isUp()) {
      LOG.warn("{} fails: {}", title(), text);
      since = Instant.now();
    } else {
      LOG.debug("{} still fails: {}", title(), text);
    }
    failures++;
    return text;
  }

  private void endOutage() {
    if (isUp()) {
      LOG.info("{} works again", title());
      since = Instant.now();
    }
  }

  private String problemOfParts(List<String> waiting) {
    String first = failingParts.firstEntry().getValue();
    int others = failingParts.size() - 1;
    return others == 0
        ? first
        : "%s; also failing: %s%s"
            .formatted(
                first,
                waiting.stream()
                    .skip(1)
                    .limit(MOST_NAMED)
                    .map(UserText::quote)
                    .collect(Collectors.joining(", ")),
                others > MOST_NAMED ? " and " + (others - MOST_NAMED) + " more" : "");
  }

  private String title() {
    return "The " + kind.name().toLowerCase(Locale.ROOT) + " " + name;
  }
}
