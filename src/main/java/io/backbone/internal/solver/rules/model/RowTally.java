package io.backbone.internal.solver.rules.model;

import io.backbone.internal.solver.cover.IndexSet;
import io.backbone.internal.solver.cover.IntList;
import java.util.Arrays;
import java.util.List;

/**
 * How far a changing set meets some rows, and what each node could gain or lose. A row counts with
 * its <i>urgency</i>, which a search raises while the row stays unmet.
 */
public final class RowTally {
  private final Row[] rows;
  private final int[] start;
  private final int[] nodes;
  private final int[] demand;
  private final int[] owner;

  /** Each node's rows: from {@code 2 * node} those that count members, then those of relays. */
  private final int[] firstRowOf;

  private final int[] rowsOf;
  private final int[] serverRow;
  private final int[] have;

  /** The exclusive or of the members that a row counts, which names the only one. */
  private final int[] counted;

  private final int[] urgency;
  private final IntList urgent = new IntList();
  private final IndexSet unmet;
  private final int[] unmetOf;
  private final long[] gain;
  private final long[] loss;
  private final long[] carried;
  private final boolean[] members;

  /** Whether a member is of use to a row that is unmet with it too. */
  private final boolean countsParts;

  private int unserved;
  long work;

  /** Starts with no member counted. Only candidates will be, as {@code members} marks them. */
  RowTally(List<Row> all, boolean[] candidates, boolean[] members, boolean countsParts) {
    int count = candidates.length;
    this.members = members;
    this.countsParts = countsParts;
    rows = all.toArray(new Row[0]);
    start = new int[rows.length + 1];
    demand = new int[rows.length];
    owner = new int[rows.length];
    have = new int[rows.length];
    counted = new int[rows.length];
    urgency = new int[rows.length];
    unmet = new IndexSet(rows.length);
    unmetOf = new int[count];
    gain = new long[count];
    loss = new long[count];
    carried = new long[count];
    serverRow = new int[count];
    firstRowOf = new int[2 * count + 1];
    nodes = new int[all.stream().mapToInt(row -> row.nodes().length).sum()];
    Arrays.fill(serverRow, -1);
    Arrays.fill(urgency, 1);
    for (int row = 0; row < rows.length; row++) {
      enter(row, candidates);
    }
    for (int i = 1; i < firstRowOf.length; i++) {
      firstRowOf[i] += firstRowOf[i - 1];
    }
    rowsOf = new int[firstRowOf[2 * count]];
    for (int row = rows.length - 1; row >= 0; row--) {
      int kind = offset(rows[row].counted());
      for (int i = start[row]; i < start[row + 1] && !isOfServer(row); i++) {
        rowsOf[--firstRowOf[2 * nodes[i] + kind]] = row;
      }
    }
  }

  private void enter(int row, boolean[] candidates) {
    demand[row] = (int) rows[row].least();
    owner[row] = rows[row].owner();
    boolean ofServer = isOfServer(row);
    int kind = offset(rows[row].counted());
    int end = start[row];
    for (int v : rows[row].nodes()) {
      if (candidates[v]) {
        nodes[end++] = v;
        gain[v]++;
        firstRowOf[2 * v + kind] += ofServer ? 0 : 1;
      }
    }
    start[row + 1] = end;
    serverRow[owner[row]] = ofServer ? row : serverRow[owner[row]];
    markUnmet(row);
  }

  private static int offset(Row.Counted kind) {
    return kind == Row.Counted.RELAYS ? 1 : 0;
  }

  private boolean isOfServer(int row) {
    return rows[row].counted() == Row.Counted.SERVER;
  }

  public int unmetCount() {
    return unmet.size();
  }

  /** The number of an unmet row. */
  public int unmet(int index) {
    return unmet.at(index);
  }

  public Row row(int number) {
    return rows[number];
  }

  public int rowCount() {
    return rows.length;
  }

  public int urgency(int row) {
    return urgency[row];
  }

  public int candidateCount(int row) {
    return start[row + 1] - start[row];
  }

  public int candidate(int row, int index) {
    return nodes[start[row] + index];
  }

  /** The nodes that have an unmet row. */
  public int unserved() {
    return unserved;
  }

  public boolean isServed(int node) {
    return unmetOf[node] == 0;
  }

