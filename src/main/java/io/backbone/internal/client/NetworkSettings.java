package io.backbone.internal.client;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Spelling;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.Payload;
import io.backbone.internal.solver.rules.Rules;
import io.backbone.internal.stored.NodeLookup;
import io.backbone.internal.stored.SettingsChange;
import io.backbone.internal.stored.StoredSettings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the topics say of a network's stored settings.
 *
 * @param stored with the changes that the processor has yet to take
 * @param waiting how many those are
 * @param certain false if a record that states them may have been missed
 * @param last the snapshot that a change acts on, if it is still in the input topic
 * @param solved whether the network has a result
 */
public record NetworkSettings(
    StoredSettings stored, int waiting, boolean certain, @Nullable Sent last, boolean solved) {
  /** A snapshot, its bytes, and where it first came. */
  public record Sent(Position origin, Payload payload, Snapshot snapshot) {}

  private static final int MOST_MISFITS = 10;

  /** The change as it is to be sent. Throws an {@link InputException} if it is impossible. */
  public SettingsChange checked(SettingsChange change) {
    SettingsChange resolved =
        last == null ? change : change.resolvedIn(last.snapshot().network(), stored);
    StoredSettings after = stored.with(resolved);
    // The processor's own settings can only add to what is asked, and it has the last word.
    Settings settings = Combinations.checked(after.over(Settings.DEFAULT));
    if (last == null) {
      requireRoom(after.nodes().values().stream().map(said -> said.get(Attribute.ROLE)), settings);
    } else if (!after.isEmpty()) {
      requireOneRole(change, new NodeLookup(last.snapshot().network(), after));
      requireSolvable(after.layOver(last.snapshot(), true), settings);
    }
    return resolved;
  }

  /** A sentence for each of these entries that finds no node of the last snapshot, or several. */
  public List<String> misfits(StoredSettings settings, Collection<String> nodes) {
    if (last == null) {
      return List.of();
    }
    NodeLookup lookup = new NodeLookup(last.snapshot().network(), settings);
    List<String> notes = new ArrayList<>();
    int unsaid = 0;
    for (String node : nodes) {
      int found = settings.nodes().containsKey(node) ? lookup.find(node).size() : 1;
      if (found != 1 && notes.size() == MOST_MISFITS) {
        unsaid++;
      } else if (found == 0) {
        notes.add(
            "no node of the last snapshot has the ID or name %s, so that has no effect until one does%s"
                .formatted(quote(node), Spelling.hint(lookup.closest(node).map(UserText::quote))));
      } else if (found > 1) {
        notes.add("%d nodes have the name %s, and it holds for all".formatted(found, quote(node)));
      }
    }
    if (unsaid > 0) {
      notes.add("and %d more that find no node, or several".formatted(unsaid));
    }
    return notes;
  }

  /** As far as that shows without a search. */
  private static void requireSolvable(Snapshot snapshot, Settings base) {
    Settings settings = Combinations.checked(snapshot.overrides().applyTo(base));
    NetworkGraph network =
        settings.rooted() ? snapshot.network().withMarkedGateways() : snapshot.network();
    new Rules(network, settings); // Throws for a rule that the network cannot have.
    requireRoom(IntStream.range(0, network.nodeCount()).mapToObj(network::role), settings);
  }

  private static void requireRoom(Stream<?> roles, Settings settings) {
    long pinned = roles.filter(NetworkSettings::isMember).count();
    if (settings.maxMembers() > 0 && pinned > settings.maxMembers()) {
      throw InputException.impossible(
          "%d nodes are pinned or gateways, which is more than %s allows"
              .formatted(pinned, settings.describe(Option.MAX_MEMBERS)));
    }
  }

  private static void requireOneRole(SettingsChange change, NodeLookup lookup) {
    Map<Integer, String> excluded = new HashMap<>();
    Map<Integer, String> members = new HashMap<>();
    change
        .nodes()
        .forEach(
            (node, said) -> {
              Object role = said.getOrDefault(Attribute.ROLE, Optional.empty()).orElse(null);
              if (role == NodeRole.EXCLUDED || isMember(role)) {
                lookup.find(node).forEach(v -> (isMember(role) ? members : excluded).put(v, node));
              }
            });
    excluded.forEach(
        (v, node) -> {
          String other = members.get(v);
          if (other != null) {
            throw InputException.impossible(
                "%s and %s are one node, which cannot be both excluded and always chosen"
                    .formatted(quote(node), quote(other)));
          }
        });
  }

  private static boolean isMember(@Nullable Object role) {
    return role instanceof NodeRole known && known.isAlwaysMember();
  }
}
