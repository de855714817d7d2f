package io.backbone.internal.read.neighbour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.graph.Attribute;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.read.Read;
import io.backbone.internal.read.ReportWindow;
import io.backbone.internal.read.draft.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packets were encoded by the makers' own package. */
public class MeshtasticPacketsTest {
  public static final String KEY = "AQIDBAUGBwgJCgsMDQ4PEBESExQVFhcYGRobHB0eHyA=";

  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final Read read = new Read();
  private ReadOptions options;
  private ReportWindow window = window("");

  public static byte[] packet(String name) {
    try {
      return Files.readAllLines(Path.of("src/test/resources/meshtastic/packets.txt")).stream()
          .filter(line -> line.startsWith(name + " "))
          .map(line -> Base64.getDecoder().decode(line.substring(name.length() + 1)))
          .findFirst()
          .orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1-hears-2-plain 3-hears-2-default-key 2-hears-1-and-deadbeef, 1-2 2-3 2-deadbeef",
    "--min-snr -10, 3-hears-2-default-key 2-hears-1-and-deadbeef, 1-2 2-3",
    "'', 2-hears-1-and-deadbeef 2-hears-1, 1-2",
    "'', 2-hears-1 2-asks-for-a-list 2-says-hi, 1-2",
    "'', 2-hears-1 9-hears-1-via-mqtt 8-answers-1-via-mqtt, 1-2",
    "'', 1-asks-5-by-2-and-3, 1-2 2-3",
    "--min-snr -7, 1-asks-5-by-2-and-3, 1-2",
    "--min-snr -8, 1-asks-5-by-2-and-3, 1-2 2-3",
    "'', 5-answers-1-by-3-and-2-back-by-4, 1-2 2-3 3-5 4-5",
    "--both-ways, 5-has-answered-1-directly 1-hears-2-plain, 1-5",
    "'', 8-answers-1-by-2-unknown-6-mqtt-7, 1-2 7-8",
    "'', 1-asks-5-by-2-and-3 2-hears-1 3-hears-2-default-key 2-hears-1, 1-2 2-3"
  })
  void linksComeFromListsAndFromHopsByRadio(String flags, String packets, String links) {
    window = window(flags);
    hear(0, packets.split(" "));
    assertThat(links(snapshot(0))).isEqualTo(links);
    assertThat(read.faults).isEmpty();
  }

  @Test
  void nodesHaveTheirNamesRolesPlacesAndBatteries() {
    hear(0, "2-is-named", "3-is-mute", "2-is-placed", "2-has-87-percent", "1-asks-5-by-2-and-3");
    NetworkGraph network = snapshot(0);
    assertThat(Read.describe(network))
        .contains("!00000002(Höhe 🗼, at 151.25 -33.5)", "!00000003(Pocket, excluded)");
    assertThat(network.get(Attribute.BATTERY, 1)).isEqualTo(0.87);
    assertThat(network.get(Attribute.MARKED_GATEWAY, 0)).isTrue();

    hear(1, "2-is-on-mains");
    assertThat(snapshot(0).get(Attribute.BATTERY, 1)).isNull();
  }

  @Test
  void aHopLastsForOneWindow() {
    hear(0, "5-answers-1-by-3-and-2-back-by-4");
    hear(10, "1-asks-5-by-2-and-3");
    assertThat(links(snapshot(5))).isEqualTo("1-2 2-3");
  }

  @Test
  void neitherAWrongKeyNorAPacketThatIsCutShortGivesALink() {
    Random random = new Random(1);
    byte[] whole = packet("5-answers-1-by-3-and-2-back-by-4");
    for (int i = 0; i < 2000; i++) {
      byte[] key = new byte[16];
      random.nextBytes(key);
      List<ChannelKey> wrong = List.of(ChannelKey.parse(Base64.getEncoder().encodeToString(key)));
      ReportWindow other = new ReportWindow("mesh", Read.PLAIN, wrong, read);
      other.add(whole, START);
      assertThat(other.usable()).isZero();
    }
    assertThat(read.faults.get(0)).contains("\"Valley\"", "--channel-key");
    for (int length = 1; length < whole[1]; length++) {
      window.add(Arrays.copyOf(whole, length), START);
    }
    assertThat(window.usable()).isZero();
    assertThatThrownBy(() -> ChannelKey.parse("my secret!")).hasMessageNotContaining("secret");
  }

  private ReportWindow window(String flags) {
    options = Read.flags(flags);
    return new ReportWindow("mesh", options, List.of(ChannelKey.parse(KEY)), read);
  }

  private void hear(int minute, String... names) {
    for (String name : names) {
      window.add(packet(name), START.plusSeconds(60L * minute));
    }
  }

  private NetworkGraph snapshot(int fromMinute) {
    assertThat(window.publish(START.plusSeconds(60L * fromMinute), START, options)).isTrue();
    return read.snapshots.get(read.snapshots.size() - 1).network();
  }

  private static String links(NetworkGraph network) {
    return Read.describe(network).split("\\| ")[1].replaceAll("!0*", "");
  }
}
