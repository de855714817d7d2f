package io.backbone.internal.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IdsTest {
  @Test
  void thePoolNeverGivesAnotherText() {
    SplittableRandom random = new SplittableRandom(1);
    byte[] letters = {0, 'a', 'b'};
    for (int round = 0; round < 100_000; round++) {
      byte[] bytes = new byte[random.nextInt(20)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = letters[random.nextInt(letters.length)];
      }
      int from = random.nextInt(bytes.length + 1);
      int length = random.nextInt(bytes.length - from + 1);
      assertThat(IdPool.of(bytes, from, length)).isEqualTo(new String(bytes, from, length, UTF_8));
    }
    assertThat(IdPool.of("router-k\u00f6ln".getBytes(UTF_8), 0, 12)).isNull();
  }

  @Test
  void idsOfOneHashCodeKeepTheirOwnNumbers() {
    List<String> ids = new ArrayList<>();
    for (int i = 1024; i < 2048; i++) {
      ids.add(Integer.toBinaryString(i).replace("0", "Aa").replace("1", "BB"));
      ids.add("n" + i);
      ids.add("\0".repeat(i % 12) + (char) (i / 12) + "x");
    }
    IdTable table = new IdTable();
    for (String id : ids) {
      assertThat(table.find(id)).isEqualTo(-1);
      table.add(id);
    }
    for (int i = 0; i < ids.size(); i++) {
      assertThat(table.find(ids.get(i))).isEqualTo(i);
    }
  }
}
