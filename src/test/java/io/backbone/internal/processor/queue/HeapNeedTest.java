package io.backbone.internal.processor.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeapNeedTest {
  @Test
  void aSmallHeapIsNamedUnlessTheLimitsFitIt() {
    Limits tenth = new Limits(32 << 20, 25_000, 200_000, 32, 256);

    assertThat(new HeapNeed(Limits.STREAM, 512 << 20).shortfall().orElseThrow())
        .contains("512 MiB", "-Xmx", "--max-nodes");
    assertThat(new HeapNeed(tenth, 512 << 20).shortfall()).isEmpty();
    assertThat(new HeapNeed(tenth, 128 << 20).shortfall()).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"docker-compose.yml", "deploy/kubernetes/statefulset.yaml"})
  void aDeploymentHasTheHeapForTheDefaultLimitsAndRoomBesideIt(String file) throws IOException {
    String text = Files.readString(Path.of(file));
    long heap = gibibytes("-Xmx(\\d+)g", text);

    assertThat(new HeapNeed(Limits.STREAM, heap).shortfall()).isEmpty();
    assertThat(gibibytes("(?:mem_limit|memory): (\\d+)[gG]", text)).isGreaterThan(heap);
  }

  private static long gibibytes(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(pattern).isTrue();
    return Long.parseLong(matcher.group(1)) << 30;
  }
}
