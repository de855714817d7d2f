package io.backbone.internal.delivery.device;

import io.backbone.internal.delivery.device.DeviceRole.Told;
import io.backbone.internal.endpoint.EndpointStatus;
import io.backbone.internal.endpoint.RoleStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides what to tell one network's devices next. It reads no clock and sends nothing.
 * Thread-safe.
 *
 * <p>Members join, then nodes change their servers, then members leave. While a joining member has
 * not reported, each leaving one stays, and keeps the nodes that are to move to a joining one.
 */
final class Handover {
  /**
   * One message.
   *
   * @param told null clears the node's topics
   * @param hasReported whether the node has a report to clear
   */
  record Change(String node, @Nullable Told told, boolean hasReported) {}

  private enum Phase {
    JOIN,
    MOVE,
    LEAVE
  }

  private static final class Device {
    final String id;

    /** Null if it is gone from the network. */
    @Nullable DeviceRole wanted;

    @Nullable Told told;

    /** Whether the broker may not have what it was told. */
    boolean unsent;

    /** Whether the broker may still have it as a member. */
    boolean unsentLeave;

    @Nullable Boolean reported;

    /**
     * Changes of membership that it has not echoed. A slow device's report of an earlier joining
     * must not pass for that of the latest.
     */
    int unechoed;

    Instant changedAt = Instant.EPOCH;
    @Nullable Instant leavingSince;
    @Nullable Instant apartSince;

    Device(String id) {
      this.id = id;
    }

    boolean isToldMember() {
      return told != null && told.role().member();
    }

    boolean isWantedMember() {
      return wanted != null && wanted.member();
    }

    boolean isApart() {
      return reported == null ? isToldMember() : reported != isToldMember();
    }
  }

  private final String networkId;
  private final Duration patience;
  private final Map<String, Device> devices = new TreeMap<>();
  private boolean settled = true;

  /** The patience is how long a leaving member stays. Zero awaits no reports. */
  Handover(String networkId, Duration patience) {
    this.networkId = networkId;
    this.patience = patience;
  }

  /** Takes what the broker has. Where that is less than was told, the broker has lost it. */
  synchronized void found(Map<String, Told> retained, Instant now) {
    for (Device device : devices.values()) {
      device.unsent |= !Objects.equals(device.told, retained.get(device.id));
    }
    retained.forEach(
        (node, told) -> {
          Device device = devices.computeIfAbsent(node, Device::new);
          if (device.told == null && !device.unsent) {
            device.told = told;
            if (told.role().member() && told.since() != null) {
              device.unechoed = 1;
              device.changedAt = told.since().isAfter(now) ? now : told.since();
            }
          }
        });
    settled = false;
  }

  /** Unless the roles are of all nodes, one that has none is taken to be no member, not gone. */
  synchronized void want(Map<String, DeviceRole> roles, boolean ofAllNodes) {
    roles.keySet().forEach(node -> devices.computeIfAbsent(node, Device::new));
    DeviceRole otherwise = ofAllNodes ? null : new DeviceRole(false, null, List.of());
    devices.values().forEach(device -> device.wanted = roles.getOrDefault(device.id, otherwise));
    settled = false;
  }

  /**
   * Says whether the node is known.
   *
   * @param member null withdraws its report
   * @param replayed whether it is the broker's copy, which may have been heard before
   */
  synchronized boolean report(String node, @Nullable Boolean member, boolean replayed) {
    Device device = devices.get(node);
    if (device == null) {
      return false;
    }
    if (member != null && device.unechoed > 0 && !(replayed && member.equals(device.reported))) {
      boolean oldestChange = device.isToldMember() == (device.unechoed % 2 == 1);
      device.unechoed -= member == oldestChange ? 1 : 0;
    }
    device.reported = member;
    return true;
  }

  synchronized Set<String> nodes() {
    return Set.copyOf(devices.keySet());
  }

  /** Whether {@link #next} has nothing to give, now or later. */
  synchronized boolean isSettled() {
    return settled;
  }

