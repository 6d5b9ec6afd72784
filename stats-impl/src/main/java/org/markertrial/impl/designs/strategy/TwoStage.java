package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.result.Optimum;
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
public record TwoStage(StrategyPlan plan, DecisionRule test) implements DecisionRule {
    /** Half a responder and half a non-responder are added to each pool, so that no rate is 0 or 1. */
    private static double smoothedRate(BinaryData observed, Cells pool) {
        return (observed.responders(pool) + 0.5) / (observed.patients(pool) + 1);
    }

    private static Ratios secondStage(StrategyPlan plan, BinaryData observed) {
        ToDoubleFunction<Cells> rate = pool -> smoothedRate(observed, pool);
        ToDoubleFunction<Cells> variance = pool -> rate.applyAsDouble(pool) * (1 - rate.applyAsDouble(pool));
        double prevalence = plan.prevalence(cells -> observed.patients(cells) + (cells.equals(Cells.KNOWN) ? 1 : 0.5));
        return Ratios.optimal(plan, prevalence, rate, variance).keptBy(plan);
    }

    @Override
    public Progress decide(Progress before, int look, History history) {
        return test.decide(before, look, history);
    }

    @Override
    public Optional<Allocation> reallocation(int look, History history) {
        return Optional.of(plan.allocation(secondStage(plan, (BinaryData) history.patients())));
    }

    /** The second stage's ratios from a real first stage. */
    public static Optimum next(StrategyDesign design, TrialData firstStage) {
        StrategyPlan given = StrategyPlan.of(design.withFirstStage(1), Setting.assuming(firstStage.endpoint()));
        Cohort cohort = StrategyRows.cohort(given, firstStage);
        Report unread = Report.of(given.narrative(), cohort, AnalysisOptions.defaults());
        BinaryData observed = (BinaryData) cohort.observed(design.ties(), List.of(), unread);
        StrategyDesign next = secondStage(given, observed).apply(given.settings).withFirstStage(0);

        Narrative narrative = StrategyPlan.of(next, given.setting()).narrative();
        narrative.conclude(Remark.SECOND_STAGE_RATIOS);
        if (firstStage.strata() != null) {
            narrative.say(Remark.RATIOS_IGNORE_STRATA);
        }
        firstStage.source().coding().forEach(narrative::quote);
        cohort.excluded().forEach(left -> narrative.say(new StrategyFinding.LeftOut(left)));
        for (Cells pool : given.partial() ? PartialContrasts.POOLS : Cells.split(Cells.KNOWN)) {
            String name = pool.describe() + ": number, responders, smoothed rate";
            narrative.show(name, observed.patients(pool), observed.responders(pool), smoothedRate(observed, pool));
        }
        List<Optimum.Row> rows = List.of(
                new Optimum.Row("given", design.pUnguided(), design.pTreated(), null, null, null, null),
                new Optimum.Row("optimal", next.pUnguided(), next.pTreated(), null, null, null, null));
        return new Optimum(next, narrative.account(), rows, List.of(), List.of(), List.of());
    }
}
