package io.backbone.internal.read.draft;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.read.text.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a key, an attribute or a column can say of a node or a link, and the names it goes by. Each
 * {@link Attribute} is one, whether it is listed here or not.
 */
public final class Field {
  private enum Of {
    NODE,
    LINK,
    BOTH,
    /** No column of a table is read as this. */
    NO_TABLE
  }

  /** One name of a field. Where an element uses several, the lowest rank counts. */
  public record Name(Field field, int rank) {
    private static final int NESTED = 100;

    /** The same name inside a free-form block such as NetJSON's {@code properties}. */
    public Name nested() {
      return new Name(field, rank + NESTED);
    }

    boolean isFirst() {
      return rank % NESTED < 2;
    }

    boolean isNested() {
      return rank >= NESTED;
    }
  }

  private static final List<Field> ALL = new ArrayList<>();
  private static final Map<String, Name> EXACT = new HashMap<>();
  private static final Map<String, Name> FOLDED = new HashMap<>();

  public static final Field ID = field(Of.NODE, "id node_id");
  public static final Field NAME =
      field(Of.NODE, "name label hostname friendlyName long_name longName");
  public static final Field ROLE = field(Of.NODE, "role");
  public static final Field X = field(Of.NODE, "x");
  public static final Field Y = field(Of.NODE, "y");
  public static final Field Z = field(Of.NODE, "z");
  public static final Field LONGITUDE = field(Of.NODE, "longitude lon lng long");
  public static final Field LATITUDE = field(Of.NODE, "latitude lat");
  public static final Field GATEWAY = field(Of.NODE, "is_gateway isGateway markedGateway");
  public static final Field COST = field(Of.NODE, "cost");
  public static final Field BATTERY =
      field(Of.NODE, "battery battery_level batteryLevel battery_percent battery_percentage");
  public static final Field STATUS = field(Of.BOTH, "status state");
  public static final Field ONLINE = field(Of.BOTH, "is_online online");
  public static final Field SOURCE = field(Of.LINK, "source sourceIeeeAddr src from");
  public static final Field TARGET = field(Of.LINK, "target targetIeeeAddr dst to");
  public static final Field TYPE = field(Of.LINK, "type link_type linkType");
  public static final Field KIND = field(Of.NO_TABLE, "kind medium");
  public static final Field VPN = field(Of.LINK, "vpn is_vpn");
  public static final Field QUALITY =
      field(
          Of.LINK,
          "quality pdr prr delivery_ratio packet_delivery_ratio delivery_rate delivery"
              + " reception_ratio success_rate mean_pdr avg_pdr");
  public static final Field SNR = field(Of.LINK, "snr snr_db rx_snr rxSnr mean_snr avg_snr");
  public static final Field RSSI =
      field(Of.LINK, "rssi rssi_dbm rx_rssi rxRssi mean_rssi avg_rssi signal signal_dbm");
  public static final Field RECEIVED = field(Of.LINK, "received rx_count packets_received");
  public static final Field ETX = field(Of.LINK, "etx");
  public static final Field LQI = field(Of.LINK, "lqi linkquality");
  public static final Field SOURCE_TQ = field(Of.LINK, "source_tq");
  public static final Field TARGET_TQ = field(Of.LINK, "target_tq");
  public static final Field LINK_QUALITY = field(Of.LINK, "link_quality lq");
  public static final Field NEIGHBOR_LINK_QUALITY = field(Of.LINK, "neighbor_link_quality nlq");
  public static final Field RELATIONSHIP = field(Of.LINK, "relationship");
  public static final Field HOPS =
      field(Of.LINK, "hops hop_count hopCount num_hops hops_away hopsAway");
  public static final Field TIME =
      field(Of.LINK, "timestamp datetime date_time time ts epoch unix_time rx_time time_utc");
  public static final Field DATE = field(Of.LINK, "date");
  public static final Field NETWORK = field(Of.LINK, "networkId network_id");
  public static final Field ZIGBEE_ADDRESS = field(Of.NO_TABLE, "ieeeAddr");
  public static final Field DEVICE_TYPE = field(Of.NO_TABLE, "deviceType");
  public static final Field WEIGHT = field(Of.NO_TABLE, "weight");
  public static final Field COST_TEXT = field(Of.NO_TABLE, "cost_text");

  /** The scans that a Zigbee router did not answer. */
  public static final Field FAILED = field(Of.NO_TABLE, "failed");

  /** X and Y came in a list that holds degrees as often as not. */
  public static final Field COORDINATES = new Field(Of.NO_TABLE, "coordinates");

  private static final List<Field> ATTRIBUTES =
      Attribute.all().stream()
          .map(Attribute::key)
          .map(key -> EXACT.containsKey(key) ? EXACT.get(key).field() : field(Of.NODE, key))
          .toList();

  /** Its place in {@link FieldValues}. */
  final int slot = ALL.size();

  private final Of of;
  private final String label;
  private final Name ownName = new Name(this, 0);

  private Field(Of of, String label) {
    this.of = of;
    this.label = label;
    ALL.add(this);
  }

  private static Field field(Of of, String spellings) {
    String[] names = spellings.split(" ", -1);
    Field field = new Field(of, names[0]);
    for (int i = 0; i < names.length; i++) {
      EXACT.put(names[i], new Name(field, 2 * i));
      FOLDED.put(fold(names[i]), new Name(field, 2 * i + 1));
    }
    return field;
  }

  static int count() {
    return ALL.size();
  }

  public static Field of(Attribute<?> attribute) {
    return ATTRIBUTES.get(attribute.index());
  }

  /** Looks a name up in any case, with spaces or hyphens for underscores. */
  public static @Nullable Name named(String name) {
    Name exact = EXACT.get(name);
    return exact != null ? exact : FOLDED.get(fold(name));
  }

  public static @Nullable Name namedExactly(String name) {
    return EXACT.get(name);
  }

  public static String fold(String name) {
    return Cells.trim(name).toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_');
  }

  /** Whether this names a node, and so is text whatever it looks like. */
  public boolean isId() {
    return this == ID || this == ZIGBEE_ADDRESS || this == SOURCE || this == TARGET;
  }

  public boolean isColumnOfNodes() {
    return of == Of.NODE || of == Of.BOTH;
  }

  public boolean isColumnOfLinks() {
    return of == Of.LINK || of == Of.BOTH;
  }

  /** The name that messages use. */
  public String label() {
    return label;
  }

  public Name ownName() {
    return ownName;
  }
}
