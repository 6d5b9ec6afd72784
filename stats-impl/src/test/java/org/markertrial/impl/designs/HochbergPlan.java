package org.markertrial.impl.designs;

import java.util.List;
import java.util.function.IntPredicate;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OwnLevels;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TreatmentEffect;

/** Hochberg's one-sided test of the two marker groups: claim both if both pass at alpha, or one that passes at half of it. */
record HochbergPlan(Design design, Setting setting) implements CompiledDesign {
    @Override
    public List<Hypothesis> hypotheses() {
        CriticalValue half = CriticalValue.oneSided(design.alpha() / 2);
        DefaultTest test = DefaultTest.of(true, half, DefaultTest.looks(design.monitoring()), design.pTreated());
        return Band.KNOWN.stream()
                .map(band -> Hypothesis.of(
                        band.label(),
                        band.cells(),
                        TreatmentEffect.in(List.of(band), setting.nullHypothesis(null), test),
                        half,
                        design.monitoring()))
                .toList();
    }

    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        DecisionRule atHalf = new OwnLevels(bounds);
        return (before, look, history) -> {
            IntPredicate passes = group -> before.rejected(group)
                    || (!before.ended(group)
                            && history.passes(group, look, bounds.critical(group, design.alpha(), look)));
            return passes.test(0) && passes.test(1)
                    ? before.rejecting(0).rejecting(1)
                    : atHalf.decide(before, look, history);
        };
    }

    @Override
    public HochbergPlan with(Design other) {
        return new HochbergPlan(other, setting);
    }

    @Override
    public Description description() {
        return new Description(
                "hochberg",
                "marker-stratified design",
                "the treatment has no benefit in a marker group, for each group separately",
                "Hochberg",
                "one-sided Hochberg test at a family-wise level of " + Words.number(design.alpha()),
                "docs/architecture.md",
                "Hochberg (1988)",
                design.randomization());
    }
}
