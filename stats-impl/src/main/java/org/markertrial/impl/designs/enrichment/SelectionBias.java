package org.markertrial.impl.designs.enrichment;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.Stages;

/** Measures how far a simulated trial's naive estimates lie from the truth, in the populations that it kept. */
final class SelectionBias implements TrialPlan.Measurer {
    private final Map<Selection, double[]> truths = new EnumMap<>(Selection.class);

    SelectionBias(Stages stages) {
        for (Selection selection : Selection.values()) {
            truths.put(
                    selection,
                    StageScores.HYPOTHESES.stream()
                            .mapToDouble(claim -> selection.keeps(claim) ? truth(stages.analysed(selection), claim) : 0)
                            .toArray());
        }
    }

    /** What the estimate would tend to with no selection: the groups' effects in each stage, weighted as it weights them. */
    private static double truth(List<AsymptoticModel> stages, String claim) {
        boolean survival = stages.get(0).population().scenario().endpoint() == Endpoint.SURVIVAL;
        double sum = 0;
        double total = 0;
        for (AsymptoticModel stage : stages) {
            for (Band group : claim.equals(Claims.POSITIVE) ? List.of(Band.POSITIVE) : Band.KNOWN) {
                double weight = survival ? stage.score(List.of(group)).nullVariance() : stage.patients(group.cells());
                sum += weight > 0 ? weight * stage.benefit(group.cells()) : 0;
                total += weight;
            }
        }
        return (survival ? -sum : sum) / total;
    }

    /** An estimate that is missing or infinite has no error to average. */
    @Override
    public void measure(AnalysisData data, Progress progress, ObjDoubleConsumer<Simulation.Measure> measures) {
        Selection selection = Staging.selection(progress);
        for (int i = 0; i < StageScores.HYPOTHESES.size(); i++) {
            String claim = StageScores.HYPOTHESES.get(i);
            double error;
            try {
                error = selection.keeps(claim)
                        ? StageScores.contrast(data, claim).value() - Objects.requireNonNull(truths.get(selection))[i]
                        : Double.NaN;
            } catch (NotAnalysable noEstimate) {
                continue;
            }
            if (Double.isFinite(error)) {
                measures.accept(
                        claim.equals(Claims.POSITIVE)
                                ? Simulation.Measure.BIAS_POSITIVE
                                : Simulation.Measure.BIAS_OVERALL,
                        error);
            }
        }
    }
}
