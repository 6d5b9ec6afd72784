package org.markertrial.impl.subgroup;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.monitoring.EffectScale;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.response.BinaryEvidence;
import org.markertrial.impl.scheme.Level;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Evidence;
import org.markertrial.impl.trial.Group;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.SeparateTests;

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

    /** The strata of a test. Patients without a marker are one of their own. */
    List<Group> groups(Evidence evidence, Claim test) {
        if (test != Claim.OVERALL) {
            return List.of(test == Claim.POSITIVE ? Group.POSITIVE : Group.NEGATIVE);
        }
        return levels.design().unavailable() != SubgroupDesign.Unavailable.EXCLUDE
                        && evidence.patients(Cells.UNKNOWN) > 0
                ? Group.ALL
                : Group.KNOWN;
    }

    Contrast contrast(Evidence evidence, Claim test) {
        if (test != Claim.OVERALL) {
            return evidence.effect(test == Claim.POSITIVE ? Group.POSITIVE : Group.NEGATIVE);
        }
        return levels.design().overallTest() == SubgroupDesign.OverallTest.POOLED
                ? evidence.pooled()
                : evidence.common(groups(evidence, test));
    }

    /** A test's statistic, positive for benefit. An exact test's is the normal deviate that has its p-value. */
    double z(Evidence evidence, Claim test) {
        return switch (levels.design().test()) {
            case SCORE -> sign * contrast(evidence, test).z();
            case LIKELIHOOD_RATIO -> sign * contrast(evidence, test).signedRoot();
            case EXACT -> Normal.critical(((BinaryEvidence) evidence).exactPValue(groups(evidence, test), sign));
        };
    }

    private static boolean testable(Evidence evidence, Group group) {
        try {
            return evidence.effect(group).information() > 0;
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    /** Told of each test that is made. */
    interface Path {
        void made(Claim test, Level level, double z);
    }

    /** Moves the standing on. Returns why a test that was reached could not be computed, if one could not. */
    @Nullable
    NotAnalysable judge(Evidence evidence, Standing standing, @Nullable Path path) {
        Levels now = levels.corrected(evidence::patients);
        boolean crossed = standing.positiveCrossed;
        SeparateTests tests = new SeparateTests();
        standing.made = Rule.decide(levels.design().procedure(), test -> {
            if (test == Claim.POSITIVE && crossed) {
                return tests.passedEarlier();
            }
            if (test != Claim.POSITIVE && (standing.negativeStopped || (test == Claim.OVERALL && !last))) {
                return false;
            }
            if (!last && !testable(evidence, test == Claim.POSITIVE ? Group.POSITIVE : Group.NEGATIVE)) {
                return false;
            }
            return tests.passes(() -> {
                double z = z(evidence, test);
                if (path != null) {
                    path.made(test, now.of(test), z);
                }
                return now.of(test).passedBy(z);
            });
        });
        if (!last) {
            standing.positiveCrossed = Claims.holds(standing.made, Claim.POSITIVE);
            standing.positiveStopped = !standing.positiveCrossed && futile(evidence, Group.POSITIVE);
            standing.negativeStopped |=
                    !Claims.holds(standing.made, Claim.NEGATIVE) && futile(evidence, Group.NEGATIVE);
        }
        return tests.obstacle();
    }

    /** Whether the positives' own test passes, which the claims do not always show. */
    boolean ownTestPasses(Evidence evidence, int made) {
        SubgroupDesign.Procedure procedure = levels.design().procedure();
        if (!Claims.holds(made, Claim.OVERALL)) {
            return Claims.holds(made, Claim.POSITIVE);
        }
        return procedure != SubgroupDesign.Procedure.MAST
                && procedure.splitsAlpha()
                && testable(evidence, Group.POSITIVE)
                && levels.positive().passedBy(z(evidence, Claim.POSITIVE));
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
