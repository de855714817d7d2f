package io.backbone.internal.read.neighbour;

import io.backbone.internal.read.draft.Field;
import java.util.Map;

/**
 * One entry of a node's list.
 *
 * @param facts what it says of the link
 * @param mutual the entry says that each end hears the other
 */
record Neighbour(String id, Map<Field.Name, Object> facts, boolean mutual) {
  static Neighbour heard(String id) {
    return new Neighbour(id, Map.of(), false);
  }

  /** A measure is NaN when unknown. */
  static Neighbour heard(String id, Field measure, double value) {
    return new Neighbour(id, known(measure, value), false);
  }

  static Neighbour mutual(String id, double quality) {
    return new Neighbour(id, known(Field.QUALITY, quality), true);
  }

  private static Map<Field.Name, Object> known(Field measure, double value) {
    return Double.isNaN(value) ? Map.of() : Map.of(measure.ownName(), value);
  }
}
