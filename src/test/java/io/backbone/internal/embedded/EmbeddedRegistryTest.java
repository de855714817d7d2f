package io.backbone.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The REST API as Confluent documents it, through a plain HTTP client. */
class EmbeddedRegistryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  @TempDir Path folder;
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() {
    registry = EmbeddedRegistry.start(folder, 0);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void equalSchemasShareAnIdAcrossSubjectsAndSpacing() throws Exception {
    JsonNode first = register("s", record("a"));
    ObjectNode spaced = schema(record("a").get("schema").asText().replace(",", " ,\n"));

    assertThat(register("s", spaced)).isEqualTo(first);
    assertThat(register("a%2Fb+c", spaced).get("id")).isEqualTo(first.get("id"));
    assertThat(call("POST", "/subjects/s", spaced)).isEqualTo(first);
    assertThat(get("/subjects/s/versions/latest")).isEqualTo(first);
    assertThat(get("/subjects")).hasToString("[\"a/b+c\",\"s\"]");
    assertThat(get("/schemas/ids/1/versions")).hasSize(2);
    assertThat(get("/schemas/ids/1?subject=s").get("schema")).isEqualTo(first.get("schema"));
    assertThat(get("/schemas/guids/" + first.get("guid").asText()))
        .isEqualTo(get("/schemas/ids/1"));
    assertThat(get("/subjects/s/versions/1/schema").get("name").asText()).isEqualTo("R");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          40401 | GET    | /subjects/none/versions/latest |
          40401 | POST   | /subjects/none                 | {"schema": "\\"int\\""}
          40402 | GET    | /subjects/s/versions/2         |
          40403 | GET    | /schemas/ids/2                 |
          40403 | POST   | /subjects/s                    | {"schema": "\\"int\\""}
          40405 | DELETE | /subjects/s?permanent=true     |
          40408 | GET    | /config/s                      |
          42201 | POST   | /subjects/t/versions           | {"schema": "{"}
          42201 | POST   | /subjects/t/versions           | {"schema": "{}", "schemaType": "JSON"}
          42202 | GET    | /subjects/s/versions/0         |
          42203 | PUT    | /config                        | {"compatibility": "SIDEWAYS"}
          404   | GET    | /associations/resources/-/t    |
          400   | GET    | /subjects?limit=many           |
          405   | PUT    | /subjects                      |
          """)
  void refusesWithConfluentsCodes(int code, String method, String path, String body)
      throws Exception {
    register("s", record("a"));
    assertThat(errorOf(call(method, path, body == null ? null : JSON.readTree(body))))
        .isEqualTo(code);
  }

  /** A field written "a?" has a default. The history is registered unchecked. */
  @ParameterizedTest
  @CsvSource({
    "BACKWARD, a, a b?, true",
    "BACKWARD, a, a b, false",
    "BACKWARD, a b, a, true",
    "BACKWARD, a; a b?, a b, true",
    "BACKWARD_TRANSITIVE, a; a b?, a b, false",
    "FORWARD, a, a b, true",
    "FORWARD, a b, a, false",
    "FORWARD, a b; a b?, a, true",
    "FORWARD_TRANSITIVE, a b; a b?, a, false",
    "FULL, a, a b?, true",
    "FULL, a, a b, false",
    "FULL, a b, a, false",
    "FULL, a; a b?, a b, true",
    "FULL_TRANSITIVE, a; a b?, a b, false",
    "NONE, a, b, true",
  })
  void checksCompatibility(String level, String history, String next, boolean accepted)
      throws Exception {
    setLevel("/config", "NONE");
    for (String fields : history.split("; ")) {
      register("s", record(fields));
    }
    setLevel("/config/s", level);

    JsonNode verdict = call("POST", "/compatibility/subjects/s/versions", record(next));
    assertThat(verdict.get("is_compatible").asBoolean()).isEqualTo(accepted);
    assertThat(errorOf(register("s", record(next)))).isEqualTo(accepted ? 0 : 40901);
  }

  @Test
  void theDefaultIsBackward() throws Exception {
    register("s", record("a"));
    assertThat(get("/config").get("compatibilityLevel").asText()).isEqualTo("BACKWARD");
    assertThat(register("s", record("a b")).get("message").asText())
        .contains("READER_FIELD_MISSING_DEFAULT_VALUE");
  }

  @Test
  void aDeletedSchemaStillReadsUntilPurgedAndItsIdIsNotReused() throws Exception {
    register("s", record("a"));
    assertThat(call("DELETE", "/subjects/s", null)).hasToString("[1]");
    assertThat(get("/subjects")).isEmpty();
    assertThat(get("/schemas/ids/1").has("schema")).isTrue();

    call("DELETE", "/subjects/s?permanent=true", null);
    restart();
    assertThat(errorOf(get("/schemas/ids/1"))).isEqualTo(40403);
    assertThat(register("s", record("b")).get("id").asInt()).isEqualTo(2);
  }

  @Test
  void aSchemaMayReferToAnotherSubjectsType() throws Exception {
    register("part", record("a"));
    ObjectNode whole = schema("{\"type\":\"array\",\"items\":\"R\"}");
    assertThat(errorOf(register("whole", whole))).isEqualTo(42201);
    whole
        .putArray("references")
        .addObject()
        .put("name", "R")
        .put("subject", "part")
        .put("version", 1);

    JsonNode stored = register("whole", whole);

    assertThat(stored.get("schema")).isEqualTo(whole.get("schema"));
    assertThat(get("/schemas/ids/2").get("references")).isEqualTo(whole.get("references"));
    assertThat(errorOf(call("DELETE", "/subjects/part", null))).isEqualTo(42206);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /subjects?offset=1                       | ["b","c"]
          /subjects?offset=1&limit=1               | ["b"]
          /subjects?limit=-1                       | ["a","b","c"]
          /subjects?offset=3                       | []
          /subjects/a/versions?offset=1            | [2]
          /schemas/ids/1/subjects?limit=2          | ["a","b"]
          /schemas/ids/1/versions?offset=2&limit=5 | [{"subject":"c","version":1}]
          /schemas?offset=4                        | []
          /contexts?offset=1                       | []
          """)
  void givesListsInPages(String path, String expected) throws Exception {
    for (String subject : List.of("a", "b", "c")) {
      register(subject, record("a"));
    }
    register("a", record("a b?"));
    assertThat(get(path)).hasToString(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a/b", "100%", "a b;c", "..x", "é\\?#"})
  void aSubjectMayHaveAnyCharacter(String subject) throws Exception {
    String escaped = URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    assertThat(register(escaped, record("a")).get("subject").asText()).isEqualTo(subject);
  }

  @Test
  void aPortInUseNamesTheOption(@TempDir Path other) {
    assertThatThrownBy(() -> EmbeddedRegistry.start(other, registry.port()))
        .hasMessageContainingAll("is in use", "--registry-port");
  }

  @Test
  void aFormThatAWebPageCouldPostIsRefused() throws Exception {
    assertThat(errorOf(send("POST", "/subjects/s/versions", "text/plain", record("a"))))
        .isEqualTo(415);
  }

  @Test
  void aLineTornByACrashIsDroppedAndADamagedOneIsReported() throws Exception {
    register("s", record("a"));
    Files.writeString(
        journal(), "{\"change\":\"regis" + " ".repeat(500), StandardOpenOption.APPEND);
    restart();
    register("s", record("a b?"));
    restart();
    assertThat(get("/subjects/s/versions")).hasToString("[1,2]");

    Files.writeString(journal(), "garbage\n", StandardOpenOption.APPEND);
    assertThatThrownBy(this::restart).hasMessageContaining("journal.jsonl:4 is damaged");
    Files.writeString(journal(), "{\"format\":\"backbone-registry\",\"version\":2}\n");
    assertThatThrownBy(this::restart).hasMessageContaining("later Backbone");
  }

  /** The sample has every kind of change. It must open in every later release: never edit it. */
  @Test
  void opensTheStoredFormatOfVersion1() throws Exception {
    try (InputStream sample = getClass().getResourceAsStream("/stored/registry-1/journal.jsonl")) {
      Files.copy(sample, journal(), StandardCopyOption.REPLACE_EXISTING);
    }
    restart();

    assertThat(get("/subjects")).hasToString("[\"part\",\"whole\"]");
    assertThat(get("/subjects/part/versions")).hasToString("[1]");
    assertThat(get("/subjects/part/versions?deleted=true")).hasToString("[1,2]");
    assertThat(get("/subjects/part/versions/1/referencedby")).hasToString("[3]");
    assertThat(get("/schemas/guids/2e9f4fa2-cfab-327c-8250-0d2f75058880").get("schema").asText())
        .contains("\"name\":\"R\"");
    assertThat(get("/config/part").get("compatibilityLevel").asText()).isEqualTo("FULL");
    assertThat(errorOf(get("/config/whole"))).isEqualTo(40408);
    assertThat(errorOf(get("/schemas/ids/4"))).isEqualTo(40403);
    assertThat(register("new", record("z")).get("id").asInt()).isEqualTo(5);
  }

  private Path journal() {
    return folder.resolve("journal.jsonl");
  }

  private void restart() {
    stop();
    start();
  }

  private static ObjectNode record(String fields) {
    String list =
        Arrays.stream(fields.split(" "))
            .map(
                field ->
                    "{\"name\":\"%s\",\"type\":\"int\"%s}"
                        .formatted(field.charAt(0), field.endsWith("?") ? ",\"default\":0" : ""))
            .collect(Collectors.joining(","));
    return schema("{\"type\":\"record\",\"name\":\"R\",\"fields\":[" + list + "]}");
  }

  private static ObjectNode schema(String text) {
    return JSON.createObjectNode().put("schema", text);
  }

  private static int errorOf(JsonNode answer) {
    return answer.path("error_code").asInt();
  }

  private void setLevel(String path, String level) throws Exception {
    JsonNode body = JSON.createObjectNode().put("compatibility", level);
    assertThat(call("PUT", path, body)).isEqualTo(body);
  }

  private JsonNode register(String subject, JsonNode body) throws Exception {
    return call("POST", "/subjects/" + subject + "/versions", body);
  }

  private JsonNode get(String path) throws Exception {
    return call("GET", path, null);
  }

  private JsonNode call(String method, String path, JsonNode body) throws Exception {
    return send(method, path, "application/vnd.schemaregistry.v1+json", body);
  }

  private JsonNode send(String method, String path, String type, JsonNode body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(registry.url() + path))
            .header("Content-Type", type)
            .method(
                method, HttpRequest.BodyPublishers.ofString(body == null ? "" : body.toString()))
            .build();
    HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    JsonNode answer = JSON.readTree(response.body());
    String code = answer.path("error_code").asText("200");
    assertThat(code).startsWith(Integer.toString(response.statusCode()));
    return answer;
  }
}
