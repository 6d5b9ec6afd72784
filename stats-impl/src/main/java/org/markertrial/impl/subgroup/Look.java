package org.markertrial.impl.subgroup;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.monitoring.EffectScale;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Evidence;
import org.markertrial.impl.trial.Group;
import org.markertrial.impl.trial.NotAnalysable;

/**
 * One analysis of a subgroup design, interim or final, in a real or a simulated trial. A design without monitoring
 * has a single, final look.
 *
 * @param index the look's place among the planned ones, from 0
 * @param sign 1 if a higher outcome is benefit, -1 if a lower one is
 */
record Look(Levels levels, int index, boolean last, int sign) {
    /** What carries over from look to look. */
    static final class Standing {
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

    /** Patients without a marker are a stratum of their own. */
    Contrast contrast(Evidence evidence, Claim test) {
        if (test != Claim.OVERALL) {
            return evidence.effect(test == Claim.POSITIVE ? Group.POSITIVE : Group.NEGATIVE);
        }
        if (levels.design().overallTest() == SubgroupDesign.OverallTest.POOLED) {
            return evidence.pooled();
        }
        boolean unknown = levels.design().unavailable() != SubgroupDesign.Unavailable.EXCLUDE
                && evidence.patients(Cells.UNKNOWN) > 0;
        return evidence.common(unknown ? Group.ALL : Group.KNOWN);
    }

    private static boolean testable(Evidence evidence, Group group) {
        try {
            return evidence.effect(group).information() > 0;
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    /** Moves the standing on. {@code path}, if given, gets each test that is made. */
    void judge(Evidence evidence, Standing standing, @Nullable Consumer<Analysis.Step> path) {
        Levels now = levels.corrected(evidence::patients);
        boolean crossed = standing.positiveCrossed;
        standing.made = Rule.decide(levels.design().procedure(), test -> {
            if (test == Claim.POSITIVE ? crossed : standing.negativeStopped || (test == Claim.OVERALL && !last)) {
                return test == Claim.POSITIVE;
            }
            if (!last && !testable(evidence, test == Claim.POSITIVE ? Group.POSITIVE : Group.NEGATIVE)) {
                return false;
            }
            double z = sign * contrast(evidence, test).z();
            if (path != null) {
                path.accept(now.of(test).step(test, z));
            }
            return now.of(test).passedBy(z);
        });
        if (!last) {
            standing.positiveCrossed = Claims.holds(standing.made, Claim.POSITIVE);
            standing.positiveStopped = !standing.positiveCrossed && futile(evidence, Group.POSITIVE);
            standing.negativeStopped |=
                    !Claims.holds(standing.made, Claim.NEGATIVE) && futile(evidence, Group.NEGATIVE);
        }
    }

    private boolean futile(Evidence evidence, Group group) {
        Monitoring monitoring = Objects.requireNonNull(levels.design().monitoring());
        if (monitoring.inefficacy() == null || !testable(evidence, group)) {
            return false;
        }
        double bound = monitoring.inefficacy().at(group == Group.POSITIVE, index);
        Contrast effect = evidence.effect(group);
        if (monitoring.inefficacyScale() == Monitoring.Scale.Z) {
            return sign * effect.z() <= bound;
        }
        return evidence.inHazardRatios()
                ? sign * effect.value() >= EffectScale.logRatio(bound)
                : sign * effect.value() <= bound;
    }
}
