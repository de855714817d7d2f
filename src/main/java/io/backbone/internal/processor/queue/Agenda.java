package io.backbone.internal.processor.queue;

import static java.util.Objects.requireNonNull;

import io.backbone.internal.record.InputRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The records that one consumer has fetched and Kafka Streams has not seen yet. For one thread.
 *
 * <p>A record is first <i>placed</i> in its network's order, then <i>begun</i>, which asks the
 * {@link Deciders} for its decision, and <i>handed out</i> when it and all before it in its
 * partition are ready. So a transaction only ever waits for writing, and a slow record holds up
 * only its own partition and its own network.
 */
public final class Agenda {
  private record Head(Line line, long time) {}

  /** Kafka Streams would pause a partition of which it holds more. */
  private static final int MOST_HANDED = 1000;

  /** Lasts a partition through a fetch that waits at the broker for the others. */
  private static final long MOST_FETCHED_BYTES = 4 << 20;

  /** What a merge may place behind slow records before it waits for them. */
  private static final long MOST_PLACED_BYTES = 64 << 20;

  private final Routes routes;
  private final Desks desks;
  private final Deciders deciders;
  private final InputView view;
  private final long heapBytes;
  private final Semaphore bell = new Semaphore(0);
  private final TimeOrder timeOrder;
  private final Map<TopicPartition, Line> lines = new HashMap<>();
  private final Map<Bytes, Pending> lastArrived = new HashMap<>();
  private final Map<Bytes, Pending> lastAtHome = new HashMap<>();
  private final List<Pending> handed = new ArrayList<>();
  private long fetches;
  private volatile long queuedBytes;

  public Agenda(Routes routes, Desks desks, Deciders deciders, InputView view, long heapBytes) {
    this.routes = routes;
    this.desks = desks;
    this.deciders = deciders;
    this.view = view;
    this.heapBytes = heapBytes;
    this.timeOrder = new TimeOrder(view, bell::release);
  }

  public void take(ConsumerRecords<byte[], byte[]> polled) {
    fetches++;
    polled.nextOffsets().forEach((partition, end) -> lineOf(partition).end = end);
    for (TopicPartition partition : polled.partitions()) {
      Line line = lineOf(partition);
      boolean anyStray = false;
      for (ConsumerRecord<byte[], byte[]> record : polled.records(partition)) {
        Pending pending = new Pending(record, line, fetches, routes);
        anyStray |= pending.isStray();
        line.fetched.add(pending);
      }
      timeOrder.fetched(partition, anyStray);
    }
  }

  /** Places and begins what it can. */
  public void advance() {
    if (settle()) {
      if (timeOrder.applies()) {
        placeByTime();
      } else {
        lines.values().forEach(this::placeByOffset);
      }
      lines.values().forEach(this::begin);
    }
    queuedBytes = lines.values().stream().mapToLong(Line::bytes).sum();
    deciders.dispatch();
  }

