package io.backbone.internal.record;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.kafka.Position;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** What one record of an output topic says. The record's key names the network. */
public sealed interface OutputEvent {
  /**
   * The input record that it is about.
   *
   * @throws SerializationException if its headers should name one and do not
   */
  Position source();

  /** A value of the sets topic. */
  record OfSet(DominatingSet set) implements OutputEvent {
    @Override
    public Position source() {
      return AvroMapping.position(set.getSource());
    }
  }

  /** A value of the certifications topic. */
  record OfCertification(Certification certification) implements OutputEvent {
    @Override
    public Position source() {
      return AvroMapping.position(certification.getSource());
    }
  }

  /** A tombstone. A retirement writes one to the sets and one to the certifications. */
  record Retired(SourceHeaders sourceHeaders) implements OutputEvent {
    public static Retired of(Headers headers) {
      return new Retired(SourceHeaders.of(headers));
    }

    @Override
    public Position source() {
      return sourceHeaders.position();
    }
  }

  /**
   * A record of the rejection topic. A part is null if its header is missing.
   *
   * @param reason a code, which a later release may have written
   * @param answer null unless it rejects a record of {@code set}
   */
  record Rejected(
      SourceHeaders sourceHeaders,
      @Nullable String reason,
      @Nullable String message,
      @Nullable SetAnswer answer)
      implements OutputEvent {
    public static Rejected of(Headers headers) {
      return new Rejected(
          SourceHeaders.of(headers),
          SourceHeaders.text(headers, RejectionRecord.REASON),
          SourceHeaders.text(headers, RejectionRecord.MESSAGE),
          SetAnswer.in(headers));
    }

    /** Whether it says that settings were stored, with no snapshot to solve. */
    public boolean isDeferral() {
      return answer != null && Reason.DEFERRED.code().equals(reason);
    }

    @Override
    public Position source() {
      return sourceHeaders.position();
    }

    /** Throws a {@link SerializationException} if there is none. */
    public String requiredReason() {
      return SourceHeaders.required(reason, RejectionRecord.REASON);
    }

    /** Throws a {@link SerializationException} if there is none. */
    public String requiredMessage() {
      return SourceHeaders.required(message, RejectionRecord.MESSAGE);
    }
  }
}
