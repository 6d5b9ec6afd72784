package org.markertrial.impl.designs.strategy;

import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.analyze.SummaryData;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;

/** Han's interaction test, √(1−φ) Z₊ − √φ Z₋, which assumes that events split between the groups as patients do. */
final class HanInteractionTest extends InteractionTest {
    /** The gap between the positives' shares of events and of patients that earns a warning. */
    private static final double FAR = 0.05;

    HanInteractionTest(StrategyPlan plan) {
        super(plan);
    }

    private static double combine(double prevalence, double positive, double negative) {
        return Math.sqrt(1 - prevalence) * positive - Math.sqrt(prevalence) * negative;
    }

    @Override
    public Contrast contrast(AnalysisData observed) {
        Require.that(
                !(observed instanceof SummaryData), "test", "The weighted log-rank test needs the patients' data.");
        return new Weighted(observed, plan.prevalence(observed::patients));
    }

    private record Weighted(AnalysisData observed, double prevalence) implements BorrowingContrast {
        /** The statistic has no estimate of its own, so the Cox model's stands beside it. */
        @Override
        public Contrast estimator() {
            return observed.interaction(TestMethod.WALD);
        }

        private double logRank(Band group) {
            return observed.effect(group).z();
        }

        @Override
        public double z() {
            return combine(prevalence, logRank(Band.POSITIVE), logRank(Band.NEGATIVE));
        }

        @Override
        public void explain(String name, Narrative narrative) {
            String figures = ": prevalence, log-rank z in positives, in negatives";
            narrative.show(name + figures, prevalence, logRank(Band.POSITIVE), logRank(Band.NEGATIVE));
        }
    }

    @Override
    double drift(AsymptoticModel model) {
        return combine(plan.prevalence(model::patients), model.drift(Band.POSITIVE), model.drift(Band.NEGATIVE));
    }

    @Override
    Score contrastScore(AsymptoticModel model) {
        double prevalence = plan.prevalence(model::patients);
        double positive = model.own(Band.POSITIVE).sd();
        double negative = model.own(Band.NEGATIVE).sd();
        return new Score(drift(model), 1, (1 - prevalence) * positive * positive + prevalence * negative * negative);
    }

    @Override
    void advise(AsymptoticModel model, Narrative narrative) {
        super.advise(model, narrative);
        checkSplit(model::count, plan.prevalence(model::patients), narrative);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        checkSplit(observed::information, plan.prevalence(observed::patients), report.narrative());
    }

    private static void checkSplit(ToDoubleFunction<Cells> events, double prevalence, Narrative narrative) {
        double share = events.applyAsDouble(Cells.POSITIVE) / events.applyAsDouble(Cells.KNOWN);
        if (Math.abs(share - prevalence) > FAR) {
            narrative.warn(new DataWarning.EventSplit(share, prevalence));
        }
    }
}