  /**
   * Waits a little for the last decisions that are being made, and returns how long the next fetch
   * may wait instead. Only a fetch that waits reads more than the socket's buffer holds.
   */
  public Duration await(Duration longest) {
    try {
      boolean anyReady = lines.values().stream().anyMatch(this::isReady);
      boolean anyBegun = lines.values().stream().anyMatch(line -> !line.begun.isEmpty());
      boolean fetchWaits = deciders.hasQueue() || !anyBegun;
      if (!fetchWaits && !anyReady) {
        bell.tryAcquire(longest.toNanos(), TimeUnit.NANOSECONDS);
      }
      bell.drainPermits();
      return fetchWaits ? longest : Duration.ZERO;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** The records that are ready. Their next offsets are what Kafka Streams will commit. */
  public ConsumerRecords<byte[], byte[]> handOut(Set<TopicPartition> paused) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> batch = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
    for (Line line : lines.values()) {
      Desk desk = desks.of(line.partition.partition());
      if (desk == null || line.isVoid() || paused.contains(line.partition)) {
        continue;
      }
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      while (records.size() < MOST_HANDED && isReady(line)) {
        Pending pending = line.begun.remove();
        desk.hand(pending);
        handed.add(pending);
        records.add(pending.record);
      }
      OffsetAndMetadata place = line.place();
      if (place == null && line.end != null) {
        next.put(line.partition, line.end);
        line.end = null;
      } else if (place != null && !records.isEmpty()) {
        next.put(line.partition, place);
      }
      if (!records.isEmpty()) {
        batch.put(line.partition, records);
      }
    }
    return new ConsumerRecords<>(batch, next);
  }

  public boolean isEmpty() {
    return lines.values().stream().allMatch(line -> line.bytes() == 0);
  }

  /** The partitions of which no more should be fetched now. */
  public Set<TopicPartition> full() {
    Set<TopicPartition> full = new HashSet<>();
    long excess = 0;
    for (Line line : lines.values()) {
      if (line.fetched.bytes > share()) {
        full.add(line.partition);
      }
      // Every line takes a record however large, so many lines of huge ones could fill the heap.
      excess += Math.max(0, line.bytes() - 2 * MOST_FETCHED_BYTES);
    }
    return excess > heapBytes / 8 ? view.assigned() : full;
  }

  /** The offset of the partition's first record that is held here, if any is. */
  public @Nullable OffsetAndMetadata placeOf(TopicPartition partition) {
    Line line = lines.get(partition);
    return line == null ? null : line.place();
  }

  /** The tasks, by their partitions' number, that were closed under their begun records. */
  public Set<Integer> closedTasks() {
    Set<Integer> closed = new HashSet<>();
    lines.values().stream()
        .filter(Line::isVoid)
        .forEach(line -> closed.add(line.partition.partition()));
    return closed;
  }

  /**
   * Forgets the records of a task, and returns where its partitions must go on. Input and detour go
   * together, since a decision in one may rest on a decision in the other.
   */
  public Map<TopicPartition, OffsetAndMetadata> giveBack(int task) {
    Map<TopicPartition, OffsetAndMetadata> places = new HashMap<>();
    for (Line line : List.copyOf(lines.values())) {
      if (line.partition.partition() == task) {
        OffsetAndMetadata place = line.place();
        if (place != null) {
          places.put(line.partition, place);
        }
        line.drop();
        line.stretches().forEach(stretch -> stretch.records.forEach(this::forget));
        lines.remove(line.partition);
      }
    }
    return places;
  }

  private Line lineOf(TopicPartition partition) {
    return lines.computeIfAbsent(
        partition, first -> new Line(partition, bell::release, () -> queuedBytes));
  }

  private boolean isReady(Line line) {
    return !line.begun.isEmpty() && line.begun.records.element().isReady();
  }

  /** Says whether all that was handed out is carried out, so that the stores are up to date. */
  private boolean settle() {
    for (Pending pending : handed) {
      if (!requireNonNull(pending.line.desk).isClear()) {
        return false;
      }
    }
    handed.forEach(this::forget);
    handed.clear();
    return true;
  }

  private void forget(Pending pending) {
    pending.gone = true;
    if (pending.network != null) {
      lastArrived.remove(pending.network, pending);
      lastAtHome.remove(pending.network, pending);
    }
  }

  /** The bytes that one line may have fetched ahead. */
  private long share() {
    return Math.min(MOST_FETCHED_BYTES, heapBytes / 16 / Math.max(1, lines.size()));
  }

  /** A decision is several times the size of its record, so fewer are made ahead. */
  private boolean hasRoom(long bytes, int records) {
    return bytes < share() / 4 || records < deciders.threads();
  }

  private boolean canPlace(Line line) {
    return hasRoom(
        line.begun.bytes + line.placed.bytes,
        line.begun.records.size() + line.placed.records.size());
  }

  private void placeByOffset(Line line) {
    while (!line.fetched.isEmpty() && canPlace(line)) {
      place(line);
    }
  }

  private void placeByTime() {
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparingLong(Head::time));
    lines.values().stream()
        .filter(line -> !line.fetched.isEmpty())
        .forEach(line -> heads.add(headOf(line)));
    if (heads.isEmpty()) {
      return;
    }
    Set<TopicPartition> assigned = view.assigned();
    timeOrder.prepareFor(heads.element().line().fetched.records.element(), assigned, fetches);
    boolean waits = false;
    for (TopicPartition partition : assigned) {
      waits |= waitsFor(partition);
    }
    if (waits) {
      return;
    }
    // Records are placed behind a slow one, so that the merge can go on past them.
    long extra = deciders.hasSlowOne() ? Math.min(MOST_PLACED_BYTES, heapBytes / 16) : 0;
    extra -= lines.values().stream().mapToLong(line -> line.placed.bytes).sum();
    Returning returning = new Returning(lines.values(), routes);
    while (!waits && !heads.isEmpty()) {
      Line line = returning.lineBefore(heads.element().line());
      heads.removeIf(head -> head.line() == line);
      Pending oldest = line.fetched.records.element();
      if (!timeOrder.covers(oldest)) {
        timeOrder.prepareFor(oldest, assigned, fetches);
        return;
      } else if (extra <= 0 && !canPlace(line)) {
        return;
      }
      place(line);
      timeOrder.placed(oldest);
      returning.placed(oldest);
      extra -= oldest.bytes();
      if (line.fetched.isEmpty()) {
        waits = waitsFor(line.partition);
      } else {
        heads.add(headOf(line));
      }
    }
  }

