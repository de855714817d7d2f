package io.backbone.internal.replay.compare;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.stored.StoredSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the snapshots whose own or stored options meet one that the user gave, and says which won.
 */
final class OptionsInSnapshots {
  private record Clashes(long snapshots, String example) {}

  private final Trial trial;
  private final Map<Option<?>, Clashes> clashes = new LinkedHashMap<>();

  /** Any trial of the run will do. */
  OptionsInSnapshots(Trial trial) {
    this.trial = trial;
  }

  void add(Snapshot snapshot) {
    StoredSettings stored = StoredSettings.parse(snapshot.network().provenance().stored());
    for (Option<?> option : Option.all()) {
      Object own = stored.options().getOrDefault(option, snapshot.overrides().get(option));
      if (own != null
          && (trial.compared().contains(option)
              || (trial.given().contains(option) && !own.equals(trial.settings().get(option))))) {
        clashes.compute(
            option,
            (same, before) ->
                before == null
                    ? new Clashes(1, example(snapshot, stored, option))
                    : new Clashes(before.snapshots() + 1, before.example()));
      }
    }
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    clashes.forEach(
        (option, found) -> {
          String flag =
              trial.compared().contains(option)
                  ? "--compare " + option.name()
                  : "--" + trial.settings().describe(option);
          String sentence =
              trial.decides(option)
                  ? "%s won over the own options of %s (%s)"
                  : "%s had no effect on %s, whose own options win (%s); add --override-options to apply it";
          notes.add(
              sentence.formatted(flag, count(found.snapshots(), "snapshot"), found.example()));
        });
    return notes;
  }

  private static String example(Snapshot snapshot, StoredSettings stored, Option<?> option) {
    return UserText.quote(snapshot.networkId())
        + (stored.options().containsKey(option) ? " has stored " : " sets ")
        + stored.over(snapshot.overrides().applyTo(Settings.DEFAULT)).describe(option);
  }
}
