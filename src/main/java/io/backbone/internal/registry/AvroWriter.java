package io.backbone.internal.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.backbone.internal.message.UserText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Writes records in the Confluent wire format. Throws {@link RegistryUnavailableException} or
 * {@link RegistryRefusedException} until it has a topic's schema ID. Safe for several threads.
 */
public final class AvroWriter {
  private static final int CACHED_TOPICS = 1000;

  private record Destination(String topic, Class<?> type) {}

  private record Encoding(SchemaId id, DatumWriter<SpecificRecord> writer) {}

  private final RegistryClient registry;
  private final boolean isKey;
  private final boolean idInHeader;
  private final Cache<Destination, Encoding> encodings =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(CACHED_TOPICS).build();

  public AvroWriter(RegistryClient registry, boolean isKey) {
    AvroClasses.trust();
    this.registry = registry;
    this.isKey = isKey;
    this.idInHeader = registry.settings().idInHeader(isKey);
  }

  /** Where there are no headers to hold the schema's ID, it goes in front of the data. */
  public byte[] write(String topic, @Nullable Headers headers, SpecificRecord record) {
    Encoding encoding = encoding(topic, record);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
    String header = WireFormat.headerName(isKey);
    // Kafka Streams copies an input's headers to its outputs, where this one would mislead.
    if (headers != null && headers.lastHeader(header) != null) {
      headers.remove(header);
    }
    if (headers != null && idInHeader) {
      headers.add(header, WireFormat.headerValue(encoding.id()));
    } else {
      bytes.writeBytes(WireFormat.prefix(encoding.id()));
    }
    try {
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
      encoding.writer().write(record, encoder);
      encoder.flush();
    } catch (IOException | RuntimeException e) {
      throw new SerializationException(
          "cannot write a " + record.getSchema().getName() + ": " + e.getMessage(), e);
    }
    return bytes.toByteArray();
  }

  private Encoding encoding(String topic, SpecificRecord record) {
    Destination destination = new Destination(topic, record.getClass());
    Encoding encoding = encodings.getIfPresent(destination);
    if (encoding == null) {
      Schema schema = record.getSchema();
      SpecificData model = AvroClasses.modelForWriting(record);
      encoding =
          new Encoding(
              idOf(subject(topic, schema), schema), new SpecificDatumWriter<>(schema, model));
      encodings.put(destination, encoding);
    }
    return encoding;
  }

  private String subject(String topic, Schema schema) {
    return Objects.requireNonNull(registry.settings().subject(topic, isKey, schema.getFullName()));
  }

  private SchemaId idOf(String subject, Schema generated) {
    Schema portable = PortableSchema.of(generated);
    if (registry.settings().autoRegister()) {
      return registry.register(subject, portable);
    }
    Optional<SchemaId> id =
        registry.settings().useLatest()
            ? registry.latest(subject).map(latest -> sameLayout(latest, subject, portable))
            : registry.lookUp(subject, portable).or(() -> registry.lookUp(subject, generated));
    return id.orElseThrow(
        () ->
            new RegistryRefusedException(
                "register schemas/%s.avsc under the subject %s, or set auto.register.schemas=true"
                    .formatted(portable.getName(), UserText.quote(subject))));
  }

  /** Our bytes may carry another schema's ID only if that schema lays them out the same. */
  private static SchemaId sameLayout(RegistryClient.Latest latest, String subject, Schema ours) {
    Schema theirs = WriterSchemas.parse(latest.texts().inOrder());
    if (!SchemaNormalization.toParsingForm(theirs)
        .equals(SchemaNormalization.toParsingForm(ours))) {
      throw new RegistryRefusedException(
          ("the latest schema under the subject %s has other fields than schemas/%s.avsc; register"
                  + " that file there, or set use.latest.version=false")
              .formatted(UserText.quote(subject), ours.getName()));
    }
    return latest.id();
  }
}
