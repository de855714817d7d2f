package io.backbone.internal.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.UserText;
import io.backbone.internal.registry.BadRecordException.Fault;
import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Reads records in the Confluent wire format from writers that are not trusted. Throws {@link
 * BadRecordException} or {@link RegistryUnavailableException}. Safe for several threads.
 */
public final class AvroReader<T extends SpecificRecord> {
  /** The cache holds schemas up to this many characters in all, and so 1,000 at the most. */
  private static final int CACHED_CHARACTERS = 4_000_000;

  private static final int LEAST_WEIGHT = 4000;

  private interface ValueReader {
    SpecificRecord read(Decoder in) throws IOException;
  }

  private record Resolution(Schema writer, @Nullable SchemaFit fit, ValueReader reader) {}

  /** In a registry with contexts, one ID may name another schema for each topic. */
  private record Reference(SchemaId id, @Nullable String topic) {}

  /** What is known of a schema ID: a way to read it, or the refusal to throw again. */
  private record Verdict(Supplier<Resolution> resolution, int weight) {}

  private final RegistryClient registry;
  private final @Nullable Class<T> type;
  private final Limits limits;
  private final boolean isKey;
  private final Cache<Reference, Verdict> verdicts =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_CHARACTERS)
          .<Reference, Verdict>weigher((reference, verdict) -> verdict.weight())
          .build();

  /** Without a type, a record becomes whichever of Backbone's classes its writer names. */
  public AvroReader(
      RegistryClient registry, @Nullable Class<T> type, Limits limits, boolean isKey) {
    AvroClasses.trust();
    this.registry = registry;
    this.type = type;
    this.limits = limits;
    this.isKey = isKey;
  }

  /**
   * For a caller that decodes the data itself, in one pass that makes the checks of {@link #read}.
   *
   * @param decoder takes the writer's schema, and gets only values of types that fit ours
   */
  public <V> V walk(
      String topic,
      byte[] bytes,
      @Nullable Headers headers,
      BiFunction<Schema, AvroCursor, V> decoder) {
    WireFormat.Frame frame = frame(bytes, headers);
    Resolution resolution = resolution(topic, frame);
    // A list in blocks shows late that it is over a limit, and nothing should be built for it.
    boolean mayPassALimit = bytes.length > Math.min(limits.maxNodes(), limits.maxLinks());
    boolean checkFirst = resolution.fit() != null || mayPassALimit;
    if (checkFirst) {
      check(resolution, frame, bytes);
    }
    try {
      AvroCursor cursor = new AvroCursor(bytes, frame.offset(), limits);
      V value = decoder.apply(resolution.writer(), cursor);
      cursor.requireEnd();
      return value;
    } catch (RuntimeException e) {
      // A fault of the encoding comes before any of the content, and only this names its field.
      if (!checkFirst) {
        check(resolution, frame, bytes);
      }
      throw e;
    }
  }

  /** For a record of no known topic, whose schema is in the registry's default context. */
  public T read(byte[] bytes, @Nullable Headers headers) {
    return read(null, bytes, headers);
  }

  @SuppressWarnings("unchecked")
  public T read(@Nullable String topic, byte[] bytes, @Nullable Headers headers) {
    WireFormat.Frame frame = frame(bytes, headers);
    Resolution resolution = resolution(topic, frame);
    check(resolution, frame, bytes);
    int length = bytes.length - frame.offset();
    try {
      return (T)
          resolution
              .reader()
              .read(DecoderFactory.get().binaryDecoder(bytes, frame.offset(), length, null));
    } catch (SecurityException untrustedClass) {
      throw untrustedClass;
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          Fault.MALFORMED,
          "the Avro value cannot be read: " + UserText.quote(String.valueOf(e.getMessage())));
    }
  }

  private WireFormat.Frame frame(byte[] bytes, @Nullable Headers headers) {
    if (bytes.length == 0) {
      throw new BadRecordException(Fault.EMPTY, "the record is empty");
    }
    if (bytes.length > limits.maxBytes()) {
      throw new BadRecordException(
          Fault.OVER_LIMIT,
          "the record has %d bytes, over the limit of %d"
              .formatted(bytes.length, limits.maxBytes()));
    }
    return WireFormat.frame(bytes, headers, isKey);
  }

  private Resolution resolution(@Nullable String topic, WireFormat.Frame frame) {
    Reference reference = new Reference(frame.schema(), topic);
    // Fetched outside the cache's lock, so that a slow registry holds up no other schema.
    Verdict verdict = verdicts.getIfPresent(reference);
    if (verdict == null) {
      verdict = judge(frame.schema(), topic == null ? null : subject(topic));
      verdicts.put(reference, verdict);
    }
    return verdict.resolution().get();
  }

  private void check(Resolution resolution, WireFormat.Frame frame, byte[] bytes) {
    AvroCursor.check(resolution.writer(), resolution.fit(), bytes, frame.offset(), limits);
  }

  private @Nullable String subject(String topic) {
    return registry.settings().subject(topic, isKey, type == null ? null : type.getName());
  }

  private Verdict judge(SchemaId id, @Nullable String subject) {
    try {
      List<String> texts = registry.fetch(id, subject).inOrder();
      Resolution resolution = resolve(WriterSchemas.parse(texts));
      int characters = texts.stream().mapToInt(String::length).sum();
      return new Verdict(() -> resolution, Math.max(LEAST_WEIGHT, characters));
    } catch (BadRecordException refusal) {
      // An unknown ID may be given out a moment later, to an honest producer.
      if (refusal.fault() == Fault.UNKNOWN_SCHEMA) {
        throw refusal;
      }
      return new Verdict(
          () -> {
            throw new BadRecordException(refusal.fault(), id + ": " + refusal.getMessage());
          },
          LEAST_WEIGHT);
    }
  }

  private Resolution resolve(Schema writer) {
    WriterSchemas.requireHarmless(writer, limits.maxDepth());
    SpecificData model = AvroClasses.freshModel();
    Function<Schema, @Nullable Schema> readers =
        written ->
            type != null
                ? model.getSchema(type)
                : AvroClasses.named(written).map(model::getSchema).orElse(null);
    SchemaFit fit = SchemaFit.of(writer, readers);
    if (fit != null && fit.refusal() != null) {
      throw new BadRecordException(Fault.INCOMPATIBLE_SCHEMA, fit.refusal());
    }
    Schema reader = readers.apply(writer);
    if (reader == null || !SchemaFit.avroResolves(writer, reader)) {
      return new Resolution(writer, fit, new LenientReader(writer, readers, model)::read);
    }
    DatumReader<SpecificRecord> resolving = new SpecificDatumReader<>(writer, reader, model);
    return new Resolution(writer, fit, in -> resolving.read(null, in));
  }
}
