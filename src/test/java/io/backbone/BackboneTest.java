package io.backbone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackboneTest {
  private static final Network PATH = Network.builder().link("a", "b").link("b", "c").build();

  @Test
  void explainsEachMemberOfItsOwnResultOnly() {
    Network link = Network.builder().link("a", "b").cost("b", 2).build();
    Result result = Backbone.solve(link);
    assertThat(result.certificate().checkedOptimal()).isTrue();
    Explanation why = Backbone.explain(link, result).get("a");
    assertThat(why.strands()).containsExactly("b");
    assertThat(why.replacements()).containsExactly("b");
    Network other = Network.builder().link("a", "c").build();
    assertThatThrownBy(() -> Backbone.explain(other, result))
        .hasMessageContaining("not one of this network");
  }

  @Test
  void aLinkOfQuality0IsNoLink() {
    Network network = Network.builder().link("a", "b", 0.1).link("a", "c", 0).build();
    Result result = Backbone.solve(network);
    assertThat(network.linkCount()).isEqualTo(1);
    assertThat(result.isolatedMembers()).containsExactly("c");
    assertThat(result.omitted()).isEqualTo(Map.of("dead links", 1L));
    assertThat(Backbone.verify(network, Options.defaults(), List.of("a"))).isNotEmpty();
  }

  @Test
  void dutyPassesToTheFullerBattery() {
    Options sparing = Options.defaults().withSpareBatteries(true);
    Network.Builder fresh = Network.builder().link("a", "b").battery("a", 1).battery("b", 0.8);
    Network.Builder worn = Network.builder().link("a", "b").battery("a", 0.5).battery("b", 0.8);
    Result first = Backbone.solve(fresh.build(), sparing);
    assertThat(first.members()).containsExactly("a");
    assertThat(first.costs()).isEqualTo(Map.of("a", 10.0, "b", 36.0));
    assertThat(Backbone.solveNext(first, worn.build(), sparing).members()).containsExactly("b");
    assertThatThrownBy(() -> Network.builder().battery("a", 87)).hasMessageContaining("\"a\"");
  }

  @Test
  void aNodesOwnCapacityWinsAndHoldsWithoutTheOption() {
    Network.Builder star = Network.builder().capacity("hub", 2);
    List.of("a", "b", "c", "d").forEach(leaf -> star.link("hub", leaf));
    Network network = star.build();
    for (Options options : List.of(Options.defaults(), Options.defaults().withCapacity(9))) {
      Result result = Backbone.solve(network, options);
      assertThat(result.members()).hasSize(3).contains("hub");
      assertThat(result.assignments().values()).filteredOn("hub"::equals).hasSize(1 + 2);
    }
  }

  @Test
  void backupsAreTheFurtherMembersInReach() {
    Network network =
        Network.builder()
            .role("sensor", Role.EXCLUDED)
            .link("sensor", "near", 0.9)
            .link("sensor", "far", 0.4)
            .build();
    Result result = Backbone.solve(network, Options.defaults().withRedundancy(2).withCapacity(1));
    assertThat(result.assignments()).containsEntry("sensor", "near");
    assertThat(result.backups()).containsEntry("sensor", List.of("far"));
  }

  @Test
  void onlyANetworkWithNoNodesGetsNoResult() {
    Result first = Backbone.solve(Network.builder().link("a", "b").build());
    Network apart = Network.builder().node("a").node("b").build();
    assertThat(Backbone.solveNext(first, apart, Options.defaults()).members()).hasSize(2);
    assertThatThrownBy(() -> Backbone.solve(Network.builder().build()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("no nodes");
  }

  @Test
  void theDocumentedExamplePrintsWhatThePageSaysWithNoLibrary(@TempDir Path folder)
      throws Exception {
    String page = Files.readString(Path.of("docs/java-api.md"));
    Path source = Files.writeString(folder.resolve("Plant.java"), block(page, "java"));
    Path classes =
        Path.of(Backbone.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Process process =
        new ProcessBuilder(java.toString(), "-cp", classes.toString(), source.toString())
            .redirectError(folder.resolve("stderr").toFile())
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("stderr"))).isZero();
    assertThat(printed).isEqualToNormalizingNewlines(block(page, "text"));
  }

  @Test
  void noSignatureShowsAnInternalOrKafkaType() {
    for (Class<?> type :
        List.of(
            Backbone.class,
            Network.class,
            Network.Builder.class,
            Options.class,
            Result.class,
            Certificate.class)) {
      assertThat(Arrays.stream(type.getMethods()).map(Method::toGenericString))
          .noneMatch(signature -> signature.contains(".internal.") || signature.contains("kafka"));
      assertThat(Arrays.stream(type.getConstructors()).map(Constructor::toString)).isEmpty();
      assertThat(Arrays.stream(type.getFields()).map(Field::toString)).isEmpty();
    }
  }

  @Test
  void everyOptionReachesTheEngineAndLeavesTheOriginalAlone() {
    Options options =
        Options.defaults()
            .withPipeline(Pipeline.PAPER)
            .withEpsilon(0.5)
            .withEffort(Effort.FAST)
            .withSeed(7)
            .withThreads(2)
            .withConnected(true)
            .withRedundancy(3)
            .withSlack(0.2)
            .withMinQuality(0.6)
            .withQualityMargin(0.1)
            .withAssignments(true);
    Result result = Backbone.solve(PATH, options);
    assertThat(result.inner.settings().toString())
        .contains(
            "PAPER",
            "epsilon=0.5",
            "FAST",
            "seed=7",
            "slack=0.2",
            "minQuality=0.6",
            "qualityMargin=0.1");
    assertThat(result.belowRedundancy()).containsExactly("a", "c");
    assertThat(result.parts()).hasValue(1);
    assertThat(result.assignments()).isEqualTo(Map.of("a", "a", "b", "b", "c", "c"));

    Result plain = Backbone.solve(PATH);
    assertThat(plain.members()).containsExactly("b");
    assertThat(plain.parts()).isEmpty();
    assertThat(plain.certificate().ratio()).hasValue(1);
    assertThat(plain.certificate().witnessBound()).isEqualTo(1);
  }

  @Test
  void verifyFindsTheWrongNetworkAndTheWrongSet() {
    Network other = Network.builder().link("a", "b").node("c").build();
    assertThat(Backbone.verify(other, Backbone.solve(PATH)))
        .contains("nodes are not covered: \"c\"");
    assertThat(Backbone.verify(PATH, Options.defaults(), List.of("a", "c"))).isEmpty();
    assertThat(Backbone.verify(PATH, Options.defaults().withConnected(true), List.of("a", "c")))
        .hasSize(1);
  }

  @Test
  void aTimeLimitEndsASearchThatNoProofWould() {
    Random random = new Random(1);
    Network.Builder builder = Network.builder();
    for (int i = 0; i < 5000; i++) {
      builder.link("n" + random.nextInt(1000), "n" + random.nextInt(1000));
    }
    Network network = builder.build();
    for (boolean connected : new boolean[] {false, true}) {
      Options options =
          Options.defaults().withConnected(connected).withTimeLimit(Duration.ofMillis(50));
      assertThat(Backbone.verify(network, Backbone.solve(network, options))).isEmpty();
    }
  }

  @Test
  void misuseIsNamed() {
    Network.Builder builder = Network.builder();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.cost("pump", -1))
        .withMessageContaining("pump");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.defaults().withRedundancy(0))
        .withMessageContaining("redundancy");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.defaults().withThreads(0))
        .withMessageContaining("threads");
    builder.build();
    assertThatIllegalStateException().isThrownBy(() -> builder.node("late"));
    assertThatThrownBy(() -> Backbone.solve(PATH).members().clear())
        .isInstanceOf(UnsupportedOperationException.class);
  }

  private static String block(String page, String language) {
    int start = page.indexOf('\n', page.indexOf("```" + language)) + 1;
    return page.substring(start, page.indexOf("```", start));
  }
}
