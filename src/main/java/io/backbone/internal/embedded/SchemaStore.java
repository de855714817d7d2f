package io.backbone.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * The registry's state. Every change goes to the journal and is then applied from that same entry,
 * so a restart rebuilds exactly what was served. The caller holds one lock around all calls.
 */
final class SchemaStore implements AutoCloseable {
  /** The subject under which the registry's own compatibility level is kept. */
  static final String EVERY_SUBJECT = "";

  /** One version of a subject. A deleted one is hidden, but records written with it still read. */
  record Version(
      String subject, int number, int id, UUID guid, StoredSchema schema, boolean deleted) {}

  private final Map<String, TreeMap<Integer, Version>> subjects = new TreeMap<>();
  private final Map<String, Compatibility> levels = new HashMap<>();
  private final Map<StoredSchema, Integer> ids = new HashMap<>();
  private final RegistryJournal journal;

  SchemaStore(Path folder) {
    this.journal = RegistryJournal.open(folder, this::apply);
  }

  /** In the order of subject and version. */
  List<Version> find(Predicate<Version> wanted) {
    List<Version> found = new ArrayList<>();
    subjects.values().forEach(each -> each.values().stream().filter(wanted).forEach(found::add));
    return found;
  }

  /** Oldest first. */
  List<Version> versions(String subject, boolean withDeleted) {
    return subjects.getOrDefault(subject, new TreeMap<>()).values().stream()
        .filter(version -> withDeleted || !version.deleted())
        .toList();
  }

  Optional<Compatibility> ownLevel(String subject) {
    return Optional.ofNullable(levels.get(subject));
  }

  Compatibility level(String subject) {
    return ownLevel(subject).or(() -> ownLevel(EVERY_SUBJECT)).orElse(Compatibility.BACKWARD);
  }

  Version add(String subject, StoredSchema schema) {
    List<Version> earlier = versions(subject, true);
    int number = earlier.isEmpty() ? 1 : earlier.get(earlier.size() - 1).number() + 1;
    // An ID is never given to another schema, even after a permanent delete.
    int id = ids.getOrDefault(schema, ids.size() + 1);
    commit(
        schema.writeTo(
            change("register", subject)
                .put("version", number)
                .put("id", id)
                .put("guid", schema.newGuid().toString())));
    return versions(subject, true).get(earlier.size());
  }

  void delete(String subject, List<Version> versions, boolean permanent) {
    ObjectNode change = change(permanent ? "purge" : "delete", subject);
    versions.stream().map(Version::number).forEach(change.putArray("versions")::add);
    commit(change);
  }

  void setLevel(String subject, Compatibility level) {
    commit(change("setLevel", subject).put("level", level.name()));
  }

  void clearLevel(String subject) {
    commit(change("clearLevel", subject));
  }

  @Override
  public void close() {
    journal.close();
  }

  private static ObjectNode change(String kind, String subject) {
    return JsonNodeFactory.instance.objectNode().put("change", kind).put("subject", subject);
  }

  private void commit(JsonNode change) {
    try {
      journal.append(change);
    } catch (IOException e) {
      throw new RegistryError(50001, "Error in the backend data store: " + e.getMessage());
    }
    apply(change);
  }

  private void apply(JsonNode change) {
    String subject = change.required("subject").asText();
    TreeMap<Integer, Version> versions = subjects.computeIfAbsent(subject, name -> new TreeMap<>());
    switch (change.required("change").asText()) {
      case "register" -> {
        Version version =
            new Version(
                subject,
                change.required("version").asInt(),
                change.required("id").asInt(),
                UUID.fromString(change.required("guid").asText()),
                StoredSchema.from(change),
                false);
        versions.put(version.number(), version);
        ids.put(version.schema(), version.id());
      }
      case "delete" ->
          change
              .required("versions")
              .forEach(number -> versions.computeIfPresent(number.asInt(), (n, old) -> hide(old)));
      case "purge" ->
          change.required("versions").forEach(number -> versions.remove(number.asInt()));
      case "setLevel" ->
          levels.put(subject, Compatibility.named(change.required("level").asText()));
      case "clearLevel" -> levels.remove(subject);
      default -> throw new IllegalArgumentException("the kind of change is unknown");
    }
  }

  private static Version hide(Version old) {
    return new Version(old.subject(), old.number(), old.id(), old.guid(), old.schema(), true);
  }
}
