package io.backbone.internal.embedded;

import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.GET;
import static io.javalin.http.HandlerType.POST;
import static io.javalin.http.HandlerType.PUT;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.backbone.internal.embedded.SchemaStore.Version;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** The routes of Confluent's REST API that its clients and common tools call. */
final class RegistryApi {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int MAX_REQUEST_BYTES = 2 << 20;

  /** A request, with its body parsed. */
  private record Call(Context http, JsonNode body) {
    boolean flag(String name) {
      return Boolean.parseBoolean(http.queryParam(name));
    }

    long number(String name) {
      return http.queryParamAsClass(name, Long.class).getOrDefault(0L);
    }

    String subject() {
      return http.pathParamMap().getOrDefault("subject", SchemaStore.EVERY_SUBJECT);
    }

    String version() {
      return http.pathParam("version");
    }

    StoredSchema schema() {
      return StoredSchema.from(body);
    }
  }

  private final SchemaStore store;
  private final Subjects subjects;
  private final RoutesConfig routes;

  private RegistryApi(SchemaStore store, RoutesConfig routes) {
    this.store = store;
    this.subjects = new Subjects(store);
    this.routes = routes;
  }

  static void addTo(RoutesConfig routes, SchemaStore store) {
    RegistryApi api = new RegistryApi(store, routes);
    api.addSchemaRoutes();
    api.addSubjectRoutes();
    api.addSettingRoutes();
  }

  static void refuse(RegistryError refusal, Context http) {
    ObjectNode body =
        object().put("error_code", refusal.code()).put("message", refusal.getMessage());
    http.status(refusal.status()).json(body).contentType(MEDIA_TYPE);
  }

  private void addSchemaRoutes() {
    route(GET, "/", request -> Map.of());
    list("/contexts", request -> List.of("."));
    route(GET, "/schemas/types", request -> List.of("AVRO"));
    list("/schemas", request -> listed(request).stream().map(RegistryApi::full).toList());
    route(GET, "/schemas/ids/{id}", request -> content(withId(request).get(0)));
    route(GET, "/schemas/ids/{id}/schema", request -> bare(withId(request).get(0)));
    list("/schemas/ids/{id}/subjects", request -> names(shown(request, withId(request))));
    list(
        "/schemas/ids/{id}/versions",
        request ->
            shown(request, withId(request)).stream()
                .map(each -> object().put("subject", each.subject()).put("version", each.number()))
                .toList());
    route(
        GET,
        "/schemas/guids/{guid}",
        request -> {
          String guid = request.http().pathParam("guid");
          return content(some(each -> each.guid().toString().equalsIgnoreCase(guid)).get(0));
        });
  }

  private void addSubjectRoutes() {
    String subject = "/subjects/{subject}";
    String versions = subject + "/versions";
    String version = versions + "/{version}";
    list("/subjects", request -> names(listed(request)));
    route(
        POST,
        subject,
        request ->
            full(subjects.lookUp(request.subject(), request.schema(), request.flag("deleted"))));
    route(DELETE, subject, request -> delete(request, Optional.empty()));
    list(
        versions,
        request -> numbers(subjects.versions(request.subject(), request.flag("deleted"))));
    route(POST, versions, request -> full(subjects.register(request.subject(), request.schema())));
    route(GET, version, request -> full(version(request)));
    route(DELETE, version, request -> delete(request, Optional.of(request.version())).get(0));
    route(GET, version + "/schema", request -> bare(version(request)));
    list(
        version + "/referencedby",
        request -> subjects.referringTo(version(request)).stream().map(Version::id).toList());
    route(
        POST,
        "/compatibility" + versions,
        request -> verdict(request, subjects.faults(request.subject(), request.schema())));
    route(
        POST,
        "/compatibility" + version,
        request ->
            verdict(
                request, subjects.faults(request.subject(), request.schema(), request.version())));
  }

