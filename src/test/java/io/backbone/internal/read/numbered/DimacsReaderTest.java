package io.backbone.internal.read.numbered;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.read.Read;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain lines are read in bulk, so these files span several buffers. */
class DimacsReaderTest {
  private static final int NODES = 2000;
  private static final int LINKS = 30_000;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void plainLinesGiveWhatLinesWithTabsDo(String lineEnd) {
    List<String> lines = lines();
    assertThat(Read.of(String.join(lineEnd, lines)).graph())
        .isEqualTo(Read.of(String.join("\n", lines).replace(' ', '\t')).graph());
  }

  @ParameterizedTest
  @ValueSource(strings = {"7 2001", "0 7", "7 4294967297", "7 8 9", "7"})
  void aFaultAmongThemNamesItsLine(String bad) {
    for (int line : new int[] {2, 514, 515, 20_000}) {
      List<String> lines = lines();
      lines.set(line - 1, bad);
      assertThat(Read.of(String.join("\r\n", lines)).fault()).contains(":" + line + ":");
    }
  }

  private static List<String> lines() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("p ds " + NODES + " " + LINKS));
    for (int i = 0; i < LINKS; i++) {
      lines.add((1 + random.nextInt(NODES)) + " " + (1 + random.nextInt(NODES)));
      if (random.nextInt(3000) == 0) {
        lines.add("c 1 2");
      }
    }
    return lines;
  }
}
