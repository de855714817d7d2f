package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkBuilder;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.LinkReports.Kind;
import io.backbone.internal.read.draft.Roster.Absence;
import io.backbone.internal.read.text.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A network being read from nodes and links with named fields, which may come in any order.
 *
 * <p>What depends on later parts of the input (whether a number is an ID or a position, whose
 * address an end is, whether a link is reported back) waits for {@link #build}, which also applies
 * the operator's {@link Amendments}.
 */
public final class NetworkDraft {
  private static final long PLAIN_LINK =
      FieldValues.maskOf(Field.SOURCE, Field.TARGET, Field.QUALITY, Field.NETWORK);

  private final ReadOptions options;
  private final Limits limits;
  private final Notes notes;
  private final Set<Field> ignored;
  private final Roster roster;
  private final NetworkBuilder builder;
  private final LinkScreen screen;
  private final ZigbeeScan zigbee;
  private final NumberedEnds numbers;
  private final Omissions omitted = new Omissions();

  private final LinkReports links = new LinkReports();

  private final List<String> listed = new ArrayList<>();

  private final FieldValues scratch = new FieldValues();
  private final BitSet containers = new BitSet();
  private final Map<String, Coordinates> placed = new HashMap<>();
  private double[] linkCosts = new double[0];

  private boolean listsEveryEnd;
  private boolean directed;
  private boolean undirected;
  private boolean routed;
  private boolean measurements;
  private boolean mayBeDegrees;
  private boolean listsByNode;
  private int nodesWithoutId;
  private int linksSeen;
  private boolean reportsByAddress;

  public NetworkDraft(ReadOptions options, Notes notes) {
    this.options = options;
    this.limits = options.limits();
    this.notes = notes;
    this.ignored = options.amendments().ignoredFields();
    this.roster = new Roster(options, omitted, notes);
    this.builder = roster.builder;
    this.screen = new LinkScreen(options, notes);
    this.numbers = new NumberedEnds(builder, limits.maxNodes());
    this.zigbee = new ZigbeeScan(roster, omitted);
  }

  /** A draft of measurements, in which each link is one direction. */
  public static NetworkDraft ofMeasurements(ReadOptions options, Notes notes) {
    NetworkDraft draft = new NetworkDraft(options, notes);
    draft.measurements = true;
    draft.links.apart = true;
    return draft;
  }

  /** The file says whether its graph is directed. */
  public void declareDirected(boolean declared) {
    if (declared && !options.amendments().links().bothWays()) {
      notes.say("the graph is directed; each link is read as going both ways");
    }
    directed |= declared;
    links.apart |= directed;
    undirected = !directed;
  }

  /** Each link comes from its source's own entry, which names its target by a key of any kind. */
  public void expectListsByNode() {
    listsByNode = true;
  }

  /** A node may be listed once for each of its addresses, as in the tables of routing daemons. */
  public void expectReportsByAddress() {
    reportsByAddress = true;
  }

  /** The writer is one that lists every node that a link names. */
  public void expectEveryEndListed() {
    listsEveryEnd = true;
  }

  /** The graph is a routing daemon's, so an ID that is a prefix is a subnet. */
  public void expectSubnets() {
    routed = true;
  }

  public void node(FieldValues node) {
    if (listed.size() == limits.maxNodes()) {
      throw limits.tooManyNodes();
    }
    node.ignore(ignored);
    Object given = node.value(node.has(Field.ID) ? Field.ID : Field.ZIGBEE_ADDRESS);
    if (given == null) {
      given = node.text(Field.NAME);
      nodesWithoutId++;
    }
    if (given == null) {
      throw InputException.impossible("node number " + (listed.size() + 1) + " has no id");
    }
    String id = given.toString();
    if (node.has(Field.ZIGBEE_ADDRESS) && Addresses.isEmptySlot(id)) {
      return;
    }
    listed.add(id);

    int handle = builder.node(id);
    for (String alias : node.aliases()) {
      alias(alias, id);
    }
    String name = node.text(Field.NAME);
    for (String key : node.otherKeys()) {
      roster.otherKey(key, id);
    }
    if (name != null) {
      roster.otherKey(name, id);
    }
    if (node.has(Field.ZIGBEE_ADDRESS)) {
      zigbee.device(node, handle);
    }
    if (isAttachedNetwork(node, id)) {
      subnet(id);
    } else if (node.isDown()) {
      roster.leaveOut(handle, Absence.OFFLINE);
      Collections.addAll(roster.offline, id, Objects.requireNonNullElse(name, id));
    } else {
      roster.declared.set(handle);
      describe(node, id, handle);
    }
  }

  private void describe(FieldValues node, String id, int handle) {
    NodeFacts facts =
        NodeFacts.read(node, id, options.version(), options.amendments().batteriesCount(), notes);
    facts.writeTo(builder, handle);
    Coordinates position = facts.position();
    if (position != null && options.amendments().range() != null) {
      mayBeDegrees |= node.has(Field.COORDINATES);
      Coordinates earlier = placed.put(id, position);
      if (earlier != null && !earlier.equals(position)) {
        throw InputException.impossible(
            "node %s has two positions; --range needs one for each node".formatted(quote(id)));
      }
    }
  }

  /** OLSRv2 lists the prefixes that a router announces among its nodes. */
  private static boolean isAttachedNetwork(FieldValues element, String id) {
    return element.has(Field.TYPE)
        && id.indexOf('/') >= 0
        && (element.word(Field.TYPE).equals("attached") || element.word(Field.TYPE).equals("lan"));
  }

  /** Another address that links may name the node by. */
  public void alias(String alias, String id) {
    if (roster.aliases.size() == limits.maxLinks()) {
      throw InputException.overLimit("more than " + limits.maxLinks() + " aliases (max-links)");
    }
    roster.aliases.add(alias, id);
  }

  /**
   * A device that cannot relay. It keeps no table of neighbours, so one end speaks for its links.
   */
  public void endDevice(String id) {
    zigbee.endDevices.set(builder.node(id));
  }

  public void subnet(String id) {
    roster.leaveOut(builder.node(id), Absence.SUBNET);
  }

  /** A box that a drawing puts around nodes. */
  public void group(String id) {
    roster.leaveOut(builder.node(id), Absence.GROUP);
  }

  /** A node that holds other nodes. It is a group box unless it has links of its own. */
  public void container(String id) {
    containers.set(builder.node(id));
  }

  /** A node of which nothing else is said. */
  public void node(String id) {
    scratch.clear();
    scratch.put(Field.ID.ownName(), id);
    node(scratch);
  }

  /** A link with one measure, which is NaN when unknown. */
  public void link(String source, String target, Field measure, double value) {
    scratch.clear();
    scratch.put(Field.SOURCE.ownName(), source);
    scratch.put(Field.TARGET.ownName(), target);
    if (!Double.isNaN(value)) {
      scratch.put(measure.ownName().nested(), value);
    }
    link(scratch);
  }

  public void link(FieldValues link) {
    link(link, false);
  }

  /** {@code mutual}: the format knows that each end hears the other. */
  public void link(FieldValues link, boolean mutual) {
    if (linksSeen++ == limits.maxLinks()) {
      throw limits.tooManyLinks();
    }
    link.ignore(ignored);
    String sourceId = LinkFields.end(link, Field.SOURCE);
    String targetId = LinkFields.end(link, Field.TARGET);
    if (link.has(Field.LQI) && !zigbee.admits(link, sourceId, targetId)) {
      return;
    }
    int source = numbers.end(link.value(Field.SOURCE), sourceId);
    int target = numbers.end(link.value(Field.TARGET), targetId);
    if (link.hasOnly(PLAIN_LINK) && !options.asListed()) {
      // Most links say no more, and none of the rules below bears on them.
      double quality = LinkFields.quality(link, options, notes);
      links.add(source, target, quality, mutual ? Kind.MUTUAL : Kind.ONE_WAY);
      return;
    } else if (isAttachedNetwork(link, targetId)) {
      subnet(targetId);
    }
    String cause = screen.leftOut(link);
    if (cause != null) {
      omitted.add(cause);
      links.add(source, target, Double.NaN, Kind.LEFT_OUT);
      return;
    }
    double quality = LinkFields.quality(link, options, notes);
    if (Double.isNaN(quality) && link.has(Field.WEIGHT)) {
      notes.say("link weights are ignored; a link's quality is read from \"quality\" or \"etx\"");
    }
    Double cost = link.isGiven(Field.QUALITY) ? null : link.number(Field.COST);
    if (cost != null) {
      keepCost(cost);
    }
    add(source, target, quality, link, mutual);
  }

  private void add(int source, int target, double quality, FieldValues link, boolean mutual) {
    boolean nothingArrived = measurements && Objects.equals(link.number(Field.RECEIVED), 0.0);
    boolean ratio = LinkFields.isDeliveryRatio(link);
    boolean both = LinkFields.measuresBothWays(link) || link.word(Field.TYPE).equals("undirected");
    Kind kind = mutual ? Kind.MUTUAL : both ? Kind.BOTH_WAYS : Kind.ONE_WAY;
    String weakness = screen.weakness(link);
    if (weakness != null) {
      omitted.add(weakness);
      links.add(source, target, Double.NaN, Kind.WEAK);
    } else if (options.asListed()) {
      // Only a measured delivery ratio of 0 was no link then.
      boolean measured =
          measurements || (link.isGiven(Field.QUALITY) && !link.isOwnName(Field.QUALITY));
      boolean none = nothingArrived || (quality == 0 && ratio && measured);
      links.add(source, target, quality, none ? Kind.LEFT_OUT : kind);
    } else if (quality == 0 && !ratio) {
      links.add(source, target, Double.NaN, Kind.UNMEASURED);
    } else {
      boolean broken = isInfinite(link, Field.COST) || isInfinite(link, Field.COST_TEXT);
      links.add(source, target, nothingArrived || broken ? 0 : quality, kind);
    }
  }

  private static boolean isInfinite(FieldValues link, Field field) {
    return Objects.equals(link.number(field), Double.POSITIVE_INFINITY);
  }

  private void keepCost(double cost) {
    if (links.size >= linkCosts.length) {
      int known = linkCosts.length;
      linkCosts = Arrays.copyOf(linkCosts, 2 * links.size + 64);
      Arrays.fill(linkCosts, known, linkCosts.length, Double.NaN);
    }
    linkCosts[links.size] = cost;
  }

  /** Ends the draft. {@code metric} names what a link's cost measures, where the input says so. */
  public NetworkGraph build(@Nullable String metric) {
    if (nodesWithoutId > 0 && nodesWithoutId < listed.size()) {
      throw InputException.impossible(
          "%d of the %d nodes have no id".formatted(nodesWithoutId, listed.size()));
    } else if (nodesWithoutId > 0) {
      notes.say("the nodes have no id, so their names are their IDs");
    }
    for (int i = 0; !reportsByAddress && roster.aliases.size() > 0 && i < listed.size(); i++) {
      if (roster.aliases.keepApart(listed.get(i))) {
        notes.count(
            "listed nodes kept, though another gives them as its own address", listed.get(i));
      }
    }
    readCosts(metric != null && metric.toLowerCase(Locale.ROOT).startsWith("etx"));
    numbers.resolve(links, listed, listsEveryEnd, notes);
    settleKinds();
    screen.noteIdleFlags();
    NetworkBuilder kept = roster.settle(links);
    links.addTo(kept, options, omitted, notes);
    NetworkGraph network = kept.build();
    if (notes.areHeard()) {
      Lookalikes.note(network, notes);
    }
    Double range = options.amendments().range();
    if (mayBeDegrees && range != null && Coordinates.couldBeDegrees(placed.values(), range)) {
      notes.say("the coordinates are read as longitude and latitude, and --range in metres");
      placed.replaceAll((id, at) -> new Coordinates(at.x(), at.y(), 0, true));
    }
    return Amender.amend(network, placed, roster, omitted, options, notes);
  }

  private void settleKinds() {
    for (int i = 0; i < links.size && (undirected || !containers.isEmpty()); i++) {
      if (undirected && links.kinds[i] == Kind.ONE_WAY) {
        links.kinds[i] = Kind.BOTH_WAYS;
      }
      containers.clear(links.sources[i]);
      containers.clear(links.targets[i]);
    }
    containers.stream().forEach(node -> roster.leaveOut(node, Absence.GROUP));
    if (!options.asListed() && !listed.isEmpty()) {
      roster.matchKeys(links, listsByNode);
    }
    zigbee.settleLinks(links);
    if (!ignored.contains(Field.ROLE)) {
      zigbee.endDevices.stream().forEach(node -> builder.role(node, NodeRole.EXCLUDED));
      notes.count(
          "end devices, which cannot relay, made excluded nodes", zigbee.endDevices.cardinality());
    }
    if (!options.asListed()) {
      zigbee.excludeSilentRouters(notes);
    }
    if (routed || measurements) {
      roster.leaveOutSubnets(links, routed);
    }
  }

  private void readCosts(boolean etx) {
    int unknown = 0;
    for (int i = 0; i < Math.min(links.size, linkCosts.length); i++) {
      if (etx && linkCosts[i] > 0) {
        double quality = LinkFields.ofEtx(linkCosts[i], options);
        links.qualities[i] =
            options.asListed() ? quality : LinkFields.weaker(quality, links.qualities[i]);
      } else if (Double.isNaN(links.qualities[i]) && !Double.isNaN(linkCosts[i])) {
        unknown++;
      }
    }
    notes.count("links kept with unknown quality, as their cost is not an ETX", unknown);
  }
}
