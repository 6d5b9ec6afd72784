package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Bound;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Trajectory;
import org.markertrial.impl.text.Narrative;

/**
 * The table of bounds that a protocol prints (docs/methods-monitoring.md, "The table of bounds").
 *
 * @param uncertain whether the trial is only the centre of a prior, whose powers would not be the assurance
 * @param number which of a result's sizes it is of, counted from 1
 */
public record BoundsTable(Plannable plan, PlannedTrial trial, boolean uncertain, int number) {
    /** A hypothesis's boundaries if it holds a level on each side. */
    public record Level(int place, double alpha, List<Boundaries.Row> rows) {}

    /** {@code sized} are the looks of a design's first test, whose powers have been checked. */
    List<Bound> rows(List<PlannedLook> sized, Narrative narrative) {
        if (!plan.hypotheses().get(0).monitored() && !fixedTests()) {
            return List.of();
        }
        List<Bound> rows = new ArrayList<>();
        for (Level level : plan.levels(BoundaryTable.of(trial), narrative)) {
            Hypothesis own = plan.hypotheses().get(level.place);
            boolean checked = level.place == 0 && own.monitored() && !plan.byHypothesis() && !plan.permutes();
            double[] power = checked
                    ? sized.stream().mapToDouble(PlannedLook::cumulativePower).toArray()
                    : uncertain
                            ? level.rows.stream().mapToDouble(row -> Double.NaN).toArray()
                            : power(level);
            double[] spent = plan.byHypothesis()
                    ? crossed(level, Trajectory.canonical(times(level), 0), false)
                    : level.rows.stream()
                            .mapToDouble(Boundaries.Row::alphaSpent)
                            .toArray();
            for (int k = 0; k < level.rows.size(); k++) {
                Boundaries.Row row = level.rows.get(k);
                AsymptoticModel model = trial.model(own.comparison(), row.look() - 1);
                Double events = model.events(own.population());
                boolean claims = Double.isFinite(row.z());
                boolean ratio = events != null && events > 0 && own.test() instanceof TreatmentEffect;
                Score score = ratio ? score(own, model.withMoments()) : null;
                rows.add(new Bound(
                        own.id(),
                        level.alpha,
                        row.look(),
                        row.information(),
                        events == null ? model.patients(own.population()) : model.enrolled(own.population()),
                        events,
                        trial.time(row.look() - 1),
                        claims ? row.z() : null,
                        claims ? row.pValue() : null,
                        row.effect(),
                        row.inefficacyZ(),
                        spent[k],
                        Double.isNaN(power[k]) ? null : power[k],
                        number,
                        ratio ? AverageRatios.of(model, own.population()) : null,
                        score == null
                                ? null
                                : own.survivalTest() == null
                                        ? score.nullVariance()
                                        : trial.expected(own, row.look() - 1).variance(),
                        score == null ? null : score.drift()));
            }
        }
        return rows;
    }

    /** Whether it is a one-sided design of marker groups with a single analysis. */
    private boolean fixedTests() {
        return plan.staging() == null && plan.oneSided();
    }

    private Score score(Hypothesis own, AsymptoticModel model) {
        return plan.byHypothesis()
                ? own.treatment().stratifiedScore(model)
                : own.effect().score(model);
    }

    private double[] times(Level level) {
        return level.rows.stream()
                .mapToDouble(row -> trial.bounds()
                        .information()
                        .look(level.place, row.look() - 1)
                        .map(Information.Look::time)
                        .orElse(1.0))
                .toArray();
    }

    /** By the moments of its statistic. */
    private double[] power(Level level) {
        Hypothesis own = plan.hypotheses().get(level.place);
        List<Score> scores = level.rows.stream()
                .map(row -> trial.model(own.comparison(), row.look() - 1).withMoments())
                .map(model -> score(own, model))
                .toList();
        Trajectory moments = Trajectory.of(scores);
        return scores.stream().allMatch(score -> score.sd() > 0 && Double.isFinite(score.drift()))
                ? crossed(level, new Trajectory(times(level), moments.means(), moments.sds()), true)
                : scores.stream().mapToDouble(score -> Double.NaN).toArray();
    }

    /** The chance of having crossed by each look, in the direction of the effect. */
    private double[] crossed(Level level, Trajectory statistic, boolean advised) {
        List<LookBounds> bars = level.rows.stream()
                .map(row -> new LookBounds(
                        row.z(),
                        advised && row.inefficacyZ() != null ? row.inefficacyZ() : Double.NEGATIVE_INFINITY,
                        Monitoring.Scale.Z,
                        false))
                .toList();
        int sides = plan.hypotheses().get(level.place).level().sides();
        boolean harm = sides == 2 && statistic.means()[bars.size() - 1] < 0;
        double[] chances = statistic.exits(bars, sides).stream()
                .mapToDouble(exit -> harm ? exit.below() : exit.above())
                .toArray();
        Arrays.parallelPrefix(chances, (before, now) -> Math.min(1, before + now));
        return chances;
    }
}
