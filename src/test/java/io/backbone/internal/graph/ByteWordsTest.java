package io.backbone.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ByteWordsTest {
  @Test
  void marksExactlyTheBytesThatALoopWould() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 20_000; round++) {
      char wanted = (char) random.nextInt(128);
      byte[] bytes = new byte[1 + random.nextInt(12)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) (wanted + random.nextInt(-2, 3) + 128 * random.nextInt(2));
      }
      int from = random.nextInt(bytes.length);
      int count = 1 + random.nextInt(bytes.length - from);
      long equal = 0;
      long below = 0;
      for (int i = 0; i < 8; i++) {
        int value = i < count ? bytes[from + i] & 0xFF : 0;
        equal |= value == wanted ? 0x80L << (8 * i) : 0;
        below |= value < wanted ? 0x80L << (8 * i) : 0;
      }
      long word = ByteWords.at(bytes, from, count);
      assertThat(ByteWords.equalTo(word, wanted)).isEqualTo(equal);
      assertThat(ByteWords.below(word, wanted)).isEqualTo(below);
    }
  }
}
