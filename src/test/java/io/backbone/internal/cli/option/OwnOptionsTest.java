package io.backbone.internal.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.source.SourceSettings;
import io.backbone.internal.source.Sources;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

class OwnOptionsTest {
  static final class Command {
    @Mixin InputOptions input;
    @Mixin SourceOptions fetching;
  }

  @Test
  void aSourcesOwnOptionsReplaceTheCommandsForItAlone() {
    List<Sources.Given> sources =
        sources(
            "mqtt://127.0.0.1/a b/# --window 13h --every=6h --pin \"Hall lamp\" --ask 'ask=a b'",
            "town=http://127.0.0.1/map.json");
    assertThat(sources)
        .extracting(Sources.Given::text)
        .containsExactly("mqtt://127.0.0.1/a b/#", "town=http://127.0.0.1/map.json");

    SourceSettings own = sources.get(0).settings();
    assertThat(own.every()).isEqualTo(Duration.ofHours(6));
    assertThat(own.question().payload()).isEqualTo("a b");
    assertThat(own.maxBytes()).isEqualTo(999);
    assertThat(own.reading().get().window()).isEqualTo(Duration.ofHours(13));
    assertThat(own.reading().get().amendments().nodes().entries())
        .extracting(entry -> entry.node())
        .containsExactly("x", "Hall lamp");

    SourceSettings common = sources.get(1).settings();
    assertThat(common.every()).isEqualTo(Duration.ofSeconds(5));
    assertThat(common.question()).isNull();
    assertThat(common.reading().get().window()).isNull();
    assertThat(common.reading().get().amendments().nodes().entries())
        .extracting(entry -> entry.node())
        .containsExactly("x", "p");
  }

  @ParameterizedTest
  @CsvSource({
    "--connected, --connected is no option of input or fetching",
    "--every soon, --every",
    "--fetch password=top secret, needs quotes",
    "--source-state here, is for the whole command"
  })
  void aMistakeNamesItsSourceAndNoSecret(String options, String words) {
    assertThatThrownBy(() -> sources("http://me:secret@127.0.0.1/map.json " + options))
        .hasMessageContainingAll("after the source http://127.0.0.1/map.json", words)
        .hasMessageNotContaining("secret");
  }

  private static List<Sources.Given> sources(String... texts) {
    Command command =
        CommandLine.populateCommand(
            new Command(), "--every=5s", "--max-source-bytes=999", "--pin=p", "--exclude=x");
    return command.fetching.sources(List.of(texts), command.input, Overrides.NONE, Limits.STREAM);
  }
}
