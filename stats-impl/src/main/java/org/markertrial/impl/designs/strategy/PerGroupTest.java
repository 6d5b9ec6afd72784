package org.markertrial.impl.designs.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.StrategyFinding;
import org.markertrial.impl.text.StrategyFinding.EachGroup.Verdict;

/** Each marker group tested on its own at the full level, and sized on its own, as Eng does for the stratified design. */
final class PerGroupTest implements StrategyTest {
    private final CriticalValue level;

    private final DefaultTest byDefault;

    PerGroupTest(CriticalValue level, DefaultTest byDefault) {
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
    public List<Hypothesis> hypotheses(NullHypothesis margin, @Nullable Monitoring monitoring) {
        return GroupTest.both(level, margin, byDefault, monitoring);
    }

    @Override
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        look.judge(look.steps(report));
        new Diagnostics(observed, report).untested(look.obstacle());
        List<Verdict> verdicts = new ArrayList<>();
        for (Band group : Band.KNOWN) {
            Contrast effect;
            double z;
            try {
                effect = GroupTest.contrast(observed, group, byDefault);
                z = report.sign() * effect.z();
            } catch (NotAnalysable untested) {
                report.decision(group.label(), Analysis.Basis.NOT_TESTED);
                verdicts.add(Verdict.UNTESTED);
                continue;
            }
            boolean rejected = look.rejected(group.label());
            report.test(
                    group.label(),
                    effect.estimate(report.tail(level.alpha() / 2)),
                    report.sign() * effect.statistic(),
                    level.pValue(z),
                    level.pValue(effect.classical().z()),
                    Analysis.Basis.of(rejected));

            effect.explain(group.label(), report.narrative());
            verdicts.add(verdict(look, group, z));
        }
        report.decision(Claims.ANY, Analysis.Basis.of(look.makes(Claims.ANY)));
        report.narrative().conclude(new StrategyFinding.EachGroup(verdicts.get(0), verdicts.get(1), look.last()));
    }

    private static Verdict verdict(RealLook look, Band group, double z) {
        if (look.before().rejected(group.index())) {
            return Verdict.SHOWN_EARLIER;
        }
        if (look.rejected(group.label())) {
            return z > 0 ? Verdict.HELPS : Verdict.HARMS;
        }
        return look.futile(group.label())
                ? Verdict.FUTILE
                : look.after().ended(group.index()) ? Verdict.NOT_SHOWN : Verdict.CONTINUES;
    }

    @Override
    public double power(AsymptoticModel model, int hypothesis) {
        return level.power(level.unitMean(model.own(Band.KNOWN.get(hypothesis))));
    }

    @Override
    public double solve(SampleSizeSolver solver, Hypothesis hypothesis, double power) {
        return solver.solve(model -> level.unitMean(model.own(((GroupTest) hypothesis.test()).group())), level, power);
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        Band.KNOWN.forEach(group -> StrategyTest.requireEffect(
                model.benefit(group.cells()), "the treatment has no effect in marker-" + group.label() + " patients"));
    }
}
