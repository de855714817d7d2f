package io.backbone.internal.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.record.InputRecord;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** Records that are decided in another order than they arrived in. */
class ArrivalsTest {
  private static final Arrivals UNDATED_IN_FORCE = Arrivals.NONE.accept(at(0, 100), false, false);
  private static final Arrivals DATED_IN_FORCE = Arrivals.NONE.accept(at(0, 100), true, true);

  @Test
  void anOvertakenRecordIsStaleUnlessItsDateIsTheLaterOne() {
    assertThatThrownBy(() -> UNDATED_IN_FORCE.accept(at(1, 99), true, true))
        .hasMessageContaining("in force already");
    assertThatThrownBy(() -> DATED_IN_FORCE.accept(at(1, 99), false, false))
        .hasMessageContaining("in force already");
    assertThatThrownBy(() -> DATED_IN_FORCE.accept(at(1, 99), true, false))
        .hasMessageContaining("in force already");
    assertThat(DATED_IN_FORCE.accept(at(1, 99), true, true).newest())
        .isEqualTo(DATED_IN_FORCE.newest());
  }

  @Test
  void neitherAProducersClockNorOneThatStepsBackWithinAPartitionRejectsAnything() {
    InputRecord stampedByProducer =
        new InputRecord(new Position("t", 1, 0), 5, null, null, new RecordHeaders());
    assertThat(UNDATED_IN_FORCE.accept(stampedByProducer, false, false).newest()).isNull();
    assertThat(UNDATED_IN_FORCE.accept(at(0, 5), false, false).newest().arrival()).isEqualTo(5);
  }

  @Test
  void turnsAreTimestampsAsFarAsThoseGiveTheOrder() {
    List<Long> turns = new ArrayList<>();
    Arrivals arrivals = Arrivals.NONE;
    for (InputRecord input :
        List.of(at(0, 100), at(0, 100), at(1, 100), at(1, 100), at(2, 50), at(0, 200))) {
      arrivals = arrivals.next(input);
      turns.add(arrivals.turn());
    }
    assertThat(turns).containsExactly(100L, 100L, 101L, 101L, 102L, 200L);
  }

  @Test
  void aRecordThatALaterOneOfItsOwnPartitionHasPassedIsStaleAndHasATurnOfItsOwn() {
    Arrivals passed = Arrivals.NONE.next(at(0, 7, 100)).accept(at(0, 7, 100), false, false);

    assertThatThrownBy(() -> passed.accept(at(0, 6, 100), false, false))
        .hasMessageContaining("in force already");
    assertThat(passed.next(at(0, 6, 100)).turn()).isEqualTo(101);
    assertThat(passed.accept(at(0, 0, 200), false, false).newest().offset())
        .as("a topic made anew")
        .isZero();
  }

  @Test
  void onlyARecordFromElsewhereThatArrivedNoSoonerOvertakes() {
    Arrivals last = Arrivals.NONE.next(at(0, 7, 100)).accept(at(0, 7, 100), true, true);

    assertThat(last.overtook(at(1, 99))).isTrue();
    assertThat(last.overtook(at(1, 100))).isTrue();
    assertThat(last.overtook(at(1, 101))).isFalse();
    assertThat(last.overtook(at(0, 8, 99))).isFalse();
    assertThat(Arrivals.NONE.overtook(at(1, 0))).isFalse();
  }

  private static InputRecord at(int partition, long arrival) {
    return at(partition, 0, arrival);
  }

  private static InputRecord at(int partition, long offset, long arrival) {
    return new InputRecord(
        new Position("t", partition, offset), arrival, null, null, new RecordHeaders(), true);
  }
}
