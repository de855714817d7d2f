package io.backbone.internal.embedded;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a new version of a subject owes to the earlier ones. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsOld;
  private final boolean readByOld;
  private final boolean everyVersion;

  Compatibility(boolean readsOld, boolean readByOld, boolean everyVersion) {
    this.readsOld = readsOld;
    this.readByOld = readByOld;
    this.everyVersion = everyVersion;
  }

  static Compatibility named(String name) {
    for (Compatibility level : values()) {
      if (level.name().equalsIgnoreCase(name)) {
        return level;
      }
    }
    throw new RegistryError(42203, "Invalid compatibility level; use one of " + List.of(values()));
  }

  /** Those of a subject's versions, oldest first, that a new one is checked against. */
  <T> List<T> relevant(List<T> versions) {
    int count = everyVersion ? versions.size() : readsOld || readByOld ? 1 : 0;
    return versions.subList(Math.max(0, versions.size() - count), versions.size());
  }

  List<String> faults(Schema candidate, Schema earlier) {
    List<String> faults = new ArrayList<>();
    if (readsOld) {
      addFaults(faults, "the new schema cannot read the old", candidate, earlier);
    }
    if (readByOld) {
      addFaults(faults, "the old schema cannot read the new", earlier, candidate);
    }
    return faults;
  }

  private static void addFaults(List<String> faults, String side, Schema reader, Schema writer) {
    for (SchemaCompatibility.Incompatibility fault :
        SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
            .getResult()
            .getIncompatibilities()) {
      faults.add(
          "%s: %s at %s (%s)"
              .formatted(side, fault.getType(), fault.getLocation(), fault.getMessage()));
    }
  }
}
