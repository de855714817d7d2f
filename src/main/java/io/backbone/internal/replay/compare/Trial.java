package io.backbone.internal.replay.compare;

import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One of the settings under which a range is replayed.
 *
 * @param compared the options in which the trials of a run differ
 * @param given the other options that the user gave
 * @param overridesOptions whether those win over a snapshot's own, as the compared ones always do
 */
public record Trial(
    Settings settings, List<Option<?>> compared, List<Option<?>> given, boolean overridesOptions) {

  /** Such as {@code slack 0.2}. */
  public String label() {
    return compared.isEmpty()
        ? "replay"
        : compared.stream().map(settings::describe).collect(Collectors.joining(", "));
  }

  /** The snapshot without those of its options that this trial decides. */
  public Snapshot applyTo(Snapshot snapshot) {
    return new Snapshot(
        snapshot.networkId(),
        snapshot.timestamp(),
        snapshot.network(),
        snapshot.overrides().without(Option.all().stream().filter(this::decides).toList()));
  }

  /** The settings, with this trial's own back in place of the stored ones that it decides. */
  public Settings applyTo(Settings stored) {
    Settings all = stored;
    for (Option<?> option : Option.all()) {
      all = decides(option) ? all.withDefault(option) : all;
    }
    return all.with(option -> decides(option) ? option.plain(settings.get(option)) : null);
  }

  boolean decides(Option<?> option) {
    return compared.contains(option) || (overridesOptions && given.contains(option));
  }
}
