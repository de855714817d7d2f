package io.backbone.internal.processor.queue;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The desks of the running tasks. A stream thread sees only its own. */
public final class Desks {
  private record Seat(Thread thread, int partition) {}

  private final Map<Seat, Desk> open = new ConcurrentHashMap<>();

  public void open(int partition, Desk desk) {
    open.put(new Seat(Thread.currentThread(), partition), desk);
  }

  public void close(Desk desk) {
    open.values().remove(desk);
    desk.close();
  }

  @Nullable Desk of(int partition) {
    return open.get(new Seat(Thread.currentThread(), partition));
  }
}
