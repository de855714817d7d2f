package io.backbone.internal.embedded;

import io.backbone.internal.embedded.SchemaStore.Version;
import io.backbone.internal.embedded.StoredSchema.Reference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.Schema;

/** The rules for finding, adding and deleting the versions of a subject. */
final class Subjects {
  private final SchemaStore store;

  Subjects(SchemaStore store) {
    this.store = store;
  }

  /** Oldest first, and never empty. */
  List<Version> versions(String subject, boolean withDeleted) {
    List<Version> versions = store.versions(subject, withDeleted);
    if (versions.isEmpty()) {
      throw RegistryError.noSuchSubject(subject);
    }
    return versions;
  }

  /** The name is a number, or {@code latest} or -1. */
  Version version(String subject, String name, boolean withDeleted) {
    boolean latest = isLatest(name);
    if (!latest && !name.matches("[1-9]\\d{0,8}")) {
      throw new RegistryError(42202, "A version is a positive number or \"latest\"");
    }
    return versions(subject, withDeleted).stream()
        .filter(version -> latest || version.number() == Integer.parseInt(name))
        .reduce((older, newer) -> newer)
        .orElseThrow(() -> RegistryError.noSuchVersion(name));
  }

  Version lookUp(String subject, StoredSchema schema, boolean withDeleted) {
    return among(versions(subject, withDeleted), canonical(schema))
        .orElseThrow(RegistryError::noSuchSchema);
  }

  /** A schema that the subject has already is returned as it is, with no check. */
  Version register(String subject, StoredSchema given) {
    if (subject.isEmpty() || subject.chars().anyMatch(Character::isISOControl)) {
      throw new RegistryError(42208, "A subject is not empty and has no control characters");
    }
    StoredSchema schema = canonical(given);
    Optional<Version> known = among(store.versions(subject, false), schema);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> faults = faults(subject, schema);
    if (!faults.isEmpty()) {
      throw new RegistryError(
          40901,
          "The schema is incompatible with an earlier one of the subject \"%s\" under %s: %s"
              .formatted(subject, store.level(subject), String.join("; ", faults)));
    }
    return store.add(subject, schema);
  }

  /** Why the schema could not be the subject's next version. */
  List<String> faults(String subject, StoredSchema schema) {
    return faults(subject, schema, store.level(subject).relevant(store.versions(subject, false)));
  }

  /** The same against one version. Any schema fits the latest of a subject that has none. */
  List<String> faults(String subject, StoredSchema schema, String version) {
    boolean first = isLatest(version) && store.versions(subject, false).isEmpty();
    return faults(subject, schema, first ? List.of() : List.of(version(subject, version, false)));
  }

  List<Version> referringTo(Version target) {
    return store.find(
        version ->
            !version.deleted()
                && version.schema().references().stream()
                    .anyMatch(
                        reference ->
                            reference.subject().equals(target.subject())
                                && reference.version() == target.number()));
  }

  /** Deleting takes two steps: the first hides versions, and a permanent one then drops them. */
  List<Version> delete(String subject, Optional<String> version, boolean permanent) {
    List<Version> named =
        version
            .map(name -> List.of(version(subject, name, permanent || !isLatest(name))))
            .orElseGet(() -> versions(subject, true));
    List<Version> due = named.stream().filter(each -> each.deleted() == permanent).toList();
    if (permanent && due.size() < named.size()) {
      throw new RegistryError(
          version.isPresent() ? 40407 : 40405, "Delete it first without permanent=true");
    }
    if (due.isEmpty()) {
      throw new RegistryError(
          version.isPresent() ? 40406 : 40404, "It is deleted; permanent=true drops it for good");
    }
    if (due.stream().anyMatch(each -> !referringTo(each).isEmpty())) {
      throw new RegistryError(42206, "Another schema refers to it");
    }
    store.delete(subject, due, permanent);
    return due;
  }

  private List<String> faults(String subject, StoredSchema schema, List<Version> earlier) {
    Schema candidate = parse(schema, new ArrayList<>());
    List<String> faults = new ArrayList<>();
    for (Version version : earlier) {
      store
          .level(subject)
          .faults(candidate, parse(version.schema(), new ArrayList<>()))
          .forEach(fault -> faults.add("version " + version.number() + ": " + fault));
    }
    return faults;
  }

  /** Spacing and the order of attributes do not make a schema another one. */
  @SuppressWarnings("deprecation") // Avro has no other way to print references by name.
  private StoredSchema canonical(StoredSchema schema) {
    List<Schema> referenced = new ArrayList<>();
    return new StoredSchema(
        parse(schema, referenced).toString(referenced, false), schema.references());
  }

  private Schema parse(StoredSchema schema, List<Schema> referenced) {
    Schema.Parser parser = new Schema.Parser();
    try {
      parseReferences(schema, parser, new HashSet<>());
      referenced.addAll(parser.getTypes().values());
      return parser.parse(schema.text());
    } catch (RuntimeException e) {
      throw RegistryError.invalidSchema(String.valueOf(e.getMessage()));
    }
  }

  private void parseReferences(StoredSchema schema, Schema.Parser parser, Set<Integer> seenIds) {
    for (Reference reference : schema.references()) {
      Version target = version(reference.subject(), Integer.toString(reference.version()), true);
      if (seenIds.add(target.id())) {
        parseReferences(target.schema(), parser, seenIds);
        parser.parse(target.schema().text());
      }
    }
  }

  private static Optional<Version> among(List<Version> versions, StoredSchema schema) {
    return versions.stream()
        .filter(version -> version.schema().equals(schema))
        .reduce((older, newer) -> newer);
  }

  private static boolean isLatest(String version) {
    return version.equalsIgnoreCase("latest") || version.equals("-1");
  }
}
