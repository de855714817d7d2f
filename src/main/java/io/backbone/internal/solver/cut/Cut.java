package io.backbone.internal.solver.cut;

import static io.backbone.internal.solver.cover.Indexed.renumber;

import java.util.Arrays;

/**
 * The recipe of a zero-half cut: add the rows of some elements, some earlier cuts, and -x >= -1 for
 * each cap; halve; round everything up. A recipe gives a true inequality on any cover, so no
 * mistake in finding or carrying one can make a bound false.
 *
 * @param cuts positions in the list that holds this one
 * @param caps candidates
 */
public record Cut(int[] elements, int[] cuts, int[] caps) {
  static final int[] NONE = {};

  /** The same recipe in other numbers. Whatever has the number -1 is left out. */
  public Cut renumbered(int[] elementNumbers, int[] candidateNumbers) {
    return new Cut(renumber(elements, elementNumbers), cuts, renumber(caps, candidateNumbers));
  }

  /** The same recipe in a list that has this many more cuts at its start. */
  public Cut shifted(int places) {
    int[] moved = cuts.clone();
    Arrays.setAll(moved, i -> cuts[i] + places);
    return new Cut(elements, moved, caps);
  }

  /** The same recipe in a list where the earlier cuts have other positions. */
  public Cut repositioned(int[] positions) {
    return cuts.length == 0 ? this : new Cut(elements, renumber(cuts, positions), caps);
  }

  /** Its size when written, in parts. Its frame takes about as much as 8 of them. */
  public int length() {
    return elements.length + cuts.length + caps.length + 8;
  }
}
