package io.backbone.internal.graph;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What was said of each node: a column for each {@link Attribute} that any node has. Numbers are
 * kept unboxed, with NaN for none. Only a builder changes it.
 */
final class AttributeColumns {
  private static final int ROLES = Attribute.ROLE.index();
  private static final double[] NO_NUMBERS = {};
  private static final @Nullable Object[] NO_OBJECTS = {};

  private final double[][] numbers = new double[Attribute.all().size()][];
  private final @Nullable Object[][] objects = new Object[numbers.length][];

  AttributeColumns() {
    Arrays.fill(numbers, NO_NUMBERS);
    Arrays.fill(objects, NO_OBJECTS);
  }

  /** Whether it was said of any node. */
  boolean has(Attribute<?> attribute) {
    return numbers[attribute.index()].length + objects[attribute.index()].length > 0;
  }

  /** NaN if it was not said. */
  double number(Attribute<? extends Number> attribute, int node) {
    return number(attribute.index(), node);
  }

  /** The role as {@link #get} gives it, only sooner. */
  @Nullable NodeRole role(int node) {
    @Nullable Object[] column = objects[ROLES];
    return node < column.length ? (NodeRole) column[node] : null;
  }

  /** Null if it was not said. */
  <T> @Nullable T get(Attribute<T> attribute, int node) {
    @Nullable Object[] column = objects[attribute.index()];
    if (node < column.length) {
      return attribute.type().cast(column[node]);
    }
    double number = number(attribute.index(), node);
    return Double.isNaN(number) ? null : attribute.ofNumber(number);
  }

  <T> void set(Attribute<T> attribute, int node, T value) {
    int column = attribute.index();
    if (value instanceof Number number) {
      int known = numbers[column].length;
      if (node >= known) {
        numbers[column] = Arrays.copyOf(numbers[column], 2 * node + 16);
        Arrays.fill(numbers[column], known, numbers[column].length, Double.NaN);
      }
      numbers[column][node] = number.doubleValue();
    } else {
      if (node >= objects[column].length) {
        objects[column] = Arrays.copyOf(objects[column], 2 * node + 16);
      }
      objects[column][node] = value;
    }
  }

  /** A copy in which node {@code v} is node {@code newIndex[v]}. */
  AttributeColumns renumbered(int[] newIndex) {
    AttributeColumns moved = new AttributeColumns();
    for (int column = 0; column < numbers.length; column++) {
      if (numbers[column].length > 0) {
        moved.numbers[column] = new double[newIndex.length];
        for (int v = 0; v < newIndex.length; v++) {
          moved.numbers[column][newIndex[v]] = number(column, v);
        }
      } else if (objects[column].length > 0) {
        moved.objects[column] = new Object[newIndex.length];
        for (int v = 0; v < Math.min(newIndex.length, objects[column].length); v++) {
          moved.objects[column][newIndex[v]] = objects[column][v];
        }
      }
    }
    return moved;
  }

  /** A copy with other roles, which shares the other columns. */
  AttributeColumns withRoles(NodeRole[] roles) {
    AttributeColumns copy = copy();
    copy.objects[ROLES] = roles;
    return copy;
  }

  /** The same with other costs. */
  AttributeColumns withCosts(double[] costs) {
    AttributeColumns copy = copy();
    copy.numbers[Attribute.COST.index()] = costs;
    return copy;
  }

  AttributeColumns withValues(Map<Integer, Map<Attribute<?>, Object>> values) {
    AttributeColumns copy = new AttributeColumns();
    Arrays.setAll(copy.numbers, column -> numbers[column].clone());
    Arrays.setAll(copy.objects, column -> objects[column].clone());
    values.forEach(
        (node, said) -> said.forEach((attribute, value) -> copy.put(attribute, node, value)));
    return copy;
  }

  private <T> void put(Attribute<T> attribute, int node, Object value) {
    set(attribute, node, attribute.type().cast(value));
  }

  private AttributeColumns copy() {
    AttributeColumns copy = new AttributeColumns();
    System.arraycopy(numbers, 0, copy.numbers, 0, numbers.length);
    System.arraycopy(objects, 0, copy.objects, 0, objects.length);
    return copy;
  }

  private double number(int column, int node) {
    return node < numbers[column].length ? numbers[column][node] : Double.NaN;
  }
}
