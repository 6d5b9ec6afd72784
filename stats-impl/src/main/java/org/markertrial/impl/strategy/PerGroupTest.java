package org.markertrial.impl.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.ContrastHypothesis;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.StatedPower;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.SeparateTests;

/** Each marker group tested on its own at the full level, and sized on its own, as Eng does for the stratified design. */
final class PerGroupTest implements StrategyTest {
    private final Level level;

    PerGroupTest(Level level) {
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

    private static Claim claim(Band group) {
        return group == Band.POSITIVE ? Claim.POSITIVE : Claim.NEGATIVE;
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(
                ContrastHypothesis.inBand(Claim.POSITIVE, Band.POSITIVE),
                ContrastHypothesis.inBand(Claim.NEGATIVE, Band.NEGATIVE),
                Hypothesis.ANY);
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        SeparateTests tests = new SeparateTests();
        record.claim(decide(observed, tests));
        NotAnalysable untested = tests.obstacle();
        if (untested != null) {
            record.fail(untested.obstacle());
        }
    }

    private int decide(AnalysisData observed, SeparateTests tests) {
        int made = Claims.NONE;
        for (Band group : Band.KNOWN) {
            made |= tests.passes(() -> level.passedBy(observed.effect(group).z()))
                    ? Claims.of(claim(group))
                    : Claims.NONE;
        }
        return made;
    }

    @Override
    public void report(AnalysisData observed, Report report, UnaryOperator<Estimate> correct) {
        SeparateTests tests = new SeparateTests();
        int made = decide(observed, tests);
        new Diagnostics(observed, report).untested(tests.obstacle());
        List<String> findings = new ArrayList<>();
        for (Band group : Band.KNOWN) {
            Contrast effect;
            double z;
            try {
                effect = observed.effect(group);
                z = report.sign() * effect.z();
            } catch (NotAnalysable untested) {
                report.decision(claim(group), Analysis.Basis.NOT_TESTED);
                findings.add("Marker-" + group.label() + " patients could not be tested.");
                continue;
            }
            boolean rejected = Claims.holds(made, claim(group));
            report.test(
                    claim(group),
                    effect.estimate(report.tail(level.alpha() / 2)),
                    report.sign() * effect.statistic(),
                    level.pValue(z),
                    Analysis.Basis.of(rejected));
            report.step(level.step(claim(group), z, null));
            effect.explain(group.label(), report.narrative());
            findings.add("In marker-" + group.label() + " patients "
                    + (!rejected ? "no effect is shown." : z > 0 ? "the treatment helps." : "the treatment harms."));
        }
        report.decision(Claim.ANY, Analysis.Basis.of(made != Claims.NONE));
        report.narrative().conclude(String.join(" ", findings));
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
    public Size.Row size(SampleSizeSolver solver, double power) {
        AsymptoticModel positive = quota(solver, Band.POSITIVE, power);
        AsymptoticModel negative = quota(solver, Band.NEGATIVE, power);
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
                Math.min(power(positive, Band.POSITIVE), power(negative, Band.NEGATIVE)),
                null,
                null,
                solver.method(),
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
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return Band.KNOWN.stream()
                .map(group -> {
                    int n = (int) Math.max(
                            2,
                            Math.round(quota(solver, group, row.targetPower()).n()));
                    return new StatedPower(
                            n,
                            Words.count(n, "patient") + " enrolled as they come, enough for one group's quota,",
                            List.of(chances -> chances.of(claim(group))));
                })
                .toList();
    }

    private AsymptoticModel quota(SampleSizeSolver solver, Band group, double power) {
        StrategyTest.requireEffect(
                solver.typical().benefit(group.cells()),
                "the treatment has no effect in marker-" + group.label() + " patients");
        return solver.at(solver.solve(model -> level.unitMean(model.own(group)), level, power));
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
