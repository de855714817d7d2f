package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about input files. Null, or an empty list, leaves a matter to their content.
 *
 * @param networkId for files that name no network, in place of the file's name
 * @param columns a table's columns, as {@code source} by position or {@code source=Header} by name
 * @param window how much of a link log each snapshot is made from
 * @param step the time between a link log's snapshots
 * @param zone of times that name none
 */
public record ReadOptions(
    @Nullable InputFormat format,
    @Nullable Charset encoding,
    @Nullable String networkId,
    List<String> columns,
    @Nullable Duration window,
    @Nullable Duration step,
    @Nullable ZoneId zone,
    @Nullable DateOrder dateOrder,
    Limits limits,
    Amendments amendments) {

  /** How to read a date such as 01/02/2026. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public ReadOptions {
    if (step != null && window == null) {
      throw InputException.impossible("--step needs --window");
    }
    if (networkId != null && networkId.isEmpty()) {
      throw InputException.impossible("--network-id must not be empty");
    }
  }

  /** Options that amend nothing. */
  public ReadOptions(
      @Nullable InputFormat format,
      @Nullable Charset encoding,
      @Nullable String networkId,
      List<String> columns,
      @Nullable Duration window,
      @Nullable Duration step,
      @Nullable ZoneId zone,
      @Nullable DateOrder dateOrder,
      Limits limits) {
    this(
        format,
        encoding,
        networkId,
        columns,
        window,
        step,
        zone,
        dateOrder,
        limits,
        Amendments.NONE);
  }

  /** The same, with this ID for a network that its file does not name. */
  public ReadOptions naming(String id) {
    return new ReadOptions(
        format, encoding, id, columns, window, step, zone, dateOrder, limits, amendments);
  }

  /** The same, with this ID for every network, whatever its file says. */
  public ReadOptions as(String id) {
    return with(
        new Amendments(
            id, amendments.ignored(), amendments.links(), amendments.range(), amendments.nodes()));
  }

  public ReadOptions with(Amendments other) {
    return new ReadOptions(
        format, encoding, networkId, columns, window, step, zone, dateOrder, limits, other);
  }

  /** Leaves everything to the content. */
  public static ReadOptions within(Limits limits) {
    return new ReadOptions(null, null, null, List.of(), null, null, null, null, limits);
  }
}
