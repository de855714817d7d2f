package io.backbone.internal.read.draft;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.message.InputException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about input files. Null, or an empty list, leaves a matter to their content.
 *
 * @param networkId for files that name no network, in place of the file's name
 * @param version whose rules say which links and nodes count
 * @param flags those that were given and shape the network, each with its value, for reports
 */
public record ReadOptions(
    @Nullable String networkId,
    Layout layout,
    Timing timing,
    Amendments amendments,
    Limits limits,
    FormatVersion version,
    List<String> flags) {

  /**
   * How the files are written.
   *
   * @param columns a table's columns, as {@code source} by position or {@code source=Header} by
   *     name
   * @param merge the files are single nodes' reports, and together make one snapshot
   */
  public record Layout(
      @Nullable InputFormat format,
      @Nullable Charset encoding,
      List<String> columns,
      boolean merge) {
    public static final Layout NONE = new Layout(null, null, List.of(), false);
  }

  /**
   * How times are read, and logs cut.
   *
   * @param window how much of a log each snapshot is made from
   * @param step the time between a log's snapshots
   * @param whole a log of any length is one snapshot
   * @param zone of times that name none
   */
  public record Timing(
      @Nullable Duration window,
      @Nullable Duration step,
      boolean whole,
      @Nullable ZoneId zone,
      @Nullable DateOrder dateOrder) {
    public static final Timing NONE = new Timing(null, null, false, null, null);

    public Timing {
      if (step != null && window == null) {
        throw InputException.impossible("--step needs --window with a span");
      }
    }
  }

  /** How to read a date such as 01/02/2026. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public ReadOptions {
    if (networkId != null && networkId.isEmpty()) {
      throw InputException.impossible("--network-id must not be empty");
    }
  }

  /** Leaves everything to the content. */
  public static ReadOptions within(Limits limits) {
    return new ReadOptions(
        null, Layout.NONE, Timing.NONE, Amendments.NONE, limits, FormatVersion.CURRENT, List.of());
  }

  public @Nullable Charset encoding() {
    return layout.encoding();
  }

  public @Nullable Duration window() {
    return timing.window();
  }

  public @Nullable Duration step() {
    return timing.step();
  }

  /** Whether a log of any length may become one snapshot. */
  public boolean mergesLogs() {
    return timing.whole() || asListed();
  }

  /** Whether links and nodes count as they did for results that state no version. */
  public boolean asListed() {
    return version.countsLinksAsListed();
  }

  /** The same, with this ID for a network that its file does not name. */
  public ReadOptions naming(String id) {
    return new ReadOptions(id, layout, timing, amendments, limits, version, flags);
  }

  /** The same, with this ID for every network, whatever its file says. */
  public ReadOptions as(String id) {
    Amendments renamed = amendments.with(id, amendments.links());
    return new ReadOptions(networkId, layout, timing, renamed, limits, version, flags);
  }

  /**
   * The same, with only these words of {@code --keep-links} as its rules for links and its flags.
   */
  public ReadOptions keeping(Set<String> words) {
    if (words.isEmpty()) {
      return this;
    }
    LinkRules rules = new LinkRules(Set.of(), words, false, null, null);
    List<String> given = rules.kept().stream().map(word -> "--keep-links " + word).toList();
    Amendments kept = amendments.with(amendments.networkId(), rules);
    return new ReadOptions(networkId, layout, timing, kept, limits, version, given);
  }

  /** The same, with no more nodes and links than the processor takes. */
  public ReadOptions bounded(Limits processor) {
    Limits lower =
        new Limits(
            limits.maxBytes(),
            Math.min(limits.maxNodes(), processor.maxNodes()),
            Math.min(limits.maxLinks(), processor.maxLinks()),
            limits.maxDepth(),
            limits.maxIdLength());
    return new ReadOptions(networkId, layout, timing, amendments, lower, version, flags);
  }

  /** The same, under the rules that a result of this version was made with. */
  public ReadOptions under(FormatVersion other) {
    return new ReadOptions(networkId, layout, timing, amendments, limits, other, flags);
  }

  public NetworkBuilder builder() {
    return new NetworkBuilder(limits, version);
  }
}
