package io.backbone.internal.record;

import static io.backbone.internal.message.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.read.json.JsonSnapshots;
import io.backbone.internal.registry.AvroReader;
import io.backbone.internal.registry.BadRecordException;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.registry.WireFormat;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.stored.StoredSettings;
import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the bytes of an input record, Avro or JSON, into a snapshot. Thread-safe.
 *
 * <p>A fault of the record is a {@link RefusedException}. The only other exception is {@link
 * RegistryUnavailableException}, after which the same record should be tried again.
 */
public final class SnapshotDecoder {
  /** The most bytes that one Java character takes in UTF-8. */
  public static final int MAX_BYTES_PER_CHAR = 3;

  /** Which of a record's links count. */
  private record Counting(FormatVersion version, Set<String> keptLinks) {}

  private interface AvroPath {
    Snapshot read(String topic, String key, byte[] value, Headers headers, Counting counting);
  }

  private final Limits limits;
  private final Set<String> keptLinks;
  private final AvroPath avro;

  public SnapshotDecoder(SerdeFactory serdes, StreamPolicy policy) {
    this(serdes, policy.limits(), policy.keptLinks());
  }

  public SnapshotDecoder(SerdeFactory serdes, Limits limits) {
    this(serdes, limits, Set.of());
  }

  private SnapshotDecoder(SerdeFactory serdes, Limits limits, Set<String> keptLinks) {
    this.limits = limits;
    this.keptLinks = keptLinks;
    if (serdes.isDefault()) {
      AvroReader<GraphSnapshot> guard = serdes.reader(GraphSnapshot.class, limits);
      this.avro =
          (topic, key, value, headers, counting) ->
              guard.walk(
                  topic,
                  value,
                  headers,
                  (writer, in) ->
                      new AvroSnapshotReader(
                              in, value, limits, counting.version(), counting.keptLinks())
                          .snapshot(writer, key));
    } else {
      Deserializer<GraphSnapshot> chosen =
          serdes.create(GraphSnapshot.class, limits).deserializer();
      this.avro =
          (topic, key, value, headers, counting) -> {
            serdes.refuseIfListed(value, headers);
            return SnapshotMapping.toSnapshot(
                SerdeFaults.translating(() -> chosen.deserialize(topic, headers, value)),
                key,
                limits,
                counting.version());
          };
    }
  }

  /** The network that a record's key names. */
  public String networkId(byte @Nullable [] key) {
    if (key == null || key.length == 0) {
      throw new RefusedException(Reason.NO_KEY, "the record has no key; use the network's ID");
    }
    int most = limits.maxIdLength();
    String id = key.length > MAX_BYTES_PER_CHAR * most ? null : new String(key, UTF_8);
    if (id == null || id.length() > most) {
      throw new RefusedException(
          Reason.OVER_LIMIT, "the key is longer than " + most + " characters (max-id-length)");
    }
    if (!isFaithful(id, key, 0, key.length)) {
      throw new RefusedException(Reason.BAD_KEY, "the key is not UTF-8 text");
    }
    return id;
  }

  public void requireSize(byte[] value) {
    if (value.length > limits.maxBytes()) {
      throw new RefusedException(
          Reason.OVER_LIMIT,
          "the value has %d bytes, more than %d (max-bytes)"
              .formatted(value.length, limits.maxBytes()));
    }
  }

  /** The snapshot in a record of this topic, whose key gave this {@link #networkId}. */
  public Snapshot decode(String topic, String networkId, byte[] value, Headers headers) {
    return decode(topic, networkId, value, headers, FormatVersion.CURRENT);
  }

  /** The same, as it was read for results of a version. */
  public Snapshot decode(
      String topic, String networkId, byte[] value, Headers headers, FormatVersion version) {
    return decode(topic, networkId, value, headers, new Counting(version, keptLinks));
  }

  /** The same, as it was read for this result, and with the settings that were stored then. */
  public Snapshot decodeFor(
      SolveResult result, String topic, String networkId, byte[] value, Headers headers) {
    Counting counting = new Counting(result.formatVersion(), result.provenance().keptLinks());
    return StoredSettings.asSolved(decode(topic, networkId, value, headers, counting), result);
  }

  private Snapshot decode(
      String topic, String networkId, byte[] value, Headers headers, Counting counting) {
    if (value.length == 0) {
      throw new RefusedException(
          Reason.EMPTY, "the value is empty; to retire a network, send a null value");
    }
    requireSize(value);
    Snapshot snapshot = parse(topic, networkId, value, headers, counting);
    if (!snapshot.networkId().equals(networkId)) {
      throw new RefusedException(
          Reason.KEY_MISMATCH,
          "the key is %s, but networkId is %s"
              .formatted(quote(networkId), quote(snapshot.networkId())));
    }
    Instant time = snapshot.timestamp();
    if (time != null && !Snapshot.isPossibleTime(time)) {
      throw new RefusedException(
          Reason.IMPOSSIBLE_VALUE, "the timestamp " + time + " is not in the years 1 to 9999");
    }
    if (snapshot.network().nodeCount() == 0 && !counting.version().isBefore(FormatVersion.V3)) {
      throw new RefusedException(Reason.EMPTY, Snapshot.NO_NODES);
    }
    return snapshot;
  }

  private Snapshot parse(
      String topic, String networkId, byte[] value, Headers headers, Counting counting) {
    boolean json = !WireFormat.hasSchemaHeader(headers) && JsonSnapshots.opensLikeJson(value);
    Reason malformed = json ? Reason.MALFORMED_JSON : Reason.MALFORMED_AVRO;
    try {
      return json
          ? JsonSnapshots.decode(value, networkId, limits, counting.version(), counting.keptLinks())
          : avro.read(topic, networkId, value, headers, counting);
    } catch (RegistryUnavailableException e) {
      throw e;
    } catch (InputException e) {
      throw RefusedException.of(e, malformed);
    } catch (BadRecordException e) {
      throw RefusedException.of(e);
    } catch (OutOfMemoryError e) {
      throw RefusedException.outOfMemory();
    } catch (RuntimeException | StackOverflowError e) {
      // Whatever one record does to a parser must not stop the records behind it.
      throw new RefusedException(malformed, e.toString());
    }
  }

  /** Whether decoding replaced no bad bytes, which would merge IDs that differ. */
  static boolean isFaithful(String text, byte[] bytes, int from, int to) {
    if (text.indexOf('\uFFFD') < 0) {
      return true;
    }
    byte[] again = text.getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, bytes, from, to);
  }
}