  private void addSettingRoutes() {
    for (String subject : List.of("", "/{subject}")) {
      route(GET, "/mode" + subject, request -> Map.of("mode", "READWRITE"));
      route(GET, "/config" + subject, this::level);
      route(
          PUT,
          "/config" + subject,
          request -> {
            Compatibility level =
                Compatibility.named(request.body().path("compatibility").asText());
            store.setLevel(request.subject(), level);
            return Map.of("compatibility", level);
          });
      route(
          DELETE,
          "/config" + subject,
          request -> {
            Object old = level(request);
            store.clearLevel(request.subject());
            return old;
          });
    }
  }

  private Object level(Call request) {
    String subject = request.subject();
    if (!subject.equals(SchemaStore.EVERY_SUBJECT)
        && !request.flag("defaultToGlobal")
        && store.ownLevel(subject).isEmpty()) {
      throw new RegistryError(40408, "Subject '" + subject + "' has no compatibility of its own");
    }
    return Map.of("compatibilityLevel", store.level(subject));
  }

  private List<Integer> delete(Call request, Optional<String> version) {
    return numbers(subjects.delete(request.subject(), version, request.flag("permanent")));
  }

  private Version version(Call request) {
    return subjects.version(request.subject(), request.version(), request.flag("deleted"));
  }

  private List<Version> listed(Call request) {
    String prefix =
        Objects.toString(request.http().queryParam("subjectPrefix"), "").replace(":*:", "");
    return shown(request, store.find(version -> version.subject().startsWith(prefix)));
  }

  private List<Version> withId(Call request) {
    return some(version -> Integer.toString(version.id()).equals(request.http().pathParam("id")));
  }

  private List<Version> some(Predicate<Version> wanted) {
    List<Version> found = store.find(wanted);
    if (found.isEmpty()) {
      throw RegistryError.noSuchSchema();
    }
    return found;
  }

  private static List<Version> shown(Call request, List<Version> versions) {
    return versions.stream().filter(each -> request.flag("deleted") || !each.deleted()).toList();
  }

  private static List<String> names(List<Version> versions) {
    return versions.stream().map(Version::subject).distinct().toList();
  }

  private static List<Integer> numbers(List<Version> versions) {
    return versions.stream().map(Version::number).toList();
  }

  private static Object verdict(Call request, List<String> faults) {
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
    return JSON.createObjectNode();
  }

  /** A list that is given in pages. A limit that is not positive is none. */
  private void list(String path, Function<Call, List<?>> all) {
    route(
        GET,
        path,
        request ->
            all.apply(request).stream()
                .skip(Math.max(0, request.number("offset")))
                .limit(request.number("limit") > 0 ? request.number("limit") : Long.MAX_VALUE)
                .toList());
  }

  /** A handler returns what is to be written as JSON. */
  private void route(HandlerType method, String path, Function<Call, Object> handler) {
    routes.addHttpHandler(
        method,
        path,
        http -> {
          try {
            Call request = new Call(http, body(http));
            synchronized (store) {
              http.json(handler.apply(request)).contentType(MEDIA_TYPE);
            }
          } catch (StackOverflowError e) {
            throw RegistryError.invalidSchema("it is nested too deeply");
          }
        });
  }

  private static JsonNode body(Context http) throws IOException {
    byte[] body = http.bodyInputStream().readNBytes(MAX_REQUEST_BYTES + 1);
    if (body.length > MAX_REQUEST_BYTES) {
      throw new RegistryError(42209, "The request is over " + MAX_REQUEST_BYTES + " bytes");
    }
    // A web page can post forms and plain text to loopback without asking, but not these types.
    if (body.length > 0
        && !String.valueOf(http.contentType())
            .matches("(?i)application/(([\\w.]+\\+)?json|octet-stream)\\s*(;.*)?")) {
      throw new RegistryError(415, "Send Content-Type: " + MEDIA_TYPE);
    }
    try {
      return JSON.readTree(body);
    } catch (JsonProcessingException e) {
      throw new RegistryError(400, "The request is not JSON: " + e.getOriginalMessage());
    }
  }
}
