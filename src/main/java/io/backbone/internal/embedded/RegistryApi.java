package io.backbone.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.backbone.internal.embedded.SchemaStore.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** The routes of Confluent's REST API that its clients and common tools call. */
final class RegistryApi {

  /** A request, with its path in decoded segments. */
  record Request(String method, List<String> path, Map<String, String> query, JsonNode body) {
    boolean flag(String name) {
      return Boolean.parseBoolean(query.get(name));
    }

    /** For the paths that have a subject as their second segment, or none at all. */
    String subject() {
      return path.size() > 1 ? path.get(1) : SchemaStore.EVERY_SUBJECT;
    }

    StoredSchema schema() {
      return StoredSchema.from(body);
    }
  }

  private final SchemaStore store;
  private final Subjects subjects;

  /** By path pattern, then by method. A handler returns what is to be written as JSON. */
  private final Map<List<String>, Map<String, Function<Request, Object>>> routes = new HashMap<>();

  RegistryApi(SchemaStore store) {
    this.store = store;
    this.subjects = new Subjects(store);
    addSchemaRoutes();
    addSubjectRoutes();
    addSettingRoutes();
  }

  Object answer(Request request) {
    for (Map.Entry<List<String>, Map<String, Function<Request, Object>>> route :
        routes.entrySet()) {
      if (matches(route.getKey(), request.path())) {
        Function<Request, Object> handler = route.getValue().get(request.method());
        if (handler == null) {
          throw new RegistryError(405, "HTTP 405 Method Not Allowed");
        }
        synchronized (store) {
          return handler.apply(request);
        }
      }
    }
    throw RegistryError.noSuchRoute();
  }

  private void addSchemaRoutes() {
    route("GET", "", request -> Map.of());
    route("GET", "contexts", request -> List.of("."));
    route("GET", "schemas/types", request -> List.of("AVRO"));
    route("GET", "schemas", request -> listed(request).stream().map(RegistryApi::full).toList());
    route("GET", "schemas/ids/*", request -> content(withId(request).get(0)));
    route("GET", "schemas/ids/*/schema", request -> bare(withId(request).get(0)));
    route("GET", "schemas/ids/*/subjects", request -> names(shown(request, withId(request))));
    route(
        "GET",
        "schemas/ids/*/versions",
        request ->
            shown(request, withId(request)).stream()
                .map(each -> object().put("subject", each.subject()).put("version", each.number()))
                .toList());
    route(
        "GET",
        "schemas/guids/*",
        request ->
            content(
                some(each -> each.guid().toString().equalsIgnoreCase(request.path().get(2)))
                    .get(0)));
  }

  private void addSubjectRoutes() {
    route("GET", "subjects", request -> names(listed(request)));
    route(
        "POST",
        "subjects/*",
        request ->
            full(subjects.lookUp(request.subject(), request.schema(), request.flag("deleted"))));
    route("DELETE", "subjects/*", request -> delete(request, Optional.empty()));
    route(
        "GET",
        "subjects/*/versions",
        request -> numbers(subjects.versions(request.subject(), request.flag("deleted"))));
    route(
        "POST",
        "subjects/*/versions",
        request -> full(subjects.register(request.subject(), request.schema())));
    route("GET", "subjects/*/versions/*", request -> full(version(request)));
    route(
        "DELETE",
        "subjects/*/versions/*",
        request -> delete(request, Optional.of(request.path().get(3))).get(0));
    route("GET", "subjects/*/versions/*/schema", request -> bare(version(request)));
    route(
        "GET",
        "subjects/*/versions/*/referencedby",
        request -> subjects.referringTo(version(request)).stream().map(Version::id).toList());
    route(
        "POST",
        "compatibility/subjects/*/versions",
        request -> verdict(request, subjects.faults(request.path().get(2), request.schema())));
    route(
        "POST",
        "compatibility/subjects/*/versions/*",
        request ->
            verdict(
                request,
                subjects.faults(request.path().get(2), request.schema(), request.path().get(4))));
  }

  private void addSettingRoutes() {
    for (String subject : List.of("", "/*")) {
      route("GET", "mode" + subject, request -> Map.of("mode", "READWRITE"));
      route("GET", "config" + subject, this::level);
      route(
          "PUT",
          "config" + subject,
          request -> {
            Compatibility level =
                Compatibility.named(request.body().path("compatibility").asText());
            store.setLevel(request.subject(), level);
            return Map.of("compatibility", level);
          });
      route(
          "DELETE",
          "config" + subject,
          request -> {
            Object old = level(request);
            store.clearLevel(request.subject());
            return old;
          });
    }
  }

  private Object level(Request request) {
    String subject = request.subject();
    if (!subject.equals(SchemaStore.EVERY_SUBJECT)
        && !request.flag("defaultToGlobal")
        && store.ownLevel(subject).isEmpty()) {
      throw new RegistryError(40408, "Subject '" + subject + "' has no compatibility of its own");
    }
    return Map.of("compatibilityLevel", store.level(subject));
  }

  private List<Integer> delete(Request request, Optional<String> version) {
    return numbers(subjects.delete(request.subject(), version, request.flag("permanent")));
  }

  private Version version(Request request) {
    return subjects.version(request.subject(), request.path().get(3), request.flag("deleted"));
  }

  private List<Version> listed(Request request) {
    String prefix = request.query().getOrDefault("subjectPrefix", "").replace(":*:", "");
    return shown(request, store.find(version -> version.subject().startsWith(prefix)));
  }

  private List<Version> withId(Request request) {
    return some(version -> Integer.toString(version.id()).equals(request.path().get(2)));
  }

  private List<Version> some(Predicate<Version> wanted) {
    List<Version> found = store.find(wanted);
    if (found.isEmpty()) {
      throw RegistryError.noSuchSchema();
    }
    return found;
  }

  private static List<Version> shown(Request request, List<Version> versions) {
    return versions.stream().filter(each -> request.flag("deleted") || !each.deleted()).toList();
  }

  private static List<String> names(List<Version> versions) {
    return versions.stream().map(Version::subject).distinct().toList();
  }

  private static List<Integer> numbers(List<Version> versions) {
    return versions.stream().map(Version::number).toList();
  }

  private static Object verdict(Request request, List<String> faults) {
    ObjectNode verdict = object().put("is_compatible", faults.isEmpty());
    if (request.flag("verbose")) {
      faults.forEach(verdict.putArray("messages")::add);
    }
    return verdict;
  }

  private static ObjectNode full(Version version) {
    return object()
        .put("subject", version.subject())
        .put("version", version.number())
        .put("id", version.id())
        .setAll(content(version));
  }

  private static ObjectNode content(Version version) {
    return version
        .schema()
        .writeTo(object().put("guid", version.guid().toString()).put("schemaType", "AVRO"));
  }

  private static RawValue bare(Version version) {
    return new RawValue(version.schema().text());
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  private void route(String method, String pattern, Function<Request, Object> handler) {
    List<String> segments = pattern.isEmpty() ? List.of() : List.of(pattern.split("/"));
    routes.computeIfAbsent(segments, path -> new HashMap<>()).put(method, handler);
  }

  private static boolean matches(List<String> pattern, List<String> path) {
    boolean same = pattern.size() == path.size();
    for (int i = 0; same && i < path.size(); i++) {
      same = pattern.get(i).equals("*") || pattern.get(i).equals(path.get(i));
    }
    return same;
  }
}
