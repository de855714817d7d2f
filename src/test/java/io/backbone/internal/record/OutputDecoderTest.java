package io.backbone.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.embedded.EmbeddedRegistry;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.registry.BadRecordException;
import io.backbone.internal.registry.SerdeFactory;
import java.nio.file.Path;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputDecoderTest {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final byte[] NOT_AVRO = "not Avro".getBytes(UTF_8);

  private static EmbeddedRegistry registry;
  private static OutputDecoder decoder;

  @BeforeAll
  static void start(@TempDir Path folder) {
    registry = EmbeddedRegistry.start(folder, 0);
    decoder = new OutputDecoder(TOPICS, SerdeFactory.of(registry.url()));
  }

  @AfterAll
  static void stop() {
    decoder.close();
    registry.close();
  }

  @Test
  void aTombstoneIsARetirementExceptAmongTheRejections() {
    OutputEvent event = decode(TOPICS.sets(), null, "topic=in", "partition=2", "offset=7");
    assertThat(event).isInstanceOf(OutputEvent.Retired.class);
    assertThat(event.source()).isEqualTo(new Position("in", 2, 7));
    assertThat(decode(TOPICS.rejections(), null)).isInstanceOf(OutputEvent.Rejected.class);
  }

  @Test
  void aRejectionIsReadFromItsLastHeadersAlone() {
    assertThat(decode(TOPICS.rejections(), NOT_AVRO, "reason=a", "reason=b", "offset=x"))
        .isEqualTo(new OutputEvent.Rejected(new SourceHeaders(null, null, "x"), "b", null, null));
  }

  @Test
  void unsoundHeadersFailOnlyWhenTheSourceIsAskedFor() {
    OutputEvent lacking = decode(TOPICS.certifications(), null, "topic=in");
    assertThatThrownBy(lacking::source).hasMessage("it lacks the header backbone.partition");
    OutputEvent garbled = decode(TOPICS.sets(), null, "topic=in", "partition=x", "offset=1");
    assertThatThrownBy(garbled::source).hasMessage("its headers give no partition and offset");
  }

  @Test
  void aValueThatIsNotAvroIsABadRecord() {
    assertThatThrownBy(() -> decode(TOPICS.sets(), NOT_AVRO))
        .isInstanceOf(BadRecordException.class);
  }

  private static OutputEvent decode(String topic, byte[] value, String... pairs) {
    Headers headers = new RecordHeaders();
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      headers.add("backbone." + parts[0], parts[1].getBytes(UTF_8));
    }
    return decoder.decode(new InputRecord(new Position(topic, 0, 0), 0, null, value, headers));
  }
}
