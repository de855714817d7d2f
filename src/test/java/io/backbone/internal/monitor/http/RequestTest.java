package io.backbone.internal.monitor.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-31",
        "2026-01-31T00:00",
        "2026-01-31T00:00:00.000Z",
        "2026-01-31T01:00:00+01:00",
        "2026-01-31T01:00:00 01:00",
        "2026-01-30T19:00:00-05:00",
        "1769817600000"
      })
  void readsATimeHoweverItIsSpelt(String text) {
    assertThat(new Request(Map.of("at", text)).millis("at", 0))
        .isEqualTo(Instant.parse("2026-01-31T00:00:00Z").toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026", "1769817600", "2026-02-30", "yesterday", "+999999999-01-01"})
  void refusesWhatItWouldHaveToGuess(String text) {
    assertThatThrownBy(() -> new Request(Map.of("at", text)).millis("at", 0))
        .hasMessageStartingWith("at must be a time such as");
  }
}
