package org.markertrial.impl.designs.strategy;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.analyze.SummaryData;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;

/** Han's interaction test, √(1−φ) Z₊ − √φ Z₋, which assumes that events split between the groups as patients do. */
final class HanInteractionTest extends InteractionTest {
    /** The gap between the positives' shares of events and of patients that earns a warning. */
    private static final double FAR = 0.05;

    HanInteractionTest(StrategySpecification strategy, CriticalValue level) {
        super(strategy, level);
    }

    @Override
    public String name() {
        return "weighted log-rank";
    }

    private static double combine(double prevalence, double positive, double negative) {
        return Math.sqrt(1 - prevalence) * positive - Math.sqrt(prevalence) * negative;
    }

    @Override
    Contrast contrast(AnalysisData observed) {
        Require.that(
                !(observed instanceof SummaryData), "test", "The weighted log-rank test needs the patients' data.");
        return new Weighted(observed, strategy.prevalence(observed::patients));
    }

    /** The statistic has no estimate of its own, so the Cox model's stands beside it. */
    private record Weighted(AnalysisData observed, double prevalence) implements Contrast {
        @Override
        public double z() {
            return combine(
                    prevalence,
                    observed.effect(Band.POSITIVE).z(),
                    observed.effect(Band.NEGATIVE).z());
        }

        @Override
        public double information() {
            return observed.interaction(TestMethod.WALD).information();
        }

        @Override
        public double value() {
            return observed.interaction(TestMethod.WALD).value();
        }

        @Override
        public Estimate estimate(double tail) {
            return observed.interaction(TestMethod.WALD).estimate(tail);
        }

        @Override
        public void explain(String name, Narrative narrative) {
            narrative.show(
                    name + ": prevalence, log-rank z in positives, in negatives",
                    prevalence,
                    observed.effect(Band.POSITIVE).z(),
                    observed.effect(Band.NEGATIVE).z());
        }
    }

    @Override
    double drift(AsymptoticModel model) {
        return combine(strategy.prevalence(model::patients), model.drift(Band.POSITIVE), model.drift(Band.NEGATIVE));
    }

    @Override
    Score score(AsymptoticModel model) {
        double prevalence = strategy.prevalence(model::patients);
        double positive = model.own(Band.POSITIVE).sd();
        double negative = model.own(Band.NEGATIVE).sd();
        return new Score(drift(model), 1, (1 - prevalence) * positive * positive + prevalence * negative * negative);
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        super.advise(model, narrative);
        checkSplit(
                cells -> Objects.requireNonNull(model.events(cells)), strategy.prevalence(model::patients), narrative);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        checkSplit(observed::information, strategy.prevalence(observed::patients), report.narrative());
    }

    private static void checkSplit(ToDoubleFunction<Cells> events, double prevalence, Narrative narrative) {
        double share = events.applyAsDouble(Cells.POSITIVE) / events.applyAsDouble(Cells.KNOWN);
        if (Math.abs(share - prevalence) > FAR) {
            narrative.warn(new DataWarning.EventSplit(share, prevalence));
        }
    }
}
