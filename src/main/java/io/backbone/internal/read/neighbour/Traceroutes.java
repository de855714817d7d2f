package io.backbone.internal.read.neighbour;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The radio hops of Meshtastic's traceroutes. They are kept apart from the nodes' lists of
 * neighbours, which hold at most ten, and so cannot replace them.
 */
final class Traceroutes {
  // Fields of a RouteDiscovery.
  private static final int RELAYS_THERE = 1;
  private static final int SIGNALS_THERE = 2;
  private static final int RELAYS_BACK = 3;
  private static final int SIGNALS_BACK = 4;

  private static final int UNKNOWN_SIGNAL = Byte.MIN_VALUE;
  private static final double PER_DECIBEL = 4;

  private record Hop(String sender, String receiver) {}

  private record Heard(double snr, long millis) {}

  private final Limits limits;
  private final Map<Hop, Heard> hops = new LinkedHashMap<>();

  Traceroutes(Limits limits) {
    this.limits = limits;
  }

  /** Returns whether the packet, which may still be on its way, shows any hop. */
  boolean add(Protobuf route, long from, long to, boolean isAnswer, long millis)
      throws IOException {
    List<Long> there = route.unsigned32s(RELAYS_THERE);
    List<Integer> signals = route.int32s(SIGNALS_THERE);
    if (!isAnswer) {
      return add(from, there, to, signals, false, millis);
    }
    boolean any = add(to, there, from, signals, true, millis);
    boolean back =
        add(from, route.unsigned32s(RELAYS_BACK), to, route.int32s(SIGNALS_BACK), false, millis);
    return any || back;
  }

  /** Forgets the hops heard before this time, and adds the others to the survey. */
  void addTo(Survey survey, long from) {
    hops.values().removeIf(heard -> heard.millis() < from);
    hops.forEach(
        (hop, heard) ->
            survey.add(
                new NodeReport(hop.receiver(), Kind.PART)
                    .hears(Neighbour.heard(hop.sender(), Field.SNR, heard.snr()))));
  }

  /** Each relay adds itself and the signal that it heard. The end adds only the signal. */
  private boolean add(
      long start,
      List<Long> relays,
      long end,
      List<Integer> signals,
      boolean arrived,
      long millis) {
    List<Long> path = new ArrayList<>(List.of(start));
    path.addAll(relays);
    if (arrived || signals.size() > relays.size()) {
      path.add(end);
    }
    boolean any = false;
    for (int i = 0; i + 1 < path.size(); i++) {
      String sender = MeshtasticPackets.id(path.get(i));
      String receiver = MeshtasticPackets.id(path.get(i + 1));
      int signal = i < signals.size() ? signals.get(i) : UNKNOWN_SIGNAL;
      // A node that got the packet from a broker, and not by radio, writes 0.
      if (sender != null && receiver != null && !sender.equals(receiver) && signal != 0) {
        if (hops.size() == limits.maxLinks()) {
          throw limits.tooManyLinks();
        }
        double snr = signal == UNKNOWN_SIGNAL ? Double.NaN : signal / PER_DECIBEL;
        hops.put(new Hop(sender, receiver), new Heard(snr, millis));
        any = true;
      }
    }
    return any;
  }
}
