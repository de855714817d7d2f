package io.backbone.internal.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Notes;
import io.backbone.internal.read.text.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonDocumentsTest {
  private static final String LETTERS = "{}[]\"\\\\,: \n\tab;=\u00fb\u20ac";

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "", " "})
  void cutsWhereJacksonEndedEachDocument(String between) throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<String> written = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      written.add(json.writeValueAsString(Map.of(text(), value(5))));
    }
    byte[] bytes = String.join(between, written).getBytes(UTF_8);
    JsonDocuments documents =
        new JsonDocuments(new Source(new ByteArrayInputStream(bytes), "file", null, new Notes()));

    List<InputException> faults = new ArrayList<>();
    List<String> found = new ArrayList<>();
    for (JsonText text; (text = documents.next(faults::add)) != null; ) {
      found.add(new String(text.bytes(), 0, text.length(), UTF_8));
    }
    assertThat(faults).isEmpty();
    assertThat(found).isEqualTo(written);
  }

  private Object value(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 5)) {
      case 0 -> text();
      case 1 -> random.nextInt();
      case 2 -> Map.of(text(), value(depth - 1));
      default -> Stream.generate(() -> value(depth - 1)).limit(random.nextInt(6)).toList();
    };
  }

  /** Half are without escapes, which would end a run of whole words. */
  private String text() {
    StringBuilder text = new StringBuilder();
    int letters = random.nextBoolean() ? 4 : LETTERS.length();
    random.ints(random.nextInt(20), 0, letters).forEach(i -> text.append(LETTERS.charAt(i)));
    return text.toString();
  }
}