  /** Whether the node needs a server, and has all else that it needs. */
  public boolean deservesServer(int node) {
    int row = serverRow[node];
    return row >= 0 && unmetOf[node] == 1 - have[row];
  }

  /** The urgency of the unmet rows that hold this node. */
  public long gain(int node) {
    return gain[node];
  }

  /** The urgency of the rows that would miss this member, but for those of its clients. */
  public long loss(int member) {
    return loss[member];
  }

  /** The urgency of its clients, some of whom might find room elsewhere. */
  public long carried(int member) {
    return carried[member];
  }

  public void raiseUrgency() {
    for (int i = 0; i < unmet.size(); i++) {
      int row = unmet.at(i);
      if (urgency[row] == 1) {
        urgent.add(row);
      }
      changeUrgency(row, 1);
    }
  }

  public void forgetUrgency() {
    while (!urgent.isEmpty()) {
      int row = urgent.removeLast();
      changeUrgency(row, 1 - urgency[row]);
    }
  }

  private void changeUrgency(int row, int change) {
    urgency[row] += change;
    int spare = have[row] - demand[row];
    if (spare < 0) {
      addToGain(row, change);
    }
    if (have[row] > 0 && (spare == 0 || (spare < 0 && countsParts))) {
      addToLoss(row, -1, change);
    }
  }

  /** Moves a client from one server to another; -1 stands for none. */
  public void reassign(int client, int from, int to) {
    int row = serverRow[client];
    have[row] = to < 0 ? 0 : 1;
    counted[row] = Math.max(0, to);
    if (from < 0) {
      addToGain(row, -urgency[row]);
      markMet(row);
    } else {
      carried[from] -= urgency[row];
    }
    if (to < 0) {
      addToGain(row, urgency[row]);
      markUnmet(row);
    } else {
      carried[to] += urgency[row];
    }
  }

  public boolean needsServer(int node) {
    return serverRow[node] >= 0;
  }

  void count(int member, Row.Counted kind) {
    int from = firstRowOf[2 * member + offset(kind)];
    int to = firstRowOf[2 * member + offset(kind) + 1];
    for (int i = from; i < to; i++) {
      int row = rowsOf[i];
      int spare = ++have[row] - demand[row];
      if (spare <= 1) {
        shift(row, member, spare, urgency[row]);
      }
      counted[row] ^= member;
    }
    work += to - from;
  }

  void uncount(int member, Row.Counted kind) {
    int from = firstRowOf[2 * member + offset(kind)];
    int to = firstRowOf[2 * member + offset(kind) + 1];
    for (int i = from; i < to; i++) {
      int row = rowsOf[i];
      int spare = have[row]-- - demand[row];
      counted[row] ^= member;
      if (spare <= 1) {
        shift(row, member, spare, -urgency[row]);
      }
    }
    work += to - from;
  }

  /** Books a member that comes, or with a negative amount goes. With it, the row has this spare. */
  private void shift(int row, int member, int spare, int amount) {
    if (spare == 1) {
      addToLoss(row, member, -amount);
    } else if (spare == 0) {
      loss[member] += amount;
      addToGain(row, -amount);
      if (!countsParts && demand[row] > 1) {
        addToLoss(row, member, amount);
      }
      if (amount > 0) {
        markMet(row);
      } else {
        markUnmet(row);
      }
    } else if (countsParts) {
      loss[member] += amount;
    }
  }

  private void markMet(int row) {
    unmet.remove(row);
    unserved -= --unmetOf[owner[row]] == 0 ? 1 : 0;
  }

  private void markUnmet(int row) {
    unmet.add(row);
    unserved += unmetOf[owner[row]]++ == 0 ? 1 : 0;
  }

  private void addToGain(int row, int amount) {
    for (int i = start[row], end = start[row + 1]; i < end; i++) {
      gain[nodes[i]] += amount;
    }
    work += start[row + 1] - start[row];
  }

  /** Only rows that count all members demand more than one. */
  private void addToLoss(int row, int except, int amount) {
    if (demand[row] == 1) {
      (serverRow[owner[row]] == row ? carried : loss)[counted[row]] += amount;
      work += 2;
      return;
    }
    for (int i = start[row], end = start[row + 1]; i < end; i++) {
      loss[nodes[i]] += members[nodes[i]] && nodes[i] != except ? amount : 0;
    }
    work += start[row + 1] - start[row];
  }
}