  private Head headOf(Line line) {
    return new Head(line, routes.inputTimestamp(line.fetched.records.element().record));
  }

  private boolean waitsFor(TopicPartition partition) {
    Line line = lines.get(partition);
    // A detour is not in the order of time, so its head says nothing of what is yet to be fetched.
    return (line == null
            || line.fetched.isEmpty()
            || (line.fetched.records.element().detoured && line.fetched.bytes <= share()))
        && timeOrder.waitsFor(partition, desks.of(partition.partition()) != null);
  }

  private void place(Line line) {
    Pending pending = line.fetched.remove();
    if (pending.network != null) {
      if (!(pending.detoured && pending.atHome)) {
        pending.arrivedBefore = lastArrived.put(pending.network, pending);
      }
      if (pending.atHome) {
        pending.atHomeBefore = lastAtHome.put(pending.network, pending);
      }
    }
    line.placed.add(pending);
  }

  private void begin(Line line) {
    Desk desk = desks.of(line.partition.partition());
    if (desk == null || line.isVoid()) {
      return;
    }
    line.desk = desk;
    while (!line.placed.isEmpty()
        && hasRoom(line.begun.bytes, line.begun.records.size())
        && isDue(line.placed.records.element())) {
      Pending pending = line.placed.remove();
      if (pending.atHome) {
        askDecision(pending, desk);
      }
      pending.arrivedBefore = null;
      pending.atHomeBefore = null;
      line.begun.add(pending);
    }
  }

  /**
   * Whether the network's earlier records are out of the way. Those in its own line are, since a
   * line keeps its order. A stray may also pass one that is being decided at home, as it will queue
   * behind that one when it gets there.
   */
  private static boolean isDue(Pending pending) {
    Pending arrived = pending.arrivedBefore;
    Pending atHome = pending.atHomeBefore;
    return (arrived == null
            || arrived.gone
            || arrived.line == pending.line
            || arrived.input != null)
        && (atHome == null
            || atHome.gone
            || (atHome.line == pending.line && (atHome.input != null || !pending.detoured)));
  }

  /** Asks for none if the record will follow others of its network through the detour. */
  private void askDecision(Pending pending, Desk desk) {
    Bytes network = requireNonNull(pending.network);
    Pending before = pending.atHomeBefore;
    before = before == null || before.gone ? null : before;
    if (!pending.detoured && (desk.diverts(network) || (before != null && before.input == null))) {
      return;
    }
    InputRecord input = routes.asInput(pending.record);
    if (input.key() == null) {
      return;
    }
    pending.input = input;
    if (before == null) {
      deciders.submit(pending, desk.stateOf(network));
    } else {
      deciders.submitAfter(pending, before);
    }
  }
}
