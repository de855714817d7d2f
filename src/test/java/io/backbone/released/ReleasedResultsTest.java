package io.backbone.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.Backbone;
import io.backbone.internal.cli.Invocation;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The results of every release still verify, and networks carry on from them. */
class ReleasedResultsTest {
  private static final String RULES = "io.backbone.released.RuleSample#all";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(RULES)
  void aResultOfEveryRuleVerifies(RuleSample sample) throws IOException {
    Path snapshot = Files.write(folder.resolve("mesh.json"), sample.snapshot(0));
    Invocation verified =
        Invocation.of("verify", snapshot.toString(), sample.folder() + "/result.json");
    assertThat(verified.status()).as(verified.out() + verified.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource(RULES)
  void stateOfEveryRuleKeepsItsSetAndItsBound(RuleSample sample) throws IOException {
    Result stored = sample.result();
    Result same = next(sample, 0);
    assertThat(same.dominatingSet()).isEqualTo(stored.dominatingSet());
    assertThat(same.added()).isEmpty();
    assertThat(same.certification().checkedBound())
        .isGreaterThanOrEqualTo(stored.certification().checkedBound());

    Result changed = next(sample, 3);
    assertThat(changed.linkCount()).isEqualTo(stored.linkCount() - 3);
    assertThat(changed.added().size()).isLessThan(stored.dominatingSet().size() / 2);
  }

  @ParameterizedTest
  @MethodSource(RULES)
  void aSavedResultOfEveryRuleKeepsItsSetAndItsBound(RuleSample sample) throws Exception {
    io.backbone.Result resumed =
        Backbone.resume(sample.bytes("saved-result.bin"), RuleSample.network(), sample.options());
    assertThat(resumed.members()).isEqualTo(sample.result().dominatingSet());
    assertThat(resumed.added()).isEmpty();
    assertThat(resumed.certificate().checkedBound())
        .isGreaterThanOrEqualTo(sample.result().certification().checkedBound());
  }

  private static Result next(RuleSample sample, int linksLost) throws IOException {
    Decision decision =
        ReleaseSamples.decide(sample.snapshot(linksLost), sample.bytes("state.bin"));
    assertThat(decision).isInstanceOf(Decision.Publish.class);
    return ((Decision.Publish) decision).solved().result();
  }
}
