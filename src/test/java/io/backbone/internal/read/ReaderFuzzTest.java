package io.backbone.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.read.Samples.Example;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.InputFormat;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.json.JsonSnapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damaged input is read or refused, never anything else. {@code -Dfuzz.rounds=N} runs longer. */
public class ReaderFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 60);
  private static final Limits LIMITS = new Limits(1 << 20, 1000, 1000, 16, 64);
  private static final String[] SPLINTERS =
      ("\n~\r~ ~\t~,~;~\"~'~{~}~[~]~<~>~&~\\~#~%~-~0~1~-1~1e999~NaN~null~true~99999999999999999999"
              + "~2147483648~\0~\u00ff~\u001b~\\ud800~&#0;~<![CDATA[~[]~{}~\"\"~.~:~/~=")
          .split("~");

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>(Samples.ALL);
    for (String folder : List.of("misread", "defaults")) {
      try (Stream<Path> files = Files.list(Path.of("src/test/resources", folder))) {
        for (Path file : files.sorted().toList()) {
          examples.add(new Example(file.getFileName().toString(), Files.readString(file), ""));
        }
      }
    }
    return examples;
  }

  @ParameterizedTest
  @MethodSource("examples")
  void aFileEndsInSnapshotsOrInFaultsThatNameIt(Example example) {
    Random random = new Random(example.format().hashCode());
    InputFormat[] formats = InputFormat.values();
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = damage(example.text(), random);
      InputFormat forced = round % 4 == 0 ? formats[random.nextInt(formats.length)] : null;
      Duration window = random.nextBoolean() ? Duration.ofHours(1) : null;
      Read read =
          Read.of(
              bytes,
              "f",
              new ReadOptions(
                  null,
                  new ReadOptions.Layout(forced, null, List.of(), false),
                  new ReadOptions.Timing(window, null, false, null, null),
                  Amendments.NONE,
                  LIMITS,
                  FormatVersion.CURRENT,
                  List.of()));
      String input = new String(bytes, UTF_8);
      assertThat(read.snapshots.size() + read.faults.size()).as(input).isPositive();
      assertThat(read.faults).as(input).allMatch(fault -> fault.matches("f:[^\\p{Cc}]+"));
      assertThat(read.notes).as(input).allMatch(note -> note.matches("f:[^\\p{Cc}]+"));
    }
  }

  @Test
  void aRecordEndsInASnapshotOrInAFaultThatNamesItsLine() {
    Random random = new Random(1);
    List<Example> json = Samples.ALL.subList(0, 5);
    int refused = 0;
    for (int round = 0; round < 10 * ROUNDS; round++) {
      byte[] value = damage(json.get(round % json.size()).text(), random);
      try {
        assertThat(JsonSnapshots.decode(value, "key", LIMITS).networkId()).isNotEmpty();
      } catch (InputException e) {
        assertThat(e).hasMessageMatching("line \\d+, column \\d+: [^\\p{Cc}]+");
        refused++;
      }
    }
    assertThat(refused).isBetween(ROUNDS, 10 * ROUNDS - ROUNDS / 10);
  }

  public static byte[] damage(String text, Random random) {
    StringBuilder bytes = new StringBuilder(new String(text.getBytes(UTF_8), ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !bytes.isEmpty(); edits--) {
      int from = random.nextInt(bytes.length());
      int to = Math.min(bytes.length(), from + random.nextInt(8));
      switch (random.nextInt(8)) {
        case 0 -> bytes.setLength(from);
        case 1 -> bytes.setCharAt(from, (char) random.nextInt(256));
        case 2 -> bytes.delete(from, to);
        case 3 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(from, to));
        case 4 -> bytes.insert(from, SPLINTERS[random.nextInt(SPLINTERS.length)]);
        default -> bytes.replace(from, to, SPLINTERS[random.nextInt(SPLINTERS.length)]);
      }
    }
    return bytes.toString().getBytes(ISO_8859_1);
  }
}
