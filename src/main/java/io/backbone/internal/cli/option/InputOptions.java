package io.backbone.internal.cli.option;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.read.MemberFiles;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.LinkRules;
import io.backbone.internal.read.draft.MemberList;
import io.backbone.internal.read.draft.NodeFacts;
import io.backbone.internal.read.draft.NodeOverlay;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.table.NodeTable;
import io.backbone.internal.read.text.FileLimits;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How to read snapshot files, the same for every command that takes them. */
public final class InputOptions {

  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      description =
          "json (any dialect), graphml, gml, dot, csv (any table), edge-list, adjacency-list, matrix, k7, txtinfo, meshdiag, matrix-market, metis, dimacs or pace. Default: recognised by content.")
  private @Nullable String format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "Of files with no byte-order mark. Default: UTF-8, else what the text looks like.")
  private @Nullable String encoding;

  @Option(
      names = "--network-id",
      paramLabel = "ID",
      description = "The network of files that name none. Default: the file's name.")
  private @Nullable String networkId;

  @Option(
      names = "--as",
      paramLabel = "ID",
      description = "The network's ID, whatever the file says.")
  private @Nullable String renamed;

  @Option(
      names = "--ignore",
      paramLabel = "FIELD",
      description =
          "Do not interpret this field or column, such as a role that means something else. Repeatable.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description =
          "A table's columns, by position (source,target,etx) or by header"
              + " (source=Site,target=Peer). Default: by the usual headers.")
  private @Nullable String columns;

  @Option(
      names = "--window",
      paramLabel = "SPAN",
      description =
          "Cut a link log into snapshots of this span, such as 90s, 60m, 2h or 1d; all merges it into one. Without it, a log of more than an hour is refused.")
  private @Nullable String window;

  @Option(
      names = "--step",
      paramLabel = "SPAN",
      description = "The time between a link log's snapshots. Default: the window.")
  private @Nullable String step;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of times that name none, such as Europe/Rome. Default: UTC.")
  private @Nullable String zone;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read 01/02/2026 when no other date in the file tells.")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--range",
      paramLabel = "R",
      description =
          "Link the nodes that are at most R apart, in metres for latitude and longitude. If there are sites and the file has links, it keeps them and links only the sites.")
  private @Nullable Double range;

  @Option(
      names = "--skip-links",
      paramLabel = "TYPE",
      description = "Leave out links of this type or status, such as 60GHz. Repeatable.")
  private List<String> skipped = new ArrayList<>();

  @Option(
      names = "--keep-links",
      paramLabel = "TYPE",
      description =
          "Count links that are left out by default: vpn, planned, or one type or status. Repeatable.")
  private List<String> kept = new ArrayList<>();

  @Option(
      names = "--merge",
      description = "The files are single nodes' reports, and together make one snapshot.")
  private boolean merge;

  @Option(
      names = "--both-ways",
      description = "Count a link only if it is reported in both directions.")
  private boolean bothWays;

  @Option(
      names = "--min-snr",
      paramLabel = "DB",
      description = "Leave out links with a lower signal-to-noise ratio.")
  private @Nullable Double minSnr;

  @Option(
      names = "--min-rssi",
      paramLabel = "DBM",
      description = "Leave out links with a weaker signal.")
  private @Nullable Double minRssi;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description =
          "A table of nodes, matched by ID or name, whose role, cost, capacity, battery, name and position are laid over every snapshot. A row with the role site and a position adds a site.")
  private @Nullable String nodes;

  @Option(
      names = "--current",
      paramLabel = "FILE",
      description =
          "The deployed members: IDs or names, one a line or in a table, or an earlier result. A network's first result changes as few of them as --slack allows.")
  private @Nullable String current;

  @Option(
      names = "--pin",
      paramLabel = "ID",
      description = "Always choose the node with this ID or name. Repeatable.")
  private List<String> pinned = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "ID",
      description = "Never choose this node. Repeatable.")
  private List<String> excluded = new ArrayList<>();

  @Option(
      names = "--gateway",
      paramLabel = "ID",
      description = "Make this node a gateway, which is always chosen. Repeatable.")
  private List<String> gateways = new ArrayList<>();

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  /** A pipe can be read only once. */
  private @Nullable NodeOverlay table;

  private @Nullable MemberList currentMembers;

  /** Reads the table of {@code --nodes} again if it is a file, so that an edit counts. */
  public synchronized ReadOptions options() {
    boolean whole = "all".equalsIgnoreCase(window);
    return new ReadOptions(
        networkId,
        new ReadOptions.Layout(
            format == null ? null : InputFormat.named(format),
            encoding == null ? null : charset(encoding),
            columns == null ? List.of() : List.of(columns.split(",", -1)),
            merge),
        new ReadOptions.Timing(
            (window == null || whole) ? null : Values.span("--window", window),
            step == null ? null : Values.span("--step", step),
            whole,
            zone == null ? null : zone(zone),
            dateOrder),
        new Amendments(
            renamed, Set.copyOf(ignored), linkRules(), range, overlay(), batteriesCount()),
        FileLimits.OF_HEAP,
        FormatVersion.CURRENT,
        flags());
  }

  /** The words of {@code --keep-links}, in lower case. */
  public Set<String> keptLinks() {
    return linkRules().kept();
  }

  /** The file of {@code --current}, if it was given. */
  public @Nullable String currentFile() {
    return current;
  }

  /** The table of {@code --nodes}, if it is a regular file. */
  public @Nullable Path nodesFile() {
    return nodes != null && new File(nodes).isFile() ? Path.of(nodes) : null;
  }

  /** Only while a file is read is the line of a bad battery known. */
  private boolean batteriesCount() {
    OptionSpec flag = command == null ? null : command.findOption("--spare-batteries");
    return flag != null && Boolean.TRUE.equals(flag.getValue());
  }

  private LinkRules linkRules() {
    return new LinkRules(Set.copyOf(skipped), Set.copyOf(kept), bothWays, minSnr, minRssi);
  }

  /** The flags that shape the network, as reports show them. */
  private List<String> flags() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("--input-format", format);
    all.put("--encoding", encoding);
    all.put("--columns", columns);
    all.put("--ignore", ignored);
    all.put("--merge", merge);
    all.put("--window", window);
    all.put("--step", step);
    all.put("--time-zone", zone);
    all.put("--date-order", dateOrder == null ? null : dateOrder.name().toLowerCase(Locale.ROOT));
    all.put("--range", range);
    all.put("--skip-links", skipped);
    all.put("--keep-links", kept);
    all.put("--both-ways", bothWays);
    all.put("--min-snr", minSnr);
    all.put("--min-rssi", minRssi);
    all.put("--nodes", nodes == null ? null : new File(nodes).getName());
    all.put("--current", current == null ? null : new File(current).getName());
    all.put("--exclude", excluded);
    all.put("--pin", pinned);
    all.put("--gateway", gateways);
    List<String> given = new ArrayList<>();
    all.forEach(
        (flag, value) -> {
          if (value instanceof List<?> values) {
            values.forEach(each -> given.add(flag + " " + each));
          } else if (Boolean.TRUE.equals(value)) {
            given.add(flag);
          } else if (value != null && !(value instanceof Boolean)) {
            given.add(
                flag + " " + (value instanceof Double number ? Numbers.exact(number) : value));
          }
        });
    return List.copyOf(given);
  }

  private NodeOverlay overlay() {
    if (table == null || nodesFile() != null) {
      table =
          nodes == null
              ? NodeOverlay.NONE
              : NodeTable.readOverlay(
                  nodes, encoding == null ? null : charset(encoding), batteriesCount());
    }
    NodeOverlay roles = withRoles(table, excluded, pinned, gateways);
    if (current != null && currentMembers == null) {
      currentMembers = MemberFiles.read(current, encoding == null ? null : charset(encoding));
    }
    return new NodeOverlay(roles.entries(), roles.remarks(), currentMembers);
  }

  /** Flags win over the table, and a gateway's over a pin, which it includes. */
  static NodeOverlay withRoles(
      NodeOverlay table, List<String> excluded, List<String> pinned, List<String> gateways) {
    for (String id : excluded) {
      if (pinned.contains(id) || gateways.contains(id)) {
        throw InputException.impossible(
            "--exclude and "
                + (pinned.contains(id) ? "--pin" : "--gateway")
                + " both name "
                + quote(id));
      }
    }
    List<NodeOverlay.Entry> entries = new ArrayList<>(table.entries());
    addRoles(excluded, NodeRole.EXCLUDED, "--exclude", entries);
    addRoles(pinned, NodeRole.PINNED, "--pin", entries);
    addRoles(gateways, NodeRole.GATEWAY, "--gateway", entries);
    return new NodeOverlay(entries, table.remarks(), null);
  }

  private static void addRoles(
      List<String> ids, NodeRole role, String option, List<NodeOverlay.Entry> entries) {
    if (ids.contains("")) {
      throw InputException.impossible(option + " needs a node's ID or name");
    }
    ids.forEach(id -> entries.add(new NodeOverlay.Entry(id, NodeFacts.of(role), option, option)));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw InputException.impossible(
          "--encoding must be a name such as windows-1250 or UTF-16LE, not " + quote(name));
    }
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw InputException.impossible(
          "--time-zone must be a name such as Europe/Rome or +02:00, not " + quote(name));
    }
  }
}
