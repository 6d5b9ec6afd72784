package org.markertrial.impl.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.ContrastHypothesis;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.StatedPower;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;

/** Each marker group tested on its own at the full level, and sized on its own, as Eng does for the stratified design. */
final class PerGroupTest implements StrategyTest {
    private final Level level;

    private final DefaultTest byDefault;

    PerGroupTest(Level level, DefaultTest byDefault) {
        this.byDefault = byDefault;
        this.level = level;
    }

    @Override
    public String name() {
        return "per-group";
    }

    @Override
    public String hypothesis() {
        return "the treatment has no effect in a marker group, for each group separately";
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return List.of(inGroup(Band.POSITIVE), inGroup(Band.NEGATIVE), Hypothesis.ANY);
    }

    private Hypothesis inGroup(Band group) {
        return new ContrastHypothesis(
                GroupTest.claim(group), group.cells(), data -> GroupTest.contrast(data, group, byDefault));
    }

    @Override
    public StoppingRule rule(Margin margin) {
        return StoppingRule.of(GroupTest.both(level, margin, byDefault).toArray(MonitoredTest[]::new));
    }

    @Override
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        Progress progress = look.judge();
        new Diagnostics(observed, report).untested(look.obstacle());
        List<String> findings = new ArrayList<>();
        for (Band group : Band.KNOWN) {
            Contrast effect;
            double z;
            try {
                effect = GroupTest.contrast(observed, group, byDefault);
                z = report.sign() * effect.z();
            } catch (NotAnalysable untested) {
                report.decision(GroupTest.claim(group), Analysis.Basis.NOT_TESTED);
                findings.add("Marker-" + group.label() + " patients could not be tested.");
                continue;
            }
            boolean rejected = progress.crossed(GroupTest.claim(group));
            report.test(
                    GroupTest.claim(group),
                    effect.estimate(report.tail(level.alpha() / 2)),
                    report.sign() * effect.statistic(),
                    level.pValue(z),
                    level.pValue(effect.classical().z()),
                    Analysis.Basis.of(rejected));

            effect.explain(group.label(), report.narrative());
            findings.add(
                    "In marker-" + group.label() + " patients " + finding(look, progress, GroupTest.claim(group), z));
        }
        report.decision(Claim.ANY, Analysis.Basis.of(progress.crossedTests() != Claims.NONE));
        report.narrative().conclude(String.join(" ", findings));
    }

    private static String finding(RealLook look, Progress progress, Claim group, double z) {
        if (look.before().crossed(group)) {
            return "an effect was shown at an earlier look.";
        }
        if (progress.crossed(group)) {
            return (z > 0 ? "the treatment helps" : "the treatment harms")
                    + (look.last() ? "." : ", and that group stops.");
        }
        return look.futile(group)
                ? "the inefficacy boundary is crossed, which advises stopping that group."
                : progress.ended(group)
                        ? "no effect is shown."
                        : "the boundary is not crossed, and the trial continues.";
    }

    @Override
    public Map<Claim, Double> probabilities(AsymptoticModel model) {
        double positive = power(model, Band.POSITIVE);
        double negative = power(model, Band.NEGATIVE);
        return Map.of(
                Claim.POSITIVE, positive, Claim.NEGATIVE, negative, Claim.ANY, 1 - (1 - positive) * (1 - negative));
    }

    /** Each group has a quota; screening goes on until the slower one is filled. */
    @Override
    public Size.Row size(SampleSizeSolver solver, double power, @Nullable Monitoring monitoring) {
        solver.requireFreePatients("A per-group size gives each marker group its own number of patients");
        requireEffect(solver.typical());
        AsymptoticModel positive = quota(solver, Band.POSITIVE, power, monitoring);
        AsymptoticModel negative = quota(solver, Band.NEGATIVE, power, monitoring);
        double exact = positive.patients(Cells.POSITIVE) + negative.patients(Cells.NEGATIVE);
        Double positiveEvents = positive.events(Cells.POSITIVE);
        Double events = positiveEvents == null
                ? null
                : positiveEvents + Objects.requireNonNull(negative.events(Cells.NEGATIVE));
        AsymptoticModel slower = positive.n() > negative.n() ? positive : negative;
        return new Size.Row(
                Claim.POSITIVE,
                power,
                (int) Solve.ceiling(exact),
                exact,
                (int) Solve.ceiling(positive.patients(Cells.POSITIVE)),
                events == null ? null : (int) Solve.ceiling(events),
                events,
                positiveEvents == null ? null : (int) Solve.ceiling(positiveEvents),
                Solve.ceiling(slower.n() / solver.population().enrolled()),
                slower.duration(),
                Math.min(
                        Objects.requireNonNull(
                                probabilities(positive, monitoring).get(Claim.POSITIVE)),
                        Objects.requireNonNull(
                                probabilities(negative, monitoring).get(Claim.NEGATIVE))),
                null,
                null,
                solver.method(),
                null,
                null,
                null,
                null,
                null);
    }

    private double power(AsymptoticModel model, Band group) {
        return level.power(level.unitMean(model.own(group)));
    }

    /** A simulated trial enrols the groups as they come, so it must be large enough for the weaker of them. */
    @Override
    public Target target() {
        return Target.of(
                "each marker group's own test",
                chances -> Math.min(chances.of(Claim.POSITIVE), chances.of(Claim.NEGATIVE)));
    }

    /** Each quota is checked in the trial that is expected to fill it. */
    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row, @Nullable Monitoring monitoring) {
        return Band.KNOWN.stream()
                .map(group -> {
                    int n = (int) Math.max(
                            2,
                            Math.round(quota(solver, group, row.targetPower(), monitoring)
                                    .n()));
                    return new StatedPower(
                            TrialSize.of(n),
                            Words.count(n, "patient") + " enrolled as they come, enough for one group's quota,",
                            List.of(chances -> chances.of(GroupTest.claim(group))));
                })
                .toList();
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        Band.KNOWN.forEach(group -> StrategyTest.requireEffect(
                model.benefit(group.cells()), "the treatment has no effect in marker-" + group.label() + " patients"));
    }

    private AsymptoticModel quota(SampleSizeSolver solver, Band group, double power, @Nullable Monitoring monitoring) {
        return solver.at(
                monitoring == null
                        ? solver.solve(model -> level.unitMean(model.own(group)), level, power)
                        : solver.solve(monitored(solver.typical(), monitoring), GroupTest.claim(group), power));
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        narrative.warn(
                Notice.Code.GROUP_QUOTAS,
                "A per-group size gives each marker group its own quota (`n_positive`, and the rest), and so its own"
                        + " power. Power and simulation enrol the groups as they come, which fills the quotas only if"
                        + " n is the number screened.");
    }
}
