package io.backbone.internal.read.draft;

import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.LinkReports.Kind;
import io.backbone.internal.read.text.Notes;
import java.util.BitSet;
import java.util.Objects;

/**
 * What a Zigbee scan says beyond its links. Tables keep neighbours long after they have gone, so
 * only a router that answered is known to work.
 */
final class ZigbeeScan {
  private static final int FORMER_CHILD = 4;
  private static final int END_DEVICE = 2;

  /** Devices that cannot relay, in this or any other kind of network. */
  final BitSet endDevices = new BitSet();

  private final BitSet saidToBeEndDevices = new BitSet();
  private final BitSet failed = new BitSet();
  private final Roster roster;
  private final Omissions omitted;
  private boolean scanned;
  private int routers;
  private int routersFailed;
  private boolean coordinatorFailed;

  ZigbeeScan(Roster roster, Omissions omitted) {
    this.roster = roster;
    this.omitted = omitted;
  }

  /** Takes a node that has a Zigbee address. A role of its own wins over its kind. */
  void device(FieldValues node, int handle) {
    scanned = true;
    String kind = node.word(Field.TYPE);
    boolean silent = node.word(Field.FAILED).contains("lqi");
    boolean free = node.text(Field.ROLE) == null && !node.isDown();
    if (kind.equals("enddevice") || kind.equals("greenpower")) {
      endDevices.set(handle, free);
    } else if (kind.equals("coordinator")) {
      coordinatorFailed = silent;
    } else {
      routers++;
      routersFailed += silent || node.isDown() ? 1 : 0;
      failed.set(handle, silent && free);
    }
  }

  /** Whether an entry of a neighbour table is a link, and no empty slot or child that has left. */
  boolean admits(FieldValues link, String source, String target) {
    if (Addresses.isEmptySlot(source) || Addresses.isEmptySlot(target)) {
      omitted.add("links to an empty address");
      return false;
    } else if (Objects.equals(link.number(Field.RELATIONSHIP), (double) FORMER_CHILD)) {
      omitted.add("links to former children");
      return false;
    } else if (Objects.equals(link.number(Field.DEVICE_TYPE), (double) END_DEVICE)) {
      saidToBeEndDevices.set(roster.builder.node(source));
    }
    return true;
  }

  /** Settles the links of end devices, for which one end speaks, and those of LQI 0. */
  void settleLinks(LinkReports links) {
    // A device's own word on its kind counts for more than a neighbour's.
    saidToBeEndDevices.andNot(roster.declared);
    endDevices.or(saidToBeEndDevices);
    links.apart |= scanned;
    BitSet attached = new BitSet();
    for (int i = 0; i < links.size && !endDevices.isEmpty(); i++) {
      int device = endDevice(links, i);
      if (device >= 0 && links.kinds[i].isLink()) {
        attached.set(device);
        links.kinds[i] = links.kinds[i] == Kind.ONE_WAY ? Kind.MUTUAL : links.kinds[i];
      }
    }
    for (int i = 0; i < links.size; i++) {
      if (links.kinds[i] == Kind.UNMEASURED) {
        // An end device has one parent, so beside a measured link this entry is stale.
        int device = endDevice(links, i);
        if (device >= 0 && !attached.get(device)) {
          links.kinds[i] = Kind.MUTUAL;
        } else {
          omitted.add("reports of LQI 0");
        }
      }
    }
  }

  private int endDevice(LinkReports links, int i) {
    return endDevices.get(links.sources[i])
        ? links.sources[i]
        : endDevices.get(links.targets[i]) ? links.targets[i] : -1;
  }

  /** Excludes the routers that are not known to work, and refuses a scan in which none does. */
  void excludeSilentRouters(Notes notes) {
    if (routers > 0 ? routersFailed == routers : coordinatorFailed) {
      throw InputException.impossible(
          "the Zigbee scan failed: no router answered with its table of neighbours (LQI); scan again");
    }
    for (int node = 0; scanned && node < roster.builder.nodeCount(); node++) {
      if (failed.get(node) || (!roster.isListed(node) && !endDevices.get(node))) {
        roster.builder.role(node, NodeRole.EXCLUDED);
        omitted.add("candidates that did not answer the Zigbee scan");
        notes.count(
            failed.get(node)
                ? "routers made excluded nodes, as their LQI scan failed"
                : "devices made excluded nodes, as only links name them",
            roster.builder.id(node));
      }
    }
  }
}
