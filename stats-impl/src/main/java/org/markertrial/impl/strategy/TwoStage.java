package org.markertrial.impl.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Narrative;

/** Zang's two-stage allocation: the first stage's responses choose the ratios of the second. */
public final class TwoStage implements DecisionProcedure {
    private final StrategySpecification strategy;
    private final DecisionProcedure test;
    private final double firstShare;

    TwoStage(StrategySpecification strategy, DecisionProcedure test, double n) {
        this.strategy = strategy;
        this.test = test;

        int first = strategy.settings().firstStage();
        Require.value(first < n, "first_stage", first, "below n (" + Words.number(n) + ")");
        firstShare = first / n;
    }

    /** Half a responder and half a non-responder are added to each pool, so that no rate is 0 or 1. */
    static double smoothedRate(BinaryData observed, Cells pool) {
        return (observed.responders(pool) + 0.5) / (observed.patients(pool) + 1);
    }

    static Ratios next(StrategySpecification strategy, BinaryData observed) {
        ToDoubleFunction<Cells> rate = pool -> smoothedRate(observed, pool);
        return Ratios.optimal(
                        strategy,
                        strategy.prevalence(cells -> observed.patients(cells) + (cells.equals(Cells.KNOWN) ? 1 : 0.5)),
                        rate,
                        pool -> rate.applyAsDouble(pool) * (1 - rate.applyAsDouble(pool)))
                .keptBy(strategy);
    }

    @Override
    public List<Double> looks() {
        return List.of(firstShare, 1.0);
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return look == 0 ? List.of() : test.hypotheses(0);
    }

    @Override
    public boolean reallocates() {
        return true;
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        if (look == 0) {
            record.reallocate(
                    strategy.with(next(strategy, (BinaryData) observed).apply(strategy.settings()))
                            .allocation());
        } else {
            test.decide(0, observed, record, draws);
        }
    }

    /** The second stage's ratios from a real first stage. */
    public static Optimum next(StrategyDesign design, TrialData firstStage) {
        StrategySpecification strategy = StrategySpecification.of(design.withFirstStage(1), firstStage.endpoint());
        strategy.check();
        Cohort cohort = StrategyRows.cohort(strategy, firstStage);
        Report counts =
                Report.of(new StrategyPreset(design, Endpoint.BINARY).narrative(), cohort, AnalysisOptions.defaults());
        BinaryData observed = (BinaryData) cohort.observed(design.ties(), List.of(), counts);
        Ratios ratios = next(strategy, observed);
        StrategyDesign next = ratios.apply(strategy.settings()).withFirstStage(0);
        Narrative narrative = new StrategyPreset(next, Endpoint.BINARY).narrative();
        narrative.conclude("Allocate the second stage at these ratios, and analyse both stages together.");
        if (firstStage.strata() != null) {
            narrative.say("The ratios come from the response rates over all the strata together.");
        }
        firstStage.source().coding().forEach(narrative::say);

        cohort.excluded().forEach(left -> narrative.say("Left out: " + left.patients() + " (" + left.reason() + ")."));
        for (Cells pool : strategy.partial() ? PartialContrasts.POOLS : Cells.split(Cells.KNOWN)) {
            narrative.show(
                    pool.describe() + ": number, responders, smoothed rate",
                    observed.patients(pool),
                    observed.responders(pool),
                    smoothedRate(observed, pool));
        }
        return new Optimum(
                next,
                narrative.account(),
                List.of(
                        new Optimum.Row("given", design.pUnguided(), design.pTreated(), null, null, null, null),
                        new Optimum.Row("optimal", ratios.unguided(), ratios.treated(), null, null, null, null)),
                List.of());
    }
}
