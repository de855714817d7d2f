package io.backbone.internal.cli;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.DpPieces;
import io.backbone.avro.PaperStages;
import io.backbone.avro.PriceWitness;
import io.backbone.avro.SolverSettings;
import io.backbone.avro.Source;
import java.util.List;
import java.util.Map;

/** Made-up output records. The only member of a set is named after its source's offset. */
public final class OutputRecords {
  private OutputRecords() {}

  public static DominatingSet set(String network, long offset) {
    return DominatingSet.newBuilder()
        .setNetworkId(network)
        .setSource(source(offset))
        .setSettingsBuilder(SolverSettings.newBuilder())
        .setNodeCount(1)
        .setLinkCount(0)
        .setDominatingSet(List.of("n" + offset))
        .build();
  }

  public static Certification certification(String network, long offset, boolean withheld) {
    return Certification.newBuilder()
        .setNetworkId(network)
        .setSource(source(offset))
        .setSettingsBuilder(SolverSettings.newBuilder())
        .setNodeCount(1)
        .setLinkCount(0)
        .setSetSize(1)
        .setProvedBy(List.of())
        .setHeldLinks(List.of())
        .setWithheld(withheld)
        .setCost(1)
        .setLowerBound(0)
        .setOptimal(false)
        .setTwoApproximation(false)
        .setWitness(new PriceWitness(0.0, 1L, Map.of()))
        .setPaper(new PaperStages(0, 0, 0, true, true))
        .setDp(new DpPieces(0, 0))
        .build();
  }

  private static Source source(long offset) {
    return new Source("input", 0, offset, null, "digest", Map.of(), List.of());
  }
}
