package io.backbone.internal.record;

import static io.backbone.internal.message.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.json.JsonSnapshots;
import io.backbone.internal.registry.AvroReader;
import io.backbone.internal.registry.BadRecordException;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.registry.WireFormat;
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

  private interface AvroPath {
    Snapshot read(String topic, String key, byte[] value, Headers headers);
  }

  private final Limits limits;
  private final AvroPath avro;

  public SnapshotDecoder(SerdeFactory serdes, Limits limits) {
    this.limits = limits;
    if (serdes.isDefault()) {
      AvroReader<GraphSnapshot> guard = serdes.reader(GraphSnapshot.class, limits);
      this.avro =
          (topic, key, value, headers) ->
              guard.walk(
                  topic,
                  value,
                  headers,
                  (writer, in) ->
                      new AvroSnapshotReader(in, value, limits, FormatVersion.CURRENT, Set.of())
                          .snapshot(writer, key));
    } else {
      Deserializer<GraphSnapshot> chosen =
          serdes.create(GraphSnapshot.class, limits).deserializer();
      this.avro =
          (topic, key, value, headers) -> {
            serdes.refuseIfListed(value, headers);
            return AvroMapping.toSnapshot(
                SerdeFaults.translating(() -> chosen.deserialize(topic, headers, value)),
                key,
                limits);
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

  /** The snapshot in a record of this topic, whose key gave this {@link #networkId}. */
  public Snapshot decode(String topic, String networkId, byte[] value, Headers headers) {
    if (value.length == 0) {
      throw new RefusedException(
          Reason.EMPTY, "the value is empty; to retire a network, send a null value");
    }
    if (value.length > limits.maxBytes()) {
      throw new RefusedException(
          Reason.OVER_LIMIT,
          "the value has %d bytes, more than %d (max-bytes)"
              .formatted(value.length, limits.maxBytes()));
    }
    Snapshot snapshot = parse(topic, networkId, value, headers);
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
    return snapshot;
  }

  private Snapshot parse(String topic, String networkId, byte[] value, Headers headers) {
    boolean json = !WireFormat.hasSchemaHeader(headers) && JsonSnapshots.opensLikeJson(value);
    Reason malformed = json ? Reason.MALFORMED_JSON : Reason.MALFORMED_AVRO;
    try {
      return json
          ? JsonSnapshots.decode(value, networkId, limits)
          : avro.read(topic, networkId, value, headers);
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
