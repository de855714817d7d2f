package io.backbone.internal.registry;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/** Backbone's generated classes. Avro instantiates none until it is told to trust them. */
final class AvroClasses {
  private static final List<Class<? extends SpecificRecord>> RECORDS =
      List.of(GraphSnapshot.class, DominatingSet.class, Certification.class);

  private static boolean trusted;

  private AvroClasses() {}

  /** Adds to what the application trusts already. */
  static synchronized void trust() {
    if (!trusted) {
      String generated = GraphSnapshot.class.getPackageName();
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(generated)));
      trusted = true;
    }
  }

  /** The record class of a writer's name. No other class is ever loaded on a writer's word. */
  static Optional<Class<? extends SpecificRecord>> named(Schema writer) {
    return RECORDS.stream()
        .filter(type -> type.getSimpleName().equals(writer.getName()))
        .findFirst();
  }

  /** Generated coders are faster, but would not tell a producer which field it left null. */
  static SpecificData modelForWriting(SpecificRecord record) {
    if (!(record instanceof DominatingSet || record instanceof Certification)) {
      return SpecificData.getForClass(record.getClass());
    }
    SpecificData model = freshModel();
    model.setCustomCoders(true);
    return model;
  }

  /** A model of its own for one reader, so that what Avro caches in it is freed with the reader. */
  static SpecificData freshModel() {
    SpecificData model = new SpecificData(GraphSnapshot.class.getClassLoader());
    RECORDS.stream()
        .flatMap(record -> SpecificData.getForClass(record).getConversions().stream())
        .forEach(model::addLogicalTypeConversion);
    model.setFastReaderEnabled(true);
    return model;
  }
}
