package io.backbone.internal.record;

import static io.backbone.internal.graph.NetworkGraph.inIdOrder;

import io.backbone.avro.BoundProof;
import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.DpPieces;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.HeldLink;
import io.backbone.avro.PaperStages;
import io.backbone.avro.PriceWitness;
import io.backbone.avro.SolverSettings;
import io.backbone.avro.Source;
import io.backbone.internal.graph.FormatVersion;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.result.DpReport;
import io.backbone.internal.result.PaperReport;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.result.Witness;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between the model and the generated Avro classes. Avro keeps times to a millisecond. */
public final class AvroMapping {
  private AvroMapping() {}

  public static GraphSnapshot toAvro(Snapshot snapshot) {
    return SnapshotMapping.toAvro(snapshot);
  }

  /**
   * The snapshot of the network named by {@code key}, unless the record names another.
   *
   * @throws InputException if a value makes no sense or is past the limits
   */
  public static Snapshot toSnapshot(GraphSnapshot avro, String key, Limits limits) {
    return SnapshotMapping.toSnapshot(avro, key, limits, FormatVersion.CURRENT);
  }

  public static DominatingSet toSet(SolveResult result, Position source) {
    return new DominatingSet(
        result.networkId(),
        source(result, source),
        toAvro(result.settings()),
        result.nodeCount(),
        result.linkCount(),
        result.dominatingSet(),
        result.added(),
        result.removed(),
        result.churn(),
        result.uncovered(),
        result.belowRedundancy(),
        result.parts(),
        result.assignments(),
        result.leftOut(),
        result.singlePointsOfFailure(),
        result.names(),
        result.backups(),
        result.isolatedMembers(),
        result.formatVersion().number());
  }

  public static Certification toCertification(SolveResult result, Position source) {
    io.backbone.internal.result.Certification claims = result.certification();
    Witness witness = claims.witness();
    PaperReport paper = claims.paper();
    Certification avro = new Certification();
    avro.setNetworkId(result.networkId());
    avro.setSource(source(result, source));
    avro.setSettings(toAvro(result.settings()));
    avro.setNodeCount(result.nodeCount());
    avro.setLinkCount(result.linkCount());
    avro.setSetSize(result.dominatingSet().size());
    avro.setWithheld(result.withheld());
    avro.setCost(claims.cost());
    avro.setLowerBound(claims.lowerBound());
    avro.setRatio(claims.ratio());
    avro.setOptimal(claims.optimal());
    avro.setTwoApproximation(claims.twoApproximation());
    avro.setProvedBy(claims.provedBy());
    avro.setBakerFactor(claims.bakerFactor());
    avro.setWitness(new PriceWitness(witness.bound(), witness.scale(), witness.prices()));
    avro.setHeldLinks(
        result.heldLinks().stream()
            .map(link -> new HeldLink(link.source(), link.target()))
            .toList());
    avro.setPaper(
        new PaperStages(
            paper.forced(),
            paper.forcedBoundary(),
            paper.kernelNodes(),
            paper.planar(),
            paper.conditionHolds()));
    avro.setDp(new DpPieces(claims.dp().pieces(), claims.dp().maxWidth()));
    avro.setProof(ProofMapping.toAvro(claims.proof()));
    avro.setCoverage(ProofMapping.toAvro(claims.coverage()));
    avro.setFormatVersion(result.formatVersion().number());
    avro.setCosts(result.costs());
    avro.setStored(result.provenance().stored());
    avro.setRepeat(result.provenance().repeat());
    return avro;
  }

  /** Joins the two records of one source. Without a set, as when withheld, its lists are empty. */
  public static SolveResult toResult(@Nullable DominatingSet set, Certification certification) {
    Map<String, String> assignments = set == null ? null : set.getAssignments();
    Map<String, List<String>> backups = set == null ? null : set.getBackups();
    Map<String, Double> costs = certification.getCosts();
    Source source = certification.getSource();
    return new SolveResult(
        certification.getNetworkId(),
        source.getTimestamp(),
        certification.getNodeCount(),
        certification.getLinkCount(),
        source.getGraphDigest(),
        toSettings(certification.getSettings()),
        set == null ? List.of() : List.copyOf(set.getDominatingSet()),
        set == null ? List.of() : List.copyOf(set.getAdded()),
        set == null ? List.of() : List.copyOf(set.getRemoved()),
        set == null ? 0 : set.getChurn(),
        set == null ? List.of() : List.copyOf(set.getUncovered()),
        set == null ? List.of() : List.copyOf(set.getBelowRedundancy()),
        set == null ? null : set.getParts(),
        certification.getHeldLinks().stream()
            .map(link -> new Link(link.getSource(), link.getTarget()))
            .toList(),
        assignments == null ? null : inIdOrder(assignments),
        set == null ? List.of() : List.copyOf(set.getLeftOut()),
        set == null ? List.of() : List.copyOf(set.getSinglePointsOfFailure()),
        set == null ? Map.of() : inIdOrder(set.getNames()),
        claims(certification),
        backups == null ? null : inIdOrder(backups),
        set == null ? List.of() : List.copyOf(set.getIsolatedMembers()),
        new Provenance(
            source.getOmitted(),
            source.getInputOptions(),
            certification.getStored(),
            certification.getRepeat()),
        new FormatVersion(certification.getFormatVersion()),
        costs == null ? null : inIdOrder(costs));
  }

  /** The part of the lower bound that the witness or the proof shows. */
  public static double checkedBound(Certification avro) {
    BoundProof proof = avro.getProof();
    return io.backbone.internal.result.Certification.checkedBound(
        avro.getLowerBound(),
        avro.getProvedBy(),
        Math.max(avro.getWitness().getBound(), proof == null ? 0 : proof.getBound()));
  }

  public static Position position(Source source) {
    return new Position(source.getTopic(), source.getPartition(), source.getOffset());
  }

  public static Settings toSettings(SolverSettings avro) {
    return Settings.DEFAULT.with(option -> avro.get(option.key()));
  }

  private static io.backbone.internal.result.Certification claims(Certification avro) {
    PriceWitness witness = avro.getWitness();
    PaperStages paper = avro.getPaper();
    return new io.backbone.internal.result.Certification(
        avro.getCost(),
        avro.getLowerBound(),
        avro.getRatio(),
        avro.getOptimal(),
        avro.getTwoApproximation(),
        List.copyOf(avro.getProvedBy()),
        avro.getBakerFactor(),
        new Witness(witness.getBound(), witness.getScale(), inIdOrder(witness.getPrices())),
        new PaperReport(
            paper.getForced(),
            paper.getForcedBoundary(),
            paper.getKernelNodes(),
            paper.getPlanar(),
            paper.getConditionHolds()),
        new DpReport(avro.getDp().getPieces(), avro.getDp().getMaxWidth()),
        ProofMapping.toProof(avro.getProof()),
        ProofMapping.toCoverage(avro.getCoverage()));
  }

  private static Source source(SolveResult result, Position position) {
    return new Source(
        position.topic(),
        position.partition(),
        position.offset(),
        result.timestamp(),
        result.graphDigest(),
        result.provenance().omitted(),
        result.provenance().inputOptions());
  }

  private static SolverSettings toAvro(Settings settings) {
    SolverSettings avro = new SolverSettings();
    for (Option<?> option : Option.all()) {
      avro.put(option.key(), option.plain(settings.get(option)));
    }
    return avro;
  }
}
