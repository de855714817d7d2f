package io.backbone.internal.read.text;

import io.backbone.internal.message.UserText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a reader left out or assumed, gathered so that each kind is said once. */
public final class Notes {
  private static final int MOST_DISTINCT = 100;
  private static final int EXAMPLES = 4;

  private static final class Tally {
    long count;
    final Set<String> examples = new LinkedHashSet<>();
  }

  private final boolean heard;
  private final Set<String> said = new LinkedHashSet<>();
  private final Map<String, String> distinct = new LinkedHashMap<>();
  private final List<String> unsaid = new ArrayList<>();
  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  public Notes() {
    this(true);
  }

  private Notes(boolean heard) {
    this.heard = heard;
  }

  /** Notes that nobody will read, as for a record on a topic. */
  public static Notes unheard() {
    return new Notes(false);
  }

  /** Whether a search for something to note is worth its time. */
  public boolean areHeard() {
    return heard;
  }

  /** Notes for one way of reading something, which count only if they are adopted. */
  public Notes tentative() {
    return new Notes(heard);
  }

  public void adopt(Notes tentative) {
    tentative.unsaid.forEach(this::say);
    tentative.distinct.forEach((example, what) -> countDistinct(what, example));
    tentative.tallies.forEach(
        (what, theirs) -> {
          if (!tentative.distinct.containsValue(what)) {
            count(what, theirs.count);
            theirs.examples.forEach(example -> show(tally(what), example));
          }
        });
    tentative.unsaid.clear();
    tentative.tallies.clear();
  }

  public void say(String sentence) {
    if (said.add(sentence)) {
      unsaid.add(sentence);
    }
  }

  /** Counts one more of something, such as "offline nodes left out". */
  public void count(String what) {
    tally(what).count++;
  }

  public void count(String what, long more) {
    if (more > 0) {
      tally(what).count += more;
    }
  }

  public void count(String what, String example) {
    Tally tally = tally(what);
    tally.count++;
    if (tally.examples.size() < EXAMPLES) {
      show(tally, UserText.quote(example));
    }
  }

  public void countPair(String what, String one, String other) {
    count(what);
    show(tally(what), UserText.quote(one) + " and " + UserText.quote(other));
  }

  private static void show(Tally tally, String example) {
    if (tally.examples.size() < EXAMPLES) {
      tally.examples.add(example);
    }
  }

  /** Counts an example only the first time that it is seen. */
  public void countDistinct(String what, String example) {
    if (distinct.size() < MOST_DISTINCT && distinct.putIfAbsent(example, what) == null) {
      count(what, example);
    }
  }

  /** The sentences since the last call. */
  public List<String> drain() {
    List<String> sentences = new ArrayList<>(unsaid);
    tallies.forEach(
        (what, tally) -> {
          String examples = String.join(", ", tally.examples);
          String lead = tally.examples.size() == tally.count ? " (" : " (such as ";
          sentences.add(
              what + ": " + tally.count + (examples.isEmpty() ? "" : lead + examples + ")"));
        });
    unsaid.clear();
    tallies.clear();
    return sentences;
  }

  private Tally tally(String what) {
    return tallies.computeIfAbsent(what, unused -> new Tally());
  }
}
