package io.backbone.internal.replay.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialsTest {
  @Test
  void everyOptionCanBeComparedUnderEitherName() {
    for (Option<?> option : Option.all()) {
      Object value = Objects.requireNonNullElse(option.plain(option.defaultValue()), "off");
      for (String name : List.of(option.name(), option.key())) {
        assertThat(of(Settings.DEFAULT, name + "=" + value))
            .extracting(Trial::settings)
            .containsExactly(Settings.DEFAULT);
      }
    }
  }

  @Test
  void severalOptionsGiveEveryCombination() {
    assertThat(of(Settings.DEFAULT, "connected", "effort=fast, THOROUGH"))
        .extracting(Trial::label)
        .containsExactly(
            "connected=false, effort fast",
            "connected=false, effort thorough",
            "connected, effort fast",
            "connected, effort thorough");
  }

  @Test
  void aLimitCanBeComparedWithNone() {
    Settings base = Settings.DEFAULT.with(Option.MAX_HOPS, 3).with(Option.MAX_MEMBERS, 9);
    assertThat(of(base, "max-members=off,5"))
        .extracting(Trial::settings)
        .containsExactly(
            Settings.DEFAULT.with(Option.MAX_HOPS, 3), base.with(Option.MAX_MEMBERS, 5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slak=0,1                      | did you mean slack?
          colour=red                    | give one of pipeline,
          slack                         | as in slack=A,B
          slack=0,                      | takes numbers, not ""
          slack=NaN                     | takes numbers
          slack=0,2                     | slack must be a fraction
          slack=0.1,0.10                | has a value twice
          slack=0;slack=1               | named twice
          redundancy=1.5                | takes whole numbers
          connected=maybe               | true or false
          effort=fast,slow              | not a known effort
          seed=1,2,3;slack=0,0.1,0.2    | at most 8
          pipeline=paper;max-hops=3     | cannot be combined
          """)
  void nonsenseIsRefusedByName(String texts, String words) {
    assertThatThrownBy(() -> of(Settings.DEFAULT, texts.split(";")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  private static List<Trial> of(Settings base, String... texts) {
    return Trials.of(base, List.of(texts), List.of(), false, leftOut -> {});
  }
}