  /** What to send now. Ask again once it is {@link #sent}, or has failed. */
  synchronized List<Change> next(Instant now) {
    Set<String> joining =
        devices.values().stream()
            .filter(device -> device.isWantedMember() && isAwaited(device, now))
            .map(device -> device.id)
            .collect(Collectors.toSet());
    for (Device device : devices.values()) {
      device.leavingSince =
          device.isToldMember() && !device.isWantedMember()
              ? Objects.requireNonNullElse(device.leavingSince, now)
              : null;
    }
    Map<Phase, List<Device>> due = new EnumMap<>(Phase.class);
    boolean anyHeld = false;
    for (Device device : devices.values()) {
      boolean held = isHeld(device, joining, now);
      anyHeld |= held;
      DeviceRole role = device.told == null ? null : device.told.role();
      if (device.unsent || (!held && !Objects.equals(role, device.wanted))) {
        due.computeIfAbsent(phase(device, held), phase -> new ArrayList<>()).add(device);
      }
    }
    settled = due.isEmpty() && !anyHeld;
    devices.values().removeIf(each -> each.wanted == null && each.told == null && !each.unsent);
    List<Device> first = due.values().stream().findFirst().orElse(List.of());
    // Decided for all before any is told, since telling changes who holds whom.
    Set<Device> held =
        first.stream().filter(device -> isHeld(device, joining, now)).collect(Collectors.toSet());
    return first.stream().map(device -> tell(device, held.contains(device), now)).toList();
  }

  synchronized void sent(Change change) {
    Device device = devices.get(change.node());
    if (device != null) {
      device.unsent = false;
      device.unsentLeave = false;
    }
  }

  synchronized RoleStatus status(Instant now) {
    List<Device> apart = new ArrayList<>();
    int desired = 0;
    int reported = 0;
    int leaving = 0;
    for (Device device : devices.values()) {
      desired += device.isWantedMember() ? 1 : 0;
      reported += Boolean.TRUE.equals(device.reported) ? 1 : 0;
      leaving += device.isToldMember() && !device.isWantedMember() ? 1 : 0;
      device.apartSince =
          device.isApart() ? Objects.requireNonNullElse(device.apartSince, now) : null;
      if (device.isApart()) {
        apart.add(device);
      }
    }
    return new RoleStatus(
        networkId,
        desired,
        reported,
        apart.size(),
        apart.stream()
            .limit(EndpointStatus.MOST_LISTED)
            .map(device -> new RoleStatus.Device(device.id, device.isToldMember(), device.reported))
            .toList(),
        apart.stream()
            .map(device -> Objects.requireNonNull(device.apartSince))
            .min(Comparator.naturalOrder())
            .orElse(null),
        leaving);
  }

  private boolean isAwaited(Device device, Instant now) {
    // One that has answered, and then dropped out again, has not joined.
    return !patience.isZero()
        && (!device.isToldMember()
            || (now.isBefore(device.changedAt.plus(patience))
                && (device.unechoed > 0 || device.isApart())));
  }

  /** Whether it keeps what it was told, for now. */
  private boolean isHeld(Device device, Set<String> joining, Instant now) {
    if (joining.isEmpty() || device.told == null) {
      return false;
    } else if (device.leavingSince != null) {
      return now.isBefore(device.leavingSince.plus(patience));
    }
    DeviceRole wanted = device.wanted;
    String server = device.told.role().server();
    Device old = server == null ? null : devices.get(server);
    return wanted != null
        && wanted.member() == device.isToldMember()
        && wanted.server() != null
        && joining.contains(wanted.server())
        && old != null
        && old.leavingSince != null
        && now.isBefore(old.leavingSince.plus(patience));
  }

  private static Phase phase(Device device, boolean held) {
    if (held ? device.isToldMember() : device.isWantedMember()) {
      return device.unsent || !device.isToldMember() ? Phase.JOIN : Phase.MOVE;
    }
    return device.isToldMember() || device.unsentLeave ? Phase.LEAVE : Phase.MOVE;
  }

  private Change tell(Device device, boolean held, Instant now) {
    if (!held) {
      Instant since = device.told == null ? null : device.told.since();
      if (device.isWantedMember() != device.isToldMember()) {
        boolean lapsed = !now.isBefore(device.changedAt.plus(patience));
        device.unechoed = lapsed ? 1 : device.unechoed + 1;
        device.changedAt = now;
        device.unsentLeave = device.isToldMember();
        since =
            device.isWantedMember() && !patience.isZero()
                ? now.truncatedTo(ChronoUnit.MILLIS)
                : null;
      }
      device.told = device.wanted == null ? null : new Told(device.wanted, since);
    }
    device.unsent = true;
    return new Change(device.id, device.told, device.reported != null);
  }
}
