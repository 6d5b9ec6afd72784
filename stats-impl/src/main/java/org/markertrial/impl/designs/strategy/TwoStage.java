package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.StrategyFinding;

/** Zang's two-stage allocation: the first stage's responses choose the ratios of the second. */
public final class TwoStage implements DecisionRule {
    private final StrategySpecification strategy;
    private final DecisionRule test;

    TwoStage(StrategySpecification strategy, DecisionRule test) {
        this.strategy = strategy;
        this.test = test;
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
    public Progress decide(Progress before, int look, History history) {
        return test.decide(before, look, history);
    }

    @Override
    public Optional<Allocation> reallocation(int look, History history) {
        return Optional.of(
                strategy.with(next(strategy, (BinaryData) history.patients()).apply(strategy.settings()))
                        .allocation());
    }

    /** The second stage's ratios from a real first stage. */
    public static Optimum next(StrategyDesign design, TrialData firstStage) {
        StrategySpecification strategy = StrategySpecification.of(design.withFirstStage(1), firstStage.endpoint());
        strategy.check();
        Cohort cohort = StrategyRows.cohort(strategy, firstStage);
        Report counts = Report.of(
                StrategyPlan.of(design, Setting.assuming(Endpoint.BINARY)).narrative(),
                cohort,
                AnalysisOptions.defaults());
        BinaryData observed = (BinaryData) cohort.observed(design.ties(), List.of(), counts);
        Ratios ratios = next(strategy, observed);
        StrategyDesign next = ratios.apply(strategy.settings()).withFirstStage(0);
        Narrative narrative =
                StrategyPlan.of(next, Setting.assuming(Endpoint.BINARY)).narrative();
        narrative.conclude(Remark.SECOND_STAGE_RATIOS);
        if (firstStage.strata() != null) {
            narrative.say(Remark.RATIOS_IGNORE_STRATA);
        }
        firstStage.source().coding().forEach(narrative::quote);

        cohort.excluded().forEach(left -> narrative.say(new StrategyFinding.LeftOut(left)));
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
                List.of(),
                List.of(),
                List.of());
    }
}
