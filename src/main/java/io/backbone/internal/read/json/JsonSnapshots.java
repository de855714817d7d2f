package io.backbone.internal.read.json;

import static io.backbone.internal.message.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.Survey;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads a JSON record of the input topic, in any of the JSON forms that files may have. */
public final class JsonSnapshots {
  private static final int NAMES_SHOWN = 5;

  private JsonSnapshots() {}

  /**
   * Decodes one record to exactly one snapshot, or throws an {@link InputException}.
   *
   * <p>The snapshot's network is the JSON's {@code networkId}, or the key if it has none; comparing
   * the two is the caller's job. A NetworkCollection stands for its only graph, or else for the one
   * graph that the key names.
   */
  public static Snapshot decode(byte[] value, String key, Limits limits) {
    return decode(value, key, limits, FormatVersion.CURRENT, Set.of());
  }

  /** The same under the rules of a version, and with these words of {@code --keep-links}. */
  public static Snapshot decode(
      byte[] value, String key, Limits limits, FormatVersion version, Set<String> keptLinks) {
    if (value.length > limits.maxBytes()) {
      throw InputException.overLimit(
          "the record has %d bytes, more than %d (max-bytes)"
              .formatted(value.length, limits.maxBytes()));
    }
    JsonText text = new JsonText(value, value.length, "line ", 1);
    int start = afterByteOrderMark(value);
    ReadOptions options = ReadOptions.within(limits).under(version).keeping(keptLinks);
    JsonForms forms = new JsonForms(text, start, key, options, Notes.unheard());
    List<Snapshot> found = new ArrayList<>(1);
    forms.read(
        new JsonForms.Receiver() {
          @Override
          public void graph(JsonGraph graph) {
            found.add(
                graph.isCollection()
                    ? graph.snapshot(choose(graph.members(), key), graph.networkId(key))
                    : graph.snapshot(key));
          }

          @Override
          public void snapshot(Snapshot snapshot) {
            found.add(snapshot);
          }

          @Override
          public void report(Survey report) {
            throw text.locate(JsonReader.loneReport(), start);
          }

          @Override
          public void links(boolean list) {
            if (!list) {
              throw text.locate(JsonReader.loneLink(), start);
            }
            NetworkDraft draft = NetworkDraft.ofMeasurements(options, Notes.unheard());
            forms.forEachLink(link -> draft.link(requireNetwork(link, key)));
            NetworkGraph network = text.parse(start, limits, parser -> draft.build(null));
            snapshot(new Snapshot(key, null, network, Overrides.NONE));
          }
        });
    return found.get(0);
  }

  private static FieldValues requireNetwork(FieldValues link, String key) {
    String named = link.text(Field.NETWORK);
    if (named != null && !named.equals(key)) {
      throw InputException.impossible(
          "a link belongs to the network %s, but the key is %s"
              .formatted(quote(named), quote(key)));
    }
    return link;
  }

  private static JsonGraph.Member choose(List<JsonGraph.Member> members, String key) {
    if (members.size() == 1) {
      return members.get(0);
    }
    List<JsonGraph.Member> named =
        members.stream().filter(member -> isNamedBy(member, key)).toList();
    if (named.size() == 1) {
      return named.get(0);
    }
    List<String> names =
        members.stream()
            .limit(NAMES_SHOWN)
            .map(member -> quote(member.networkId() != null ? member.networkId() : member.name()))
            .toList();
    throw InputException.impossible(
        ("the collection holds %d graphs and the key %s names %d of them, but a record is one"
                + " network; send each graph under its own key, such as %s")
            .formatted(members.size(), quote(key), named.size(), String.join(", ", names)));
  }

  private static boolean isNamedBy(JsonGraph.Member member, String key) {
    return member.networkId() != null
        ? key.equals(member.networkId())
        : key.equals(member.name()) || key.endsWith("/" + member.name());
  }

  /** Whether the value is blank, or starts an object or a list. */
  public static boolean opensLikeJson(byte[] value) {
    JsonText text = new JsonText(value, value.length, "", 1);
    int first = text.skipBlanks(afterByteOrderMark(value));
    return first == value.length || text.hasAt(first, '{') || text.hasAt(first, '[');
  }

  private static int afterByteOrderMark(byte[] value) {
    return new String(value, 0, Math.min(3, value.length), UTF_8).equals("\uFEFF") ? 3 : 0;
  }
}
