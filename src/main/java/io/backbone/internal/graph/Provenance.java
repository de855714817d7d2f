package io.backbone.internal.graph;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a network came from its input. A producer may state it, so its text is users' text.
 *
 * @param omitted how many links or nodes were left out, by a plural noun for the cause, such as
 *     {@code tunnels} or {@code offline nodes}; sorted, and with no count of 0
 * @param inputOptions each with its value as it is typed, such as {@code --keep-links vpn}
 * @param stored as JSON, the settings that {@code set} had stored for the network, if any
 * @param repeat the snapshot is solved again, for a {@code set}
 */
public record Provenance(
    Map<String, Long> omitted, List<String> inputOptions, @Nullable String stored, boolean repeat) {
  public static final Provenance NONE = new Provenance(Map.of(), List.of());

  /** The cause for links of quality 0. */
  public static final String DEAD_LINKS = "dead links";

  /** The cause for links that the solver's quality threshold leaves out. */
  public static final String WEAK_LINKS = "links below --min-quality";

  private static final String KEEP_LINKS = "--keep-links ";

  public Provenance {
    Map<String, Long> sorted = new TreeMap<>();
    omitted.forEach(
        (cause, count) -> {
          if (count < 0) {
            throw InputException.impossible(
                "the count of omitted %s is %d".formatted(UserText.quote(cause), count));
          } else if (count > 0) {
            sorted.put(cause, count);
          }
        });
    omitted = Collections.unmodifiableMap(sorted);
    inputOptions = List.copyOf(inputOptions);
  }

  public Provenance(Map<String, Long> omitted, List<String> inputOptions) {
    this(omitted, inputOptions, null, false);
  }

  /** The same, with this many more left out for a cause. */
  public Provenance omitting(String cause, long count) {
    return count == 0 ? this : omitting(Map.of(cause, count));
  }

  public Provenance omitting(Map<String, Long> more) {
    Map<String, Long> all = new TreeMap<>(omitted);
    more.forEach((cause, count) -> all.merge(cause, count, Provenance::sum));
    return new Provenance(all, inputOptions, stored, repeat);
  }

  public Provenance readUnder(List<String> options) {
    return new Provenance(omitted, options, stored, repeat);
  }

  public Provenance storing(@Nullable String settings, boolean repeated) {
    return new Provenance(omitted, inputOptions, settings, repeated);
  }

  /** The same, with {@code --keep-links} for each of these words among its options. */
  public Provenance keeping(Set<String> links) {
    Stream<String> flags = links.stream().sorted().map(word -> KEEP_LINKS + word);
    return readUnder(Stream.concat(inputOptions.stream(), flags).distinct().toList());
  }

  /** The values of {@code --keep-links} among its options. */
  public Set<String> keptLinks() {
    return inputOptions.stream()
        .filter(option -> option.startsWith(KEEP_LINKS))
        .map(option -> option.substring(KEEP_LINKS.length()))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static long sum(long one, long other) {
    return Math.min(one, other) < 0 ? -1 : one + Math.min(other, Long.MAX_VALUE - one);
  }
}
