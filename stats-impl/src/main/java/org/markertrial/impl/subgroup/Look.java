package org.markertrial.impl.subgroup;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.monitoring.PlannedScale;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.SeparateTests;

/**
 * One analysis of a subgroup design, interim or final, in a real or a simulated trial. A design without monitoring
 * has a single, final look.
 *
 * @param index the look's place among the planned ones, from 0
 */
record Look(Levels levels, int index, boolean last, Margin margin) {
    /** What carries over from look to look. */
    static final class MonitoringState {
        boolean positiveCrossed;
        boolean negativeStopped;
        boolean positiveStopped;
        boolean negativeComplete;
        int made;

        boolean finished() {
            return positiveStopped
                    || (positiveCrossed && (negativeStopped || negativeComplete || Claims.holds(made, Claim.NEGATIVE)));
        }
    }

    NoBenefit hypothesis(Claim test) {
        return new NoBenefit(levels.design(), test, margin);
    }

    private static boolean testable(AnalysisData observed, Band group) {
        try {
            return observed.effect(group).information() > 0;
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    /** Told of each test that is made. */
    interface Path {
        void made(Claim test, Level level, double z);
    }

    /** Moves the state on. Returns why a test that was reached could not be computed, if one could not. */
    @Nullable
    NotAnalysable judge(AnalysisData observed, MonitoringState state, @Nullable Path path) {
        Levels now = levels.corrected(observed::patients);
        boolean crossed = state.positiveCrossed;
        SeparateTests tests = new SeparateTests();
        state.made = TestingOrder.decide(levels.design().procedure(), test -> {
            if (test == Claim.POSITIVE && crossed) {
                return tests.passedEarlier();
            }
            if (test != Claim.POSITIVE && (state.negativeStopped || (test == Claim.OVERALL && !last))) {
                return false;
            }
            if (!last && !testable(observed, test == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE)) {
                return false;
            }
            return tests.passes(() -> {
                double z = hypothesis(test).z(observed);
                if (path != null) {
                    path.made(test, now.of(test), z);
                }
                return now.of(test).passedBy(z);
            });
        });
        if (!last) {
            state.positiveCrossed = Claims.holds(state.made, Claim.POSITIVE);
            state.positiveStopped = !state.positiveCrossed && futile(observed, Band.POSITIVE);
            state.negativeStopped |= !Claims.holds(state.made, Claim.NEGATIVE) && futile(observed, Band.NEGATIVE);
        }
        return tests.obstacle();
    }

    /** Whether the positives' own test passes, which the claims do not always show. */
    boolean ownTestPasses(AnalysisData observed, int made) {
        SubgroupDesign.Procedure procedure = levels.design().procedure();
        if (!Claims.holds(made, Claim.OVERALL)) {
            return Claims.holds(made, Claim.POSITIVE);
        }
        return procedure != SubgroupDesign.Procedure.MAST
                && procedure.splitsAlpha()
                && testable(observed, Band.POSITIVE)
                && levels.positive().passedBy(hypothesis(Claim.POSITIVE).z(observed));
    }

    private boolean futile(AnalysisData observed, Band group) {
        Monitoring monitoring = Objects.requireNonNull(levels.design().monitoring());
        if (monitoring.inefficacy() == null || !testable(observed, group)) {
            return false;
        }
        double bound = monitoring.inefficacy().at(group == Band.POSITIVE, index);
        Contrast effect = observed.effect(group);
        if (monitoring.inefficacyScale() == Monitoring.Scale.Z) {
            return margin.sign() * margin.test(effect).z() <= bound;
        }
        return observed.inHazardRatios()
                ? margin.sign() * effect.value() >= PlannedScale.logRatio(bound)
                : margin.sign() * effect.value() <= bound;
    }
}
