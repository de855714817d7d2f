package io.backbone.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** An Avro schema as the registry keeps it. Equal schemas share one ID, under any subject. */
record StoredSchema(String text, List<Reference> references) {

  /** A named type that another subject's schema defines. */
  record Reference(String name, String subject, int version) {}

  /** From the fields {@code schema} and {@code references} of a request or a journal line. */
  static StoredSchema from(JsonNode json) {
    if (!json.path("schema").isTextual() || json.path("schema").asText().isBlank()) {
      throw RegistryError.invalidSchema("it is empty");
    }
    if (!json.path("schemaType").asText("AVRO").matches("AVRO|")) {
      throw RegistryError.invalidSchema("this registry holds Avro schemas only");
    }
    List<Reference> references = new ArrayList<>();
    for (JsonNode entry : json.path("references")) {
      references.add(
          new Reference(
              entry.path("name").asText(),
              entry.path("subject").asText(),
              entry.path("version").asInt()));
    }
    return new StoredSchema(json.path("schema").asText(), List.copyOf(references));
  }

  /** A GUID for a schema that is new. The journal keeps it from then on. */
  UUID newGuid() {
    String content = writeTo(JsonNodeFactory.instance.objectNode()).toString();
    return UUID.nameUUIDFromBytes(content.getBytes(StandardCharsets.UTF_8));
  }

  ObjectNode writeTo(ObjectNode json) {
    if (!references.isEmpty()) {
      ArrayNode list = json.putArray("references");
      for (Reference reference : references) {
        list.addObject()
            .put("name", reference.name())
            .put("subject", reference.subject())
            .put("version", reference.version());
      }
    }
    return json.put("schema", text);
  }
}
