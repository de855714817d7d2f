package io.backbone.internal.read.neighbour;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The protobuf envelopes that Meshtastic's nodes send to MQTT. Lists of neighbours and traceroutes
 * give the links; names, roles, positions and batteries describe their sender. The project's {@code
 * .proto} files are under the GPL, so the few fields are read by number.
 */
public final class MeshtasticPackets {
  // Fields of a ServiceEnvelope.
  private static final int PACKET = 1;
  private static final int CHANNEL = 2;
  private static final int UPLINK = 3;

  // Fields of a MeshPacket.
  private static final int FROM = 1;
  private static final int TO = 2;
  private static final int DECODED = 4;
  private static final int ENCRYPTED = 5;
  private static final int PACKET_ID = 6;
  private static final int VIA_MQTT = 14;
  private static final int TRANSPORT = 21;
  private static final int TRANSPORT_MQTT = 5;

  // Fields of its Data, and the ports that say what the payload is.
  private static final int PORT = 1;
  private static final int PAYLOAD = 2;
  private static final int REQUEST_ID = 6;
  private static final int POSITION = 3;
  private static final int NODE_INFO = 4;
  private static final int TELEMETRY = 67;
  private static final int TRACEROUTE = 70;
  private static final int NEIGHBOUR_INFO = 71;

  // Fields of those payloads.
  private static final int LATITUDE = 1;
  private static final int LONGITUDE = 2;
  private static final int LONG_NAME = 2;
  private static final int ROLE = 7;
  private static final int DEVICE_METRICS = 2;
  private static final int BATTERY_LEVEL = 1;
  private static final int NODE_ID = 1;
  private static final int NEIGHBOURS = 4;
  private static final int SNR = 2;

  private static final int CLIENT_MUTE = 1;
  private static final long BROADCAST = 0xFFFF_FFFFL;
  private static final double DEGREE = 1e7;

  /** A radio's packet has at most 256 bytes. */
  private static final int LONGEST_ENVELOPE = 2048;

  private final ReadOptions options;
  private final List<ChannelKey> keys;
  private final Traceroutes traceroutes;

  /** The key of the default channel is always tried, after these. */
  public MeshtasticPackets(ReadOptions options, List<ChannelKey> keys) {
    this.options = options;
    this.keys = new ArrayList<>(keys);
    this.keys.add(ChannelKey.DEFAULT);
    this.traceroutes = new Traceroutes(options.limits());
  }

  public static boolean isEnvelope(byte[] message) {
    try {
      return message.length <= LONGEST_ENVELOPE
          && Protobuf.parse(ByteString.copyFrom(message)).message(PACKET).fixed32(FROM) != 0;
    } catch (InvalidProtocolBufferException other) {
      return false;
    }
  }

  /** What an envelope says of nodes. A traceroute's hops are kept for {@link #withHops}. */
  public Survey read(byte[] message, long millis) {
    Survey survey = new Survey(options);
    try {
      Protobuf envelope = Protobuf.parse(ByteString.copyFrom(message));
      Protobuf packet = envelope.message(PACKET);
      String from = id(packet.unsigned32(FROM));
      if (from == null
          || packet.varint(VIA_MQTT) != 0
          || packet.varint(TRANSPORT) == TRANSPORT_MQTT) {
        return survey;
      }
      NodeReport report = report(from, packet, data(packet, envelope), millis);
      if (report != null) {
        survey.add(report);
        String uplink = envelope.bytes(UPLINK).toStringUtf8();
        if (uplink.matches("![0-9a-f]{8}")) {
          survey.add(new NodeReport(uplink, Kind.HEARSAY).gateway(true));
        }
      }
      return survey;
    } catch (IOException e) {
      throw InputException.malformed("a Meshtastic packet is damaged");
    }
  }

  /** A copy of the survey, with the hops that were heard from this time on. */
  public Survey withHops(Survey survey, long from) {
    Survey all = new Survey(options);
    all.addAll(survey);
    traceroutes.addTo(all, from);
    return all;
  }

  /** A node's number as the apps show it, or null for what is no node's. */
  static @Nullable String id(long number) {
    return number <= 0 || number >= BROADCAST ? null : "!%08x".formatted(number);
  }

  private Protobuf data(Protobuf packet, Protobuf envelope) throws InvalidProtocolBufferException {
    if (packet.has(DECODED) || !packet.has(ENCRYPTED)) {
      return packet.message(DECODED);
    }
    byte[] encrypted = packet.bytes(ENCRYPTED).toByteArray();
    for (ChannelKey key : keys) {
      byte[] plain = key.decrypt(encrypted, packet.unsigned32(PACKET_ID), packet.unsigned32(FROM));
      try {
        Protobuf data = Protobuf.parse(ByteString.copyFrom(plain));
        // Nothing marks a wrong key, but noise is seldom protobuf with these two fields.
        if (data.hasVarint(PORT) && (!data.bytes(PAYLOAD).isEmpty() || plain.length <= 4)) {
          return data;
        }
      } catch (InvalidProtocolBufferException noise) {
        // The next key may fit.
      }
    }
    String channel = envelope.bytes(CHANNEL).toStringUtf8();
    throw InputException.impossible(
        channel.equals("PKI")
            ? "a direct message between two nodes cannot be read"
            : "packets of the channel %s are encrypted with another key; give it with --channel-key"
                .formatted(UserText.quote(channel)));
  }

  private @Nullable NodeReport report(String from, Protobuf packet, Protobuf data, long millis)
      throws IOException {
    NodeReport sender = new NodeReport(from, Kind.HEARSAY);
    return switch ((int) data.varint(PORT)) {
      case NEIGHBOUR_INFO -> neighbours(from, data.message(PAYLOAD));
      case TRACEROUTE ->
          traceroutes.add(
                  data.message(PAYLOAD),
                  packet.unsigned32(FROM),
                  packet.unsigned32(TO),
                  data.fixed32(REQUEST_ID) != 0,
                  millis)
              ? sender
              : null;
      case NODE_INFO -> {
        Protobuf user = data.message(PAYLOAD);
        yield sender
            .named(user.bytes(LONG_NAME).toStringUtf8())
            .relays(user.varint(ROLE) != CLIENT_MUTE);
      }
      case POSITION -> {
        Protobuf place = data.message(PAYLOAD);
        yield sender.at(place.fixed32(LATITUDE) / DEGREE, place.fixed32(LONGITUDE) / DEGREE);
      }
      case TELEMETRY -> {
        Protobuf metrics = data.message(PAYLOAD).message(DEVICE_METRICS);
        yield metrics.hasVarint(BATTERY_LEVEL)
            ? sender.charged((double) metrics.varint(BATTERY_LEVEL))
            : sender;
      }
      default -> null;
    };
  }

  /** Null for a request for a list, which names no neighbour and must not replace its sender's. */
  private static @Nullable NodeReport neighbours(String from, Protobuf info) throws IOException {
    NodeReport report =
        new NodeReport(Objects.requireNonNullElse(id(info.varint(NODE_ID)), from), Kind.WHOLE);
    for (Protobuf entry : info.messages(NEIGHBOURS)) {
      String other = id(entry.varint(NODE_ID));
      if (other != null) {
        report.hears(Neighbour.heard(other, Field.SNR, Float.intBitsToFloat(entry.fixed32(SNR))));
      }
    }
    return report.neighbours.isEmpty() ? null : report;
  }
}
