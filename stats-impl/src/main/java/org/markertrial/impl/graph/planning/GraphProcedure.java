package org.markertrial.impl.graph.planning;

import java.util.List;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphBounds;
import org.markertrial.impl.graph.GraphRule;
import org.markertrial.impl.graph.NamedHypothesis;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.graph.Statistics;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.NotAnalysable;

/** The decision procedure of a simulated trial with a graph. Its boundaries are at the information that is expected. */
final class GraphProcedure implements DecisionProcedure {
    private final Family family;
    private final List<Double> fractions;
    private final List<NamedHypothesis> named;
    private final List<Hypothesis> reported;
    private final int[] looks;
    private final GraphRule rule;
    private final GraphBounds bounds;

    /** No boundary lies below this. */
    private final double lowest;

    GraphProcedure(PlannedTrial trial) {
        this(trial, trial.family());
    }

    /** For the same trial under other weights. */
    GraphProcedure(PlannedTrial trial, Family family) {
        this.family = family;
        fractions = trial.fractions();
        named = family.hypotheses()
                .mapToObj(each -> new NamedHypothesis(
                        family, each, trial.endpoint(family.endpoint(each)).benefit()))
                .toList();
        reported = List.copyOf(named);
        looks = family.hypotheses().map(trial.information()::analyses).toArray();
        rule = new GraphRule(family, trial.information());
        bounds = new GraphBounds(family, trial.information(), family.design().alpha());
        lowest = Normal.critical(family.design().alpha()) - 1e-6;
    }

    @Override
    public List<Double> looks() {
        return fractions;
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return reported;
    }

    @Override
    public void decide(int look, AnalysisData data, TrialRecord record, Draws draws) {
        Statistics statistics = new Statistics(family, record.statistics(Statistics.size(family)));
        for (NamedHypothesis hypothesis : named) {
            if (Sets.holds(looks[hypothesis.place()], look)
                    && !Sets.holds(record.rejectedBy(look - 1), hypothesis.place())) {
                test(hypothesis, look, data.endpoint(hypothesis.endpoint()), statistics, record);
            }
        }
        judge(look, statistics, record);
    }

    private void test(
            NamedHypothesis hypothesis, int look, AnalysisData data, Statistics statistics, TrialRecord record) {
        try {
            Contrast contrast = hypothesis.contrast(data);
            if (hypothesis.sign() * contrast.bound().z() < lowest) {
                statistics.set(hypothesis.place(), look, Double.NEGATIVE_INFINITY);
                return;
            }
            statistics.set(hypothesis.place(), look, hypothesis.sign() * contrast.z());
        } catch (NotAnalysable failure) {
            record.fail(failure.obstacle());
        }
        for (Band band : family.guarded(hypothesis.place()) ? hypothesis.bands() : List.<Band>of()) {
            statistics.setBand(hypothesis.endpoint(), band.index(), look, hypothesis.bandZ(band, data));
        }
    }

    /** Writes into the record what follows from the statistics so far; true if the trial ends here. */
    boolean judge(int look, Statistics statistics, TrialRecord record) {
        int rejected = rule.advance(record.rejectedBy(look - 1), look, statistics, bounds.against(statistics));
        record.reject(look, rejected);
        record.claim(rejected == 0 ? Claims.NONE : rejected == family.all() ? Claims.of(Claim.EVERY) : Claims.of());
        boolean over = rule.over(rejected, look);
        if (over) {
            record.end();
        }
        return over;
    }
}
