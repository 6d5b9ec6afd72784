package org.markertrial.impl.enrichment;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.preset.Stages;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.NotAnalysable;

/** Selects at the interim look of a simulated trial, and makes the closed test at its end. */
final class EnrichmentProcedure implements DecisionProcedure {
    private final List<Double> looks;
    private final ClosedTest test;
    private final SelectionRule rule;
    private final Margin scale;
    private final Map<Selection, double[]> truths = new EnumMap<>(Selection.class);

    EnrichmentProcedure(AdaptiveEnrichmentDesign design, Stages stages) {
        looks = List.of(design.interim(), 1.0);
        scale = Margin.of(null, stages.first().population().scenario());
        test = new ClosedTest(design);
        rule = new SelectionRule(design, scale);
        for (Selection selection : Selection.values()) {
            truths.put(
                    selection,
                    StageScores.HYPOTHESES.stream()
                            .mapToDouble(claim -> selection.keeps(claim) ? truth(stages.analysed(selection), claim) : 0)
                            .toArray());
        }
    }

    /** What the estimate would tend to with no selection: the groups' effects in each stage, weighted as it weights them. */
    private double truth(List<AsymptoticModel> stages, Claim claim) {
        boolean survival = Measures.ratio(scale.measure());
        double sum = 0;
        double total = 0;
        for (AsymptoticModel stage : stages) {
            for (Band group : claim == Claim.POSITIVE ? List.of(Band.POSITIVE) : Band.KNOWN) {
                double weight = survival ? stage.score(List.of(group)).nullVariance() : stage.patients(group.cells());
                sum += weight > 0 ? weight * stage.benefit(group.cells()) : 0;
                total += weight;
            }
        }
        return (survival ? -sum : sum) / total;
    }

    @Override
    public List<Double> looks() {
        return looks;
    }

    @Override
    public boolean reallocates() {
        return true;
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(
                new InPopulation(Claim.POSITIVE, test, look == 0),
                new InPopulation(Claim.OVERALL, test, look == 0),
                Hypothesis.ANY);
    }

    @Override
    public void decide(int look, AnalysisData data, TrialRecord record, Draws draws) {
        if (look == 0) {
            record.select(rule.select(data));
            return;
        }
        Selection selection = record.selection().orElseThrow();
        Consumer<NotAnalysable> failures = failure -> record.fail(failure.obstacle());
        ToIntFunction<UnaryOperator<Contrast>> claims = version -> test.claims(
                test.scores(data.stage(0), Selection.BOTH, scale.sign(), version, failures),
                test.scores(data.stage(1), selection, scale.sign(), version, failures),
                selection);
        record.claim(
                claims.applyAsInt(Contrast::bound) == Claims.NONE
                        ? Claims.NONE
                        : claims.applyAsInt(UnaryOperator.identity()));
    }

    /** An estimate that is missing or infinite has no error to average. */
    @Override
    public void measure(AnalysisData data, TrialRecord record, ObjDoubleConsumer<Simulation.Measure> measures) {
        Selection selection = record.selection().orElseThrow();
        for (int i = 0; i < StageScores.HYPOTHESES.size(); i++) {
            Claim claim = StageScores.HYPOTHESES.get(i);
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
                        claim == Claim.POSITIVE ? Simulation.Measure.BIAS_POSITIVE : Simulation.Measure.BIAS_OVERALL,
                        error);
            }
        }
    }

    /** No benefit in a population, as it is reported: by stage 1's test at the look, and by the closed {@code test} at the end. */
    private record InPopulation(Claim claim, ClosedTest test, boolean interim) implements Hypothesis {
        @Override
        public Cells population() {
            return StageScores.cells(claim);
        }

        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(sign * test.contrast(data, claim, sign).z());
        }

        @Override
        public OptionalDouble statistic(AnalysisData data, int sign, TrialRecord record) {
            if (interim) {
                return statistic(data, sign);
            }
            Selection selection = record.selection().orElseThrow();
            return !selection.keeps(claim)
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(test.statistic(
                            claim,
                            test.scores(data.stage(0), Selection.BOTH, sign, failure -> {}),
                            test.scores(data.stage(1), selection, sign, failure -> {}),
                            selection));
        }

        @Override
        public OptionalDouble estimate(AnalysisData data) {
            return OptionalDouble.of(StageScores.contrast(data, claim).value());
        }
    }
}
