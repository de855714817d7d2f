package io.backbone.internal.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import io.backbone.internal.explain.MemberExplanation;
import io.backbone.internal.graph.Link;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes JSON that is safe on a terminal, and one line for any program that splits lines. */
public final class JsonOutput {
  private static final class Escapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;
    private final int[] ascii = standardAsciiEscapesForJSON();

    @Override
    public int[] getEscapeCodesForAscii() {
      return ascii;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      String shown = UserText.escape(String.valueOf((char) c));
      return shown.length() == 1 ? null : new SerializedString(shown);
    }
  }

  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .characterEscapes(new Escapes())
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .build();

  private JsonOutput() {}

  /** A generator that leaves the writer open. */
  public static JsonGenerator to(Writer out) throws IOException {
    return FACTORY.createGenerator(out);
  }

  static void number(JsonGenerator json, String name, double value) throws IOException {
    json.writeFieldName(name);
    json.writeNumber(Numbers.exact(value));
  }

  /** Writes text, a number, a boolean, null, a link, an explanation, or a map or list of those. */
  public static void field(JsonGenerator json, String name, @Nullable Object value)
      throws IOException {
    json.writeFieldName(name);
    value(json, value);
  }

  private static void value(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        field(json, String.valueOf(entry.getKey()), entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        value(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Link link) {
      json.writeStartObject();
      json.writeStringField("source", link.source());
      json.writeStringField("target", link.target());
      json.writeEndObject();
    } else if (value instanceof MemberExplanation member) {
      json.writeStartObject();
      field(json, "strands", member.strands());
      field(json, "needed", member.needed());
      field(json, "replacements", member.replacements());
      json.writeEndObject();
    } else {
      json.writeString(value.toString());
    }
  }
}
