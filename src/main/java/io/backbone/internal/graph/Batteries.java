package io.backbone.internal.graph;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.BitSet;

/**
 * Makes shares of one network's battery readings. A bare 1 is full among shares and nearly empty
 * among percentages, so the unit is decided for all of them together.
 */
public final class Batteries {
  /** Stands for a reading that is no charge. Its node must not pass for one on mains. */
  public static final double UNREADABLE = -1;

  private static final double PERCENT = 100;

  /** A reading whose unit is known, such as "87%", as a share from 0 to 1. */
  public record Share(double value) {}

  private final BitSet bare = new BitSet();

  Batteries() {}

  /** Throws an {@link InputException} that names a node whose battery is unreadable. */
  public static void requireReadable(NetworkGraph network) {
    for (int v = 0; v < network.nodeCount(); v++) {
      Double charge = network.get(Attribute.BATTERY, v);
      if (charge != null && charge < 0) {
        throw InputException.impossible(
            "node %s has a battery that is no charge, or in another unit than the rest; give them all as shares from 0 to 1, or all as percentages up to 100"
                .formatted(UserText.quote(network.id(v))));
      }
    }
  }

  void put(AttributeColumns columns, int node, Object reading) {
    double value =
        reading instanceof Share share
            ? share.value()
            : reading instanceof Number number ? number.doubleValue() : UNREADABLE;
    boolean readable = value >= 0 && value <= (reading instanceof Share ? 1 : PERCENT);
    bare.set(node, readable && reading instanceof Number);
    columns.set(Attribute.BATTERY, node, readable ? value + 0.0 : UNREADABLE);
  }

  /** Where there are both units, the readings of the rarer one become unreadable. */
  void toShares(AttributeColumns columns) {
    int shares = 0;
    int percentages = 0;
    boolean decimals = false;
    for (int v = bare.nextSetBit(0); v >= 0; v = bare.nextSetBit(v + 1)) {
      double value = columns.number(Attribute.BATTERY, v);
      shares += value > 0 && value < 1 ? 1 : 0;
      percentages += value > 1 ? 1 : 0;
      decimals |= value > 1 && value != Math.rint(value);
    }
    boolean inPercent = percentages > shares;
    for (int v = bare.nextSetBit(0); percentages > 0 && v >= 0; v = bare.nextSetBit(v + 1)) {
      double value = columns.number(Attribute.BATTERY, v);
      // Among percentages that have decimals, 0.5 is half a percent.
      boolean fits = inPercent ? decimals || value == 0 || value >= 1 : value <= 1;
      columns.set(Attribute.BATTERY, v, !fits ? UNREADABLE : inPercent ? value / PERCENT : value);
    }
  }
}
