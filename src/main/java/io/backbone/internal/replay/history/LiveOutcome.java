package io.backbone.internal.replay.history;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.internal.kafka.OutputTopic;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The live records that name one input record. Together they should be exactly one outcome. */
public record LiveOutcome(List<LiveRecord> records) {

  static final LiveOutcome NONE = new LiveOutcome(List.of());

  /** The outcome, unless records are lacking or are too many. */
  public @Nullable Outcome whole() {
    if (isMoreThanOne() || !lacking().isEmpty()) {
      return null;
    }
    if (contentOf(OutputTopic.CERTIFICATIONS) instanceof Certification certification) {
      return new Outcome.Certified((DominatingSet) contentOf(OutputTopic.SETS), certification);
    }
    return (Outcome) records.get(0).content();
  }

  /** Whether a record is repeated, or the records are of different outcomes. */
  public boolean isMoreThanOne() {
    if (records.size() != 2) {
      return records.size() > 2;
    }
    Object set = contentOf(OutputTopic.SETS);
    Object certification = contentOf(OutputTopic.CERTIFICATIONS);
    return !(set instanceof DominatingSet && certification instanceof Certification)
        && !(set instanceof Outcome.Retired && certification instanceof Outcome.Retired);
  }

  /** The topics of which one should have a further record. */
  public Set<OutputTopic> lacking() {
    if (records.isEmpty()) {
      return EnumSet.of(OutputTopic.CERTIFICATIONS, OutputTopic.REJECTIONS);
    }
    LiveRecord first = records.get(0);
    if (records.size() > 1
        || first.topic() == OutputTopic.REJECTIONS
        || (first.content() instanceof Certification claims && claims.getWithheld())) {
      return Set.of();
    }
    return Set.of(
        first.topic() == OutputTopic.SETS ? OutputTopic.CERTIFICATIONS : OutputTopic.SETS);
  }

  /** The turn that the live processor gave the input, where that is not the input's timestamp. */
  public Optional<Long> turn() {
    return records.stream().map(LiveRecord::turn).filter(Objects::nonNull).findFirst();
  }

  /** The earliest time at which a record was written; 0 if there is none. */
  public long writtenAt() {
    return records.stream().mapToLong(LiveRecord::writtenAt).min().orElse(0);
  }

  public String places() {
    return records.stream()
        .map(record -> record.place().toString())
        .collect(Collectors.joining(", "));
  }

  private @Nullable Object contentOf(OutputTopic topic) {
    return records.stream()
        .filter(record -> record.topic() == topic)
        .map(LiveRecord::content)
        .findFirst()
        .orElse(null);
  }
}
