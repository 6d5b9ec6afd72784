package org.markertrial.impl.designs.graph;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.Fixtures;

/** The graphs and results that several tests use. */
final class Graphs {
    static final List<String> BANDS = List.of("low", "middle", "high");
    static final List<Double> SHARES = List.of(0.4, 0.3, 0.3);

    private Graphs() {}

    /** From the top band outwards, with a guard on the two wider populations. */
    static GraphDesign outwards(Double guard) {
        return GraphDesign.of(
                        GraphDesign.Shortcut.FIXED_SEQUENCE,
                        Hypothesis.of("high", "y", "high"),
                        Hypothesis.of("upper", "y", "middle", "high").withGuard(guard),
                        Hypothesis.of("all", "y").withGuard(guard))
                .withBands(BANDS);
    }

    static GraphSummary.Result result(String hypothesis, int look, double events, double p) {
        return GraphSummary.Result.of(hypothesis, look, events, p);
    }

    static GraphSummary.Result ratio(String hypothesis, Double events, double estimate, double low, double high) {
        return GraphSummary.Result.of(hypothesis, 1, events, null)
                .withEffect(TrialSummary.Scale.HAZARD_RATIO, TrialSummary.Effect.of(estimate, low, high));
    }

    static Analysis published(GraphDesign design, InterimLook look, GraphSummary.Result... results) {
        return Fixtures.ENGINE.analyze(
                design,
                GraphSummary.of(List.of(results)),
                AnalysisOptions.defaults().withLook(look));
    }

    static Analysis published(GraphDesign design, GraphSummary.Result... results) {
        return published(design, InterimLook.AS_PLANNED, results);
    }
}
