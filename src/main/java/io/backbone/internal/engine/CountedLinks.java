package io.backbone.internal.engine;

import io.backbone.internal.graph.Link;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.Provenance;
import io.backbone.internal.problem.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * A network after the quality threshold.
 *
 * @param held links below the threshold that still count, since they did last time and have not
 *     fallen through the margin
 */
record CountedLinks(NetworkGraph network, List<Link> held) {
  static CountedLinks of(NetworkGraph given, Settings settings, LastResult history) {
    NetworkGraph asSent = settings.rooted() ? given.withMarkedGateways() : given;
    if (settings.minQuality() == 0) {
      return new CountedLinks(asSent, List.of());
    }
    // In decimals, so that 0.8 less 0.1 holds a link of 0.7.
    double floor =
        BigDecimal.valueOf(settings.minQuality())
            .subtract(BigDecimal.valueOf(settings.qualityMargin()))
            .doubleValue();
    List<Link> held = new ArrayList<>();
    NetworkGraph counted =
        asSent.withLinks(
            (source, target, quality) -> {
              if (Double.isNaN(quality) || quality >= settings.minQuality()) {
                return true;
              }
              return quality >= floor
                  && history.linkCounted(source, target)
                  && held.add(new Link(asSent.id(source), asSent.id(target)));
            });
    int weak = asSent.linkCount() - counted.linkCount();
    return new CountedLinks(
        counted.with(asSent.provenance().omitting(Provenance.WEAK_LINKS, weak)), held);
  }
}
