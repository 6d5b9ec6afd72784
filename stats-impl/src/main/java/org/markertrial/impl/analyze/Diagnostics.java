package org.markertrial.impl.analyze;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.NormalData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.DataWarning;

/** Warns where a real trial's own data undermine a test that is made, or a claim that follows from it. */
public record Diagnostics(AnalysisData observed, Report report) {
    /** The share of its level by which a test may exceed it. */
    private static final double TOLERATED = 0.2;

    /** The share of the log-rank test's excess that the likelihood-ratio test keeps. */
    private static final double LIKELIHOOD_RATIO = 1.0 / 3;

    /** Warns if a test that the design names, in place of the default, may not hold its level. */
    public void named(ArmComparison comparison, CriticalValue level, boolean likelihoodRatio) {
        if (observed instanceof NormalData) {
            comparison
                    .arms()
                    .inEach(comparison.populations(), observed::patients)
                    .forEach(arms -> pooling(List.of(arms), level));
            return;
        }
        LevelApproximation guide = LevelApproximation.of(observed, comparison.arms());
        // Published estimates have no counts to judge, nor has an outcome that never varies.
        if (!(guide.fewest() > 0)) {
            return;
        }
        double excess = observed instanceof BinaryData rates && rates.hasCovariates()
                ? rates.waldSkew(comparison, level) + rates.waldOverfit(comparison, level)
                : guide.excess(level, comparison.direction()) * (likelihoodRatio ? LIKELIHOOD_RATIO : 1);
        if (excess > TOLERATED || (guide.endpoint() == Endpoint.BINARY && guide.sparse())) {
            report.narrative()
                    .warn(new DataWarning.FewEvents(
                            report.names(),
                            comparison.arms().cells(),
                            guide.endpoint(),
                            (long) guide.events(),
                            guide.treated(),
                            guide.control(),
                            excess > TOLERATED));
        }
    }

    /** Warns if a t test pools the variances of these cells, and the smaller of them clearly vary more. */
    public void pooling(List<Arms> compared, CriticalValue level) {
        List<Cells> cells = compared.stream()
                .flatMap(arms -> Stream.of(arms.first(), arms.second()))
                .toList();
        if (!(observed instanceof NormalData normal) || cells.stream().anyMatch(cell -> normal.patients(cell) < 2)) {
            return;
        }
        PooledVariance pooled;
        try {
            pooled = new PooledVariance(normal, cells);
        } catch (NotAnalysable untested) {
            return;
        }
        double size = Normal.above(level.critical() * pooled.errorRatio()) * level.sides();
        if (size > (1 + TOLERATED) * level.alpha() && pooled.understatement() > Normal.critical(0.01)) {
            report.narrative()
                    .warn(new DataWarning.UnequalVariances(
                            cells.stream()
                                    .map(cell -> new DataWarning.UnequalVariances.Cell(
                                            pooled.sd(cell), (long) normal.patients(cell)))
                                    .toList(),
                            size,
                            level.alpha()));
        }
    }

    /**
     * Warns, and qualifies the conclusion, if a group that a claim covers goes significantly the other way.
     *
     * @param helps whether the claim is of benefit, not of harm
     */
    public void contradiction(List<Band> covered, boolean helps, double tail, NullHypothesis margin) {
        for (Band group : covered) {
            if ((helps ? -1 : 1) * ownZ(group, margin) > Normal.critical(tail)) {
                AnalysisFinding.Contradiction finding =
                        new AnalysisFinding.Contradiction(report.names(), group, helps, margin.value() != 0);
                report.narrative().qualify(finding);
                report.narrative().warn(new DataWarning.ClaimContradicted(finding, tail));
            }
        }
    }

    /** Warns if one of several tests could not be computed. */
    public void untested(@Nullable NotAnalysable obstacle) {
        if (obstacle != null) {
            report.narrative().warn(new DataWarning.TestNotMade(obstacle.explanation(report.names())));
        }
    }

    /** Positive for a benefit, and 0 if the group has no test of its own. */
    private double ownZ(Band group, NullHypothesis margin) {
        try {
            return report.sign() * margin.test(observed.effect(group)).z();
        } catch (NotAnalysable untested) {
            return 0;
        }
    }

    /** Warns if a stratified test takes nothing from a group. */
    public void strata(List<Band> groups) {
        for (Band group : report.names().known()) {
            NotAnalysable obstacle = obstacle(group);
            if (obstacle != null && groups.contains(group)) {
                report.narrative()
                        .warn(new DataWarning.BandAddsNothing(
                                report.names(), Cells.of(groups), group, obstacle.explanation(report.names())));
            }
        }
    }

    private @Nullable NotAnalysable obstacle(Band group) {
        try {
            observed.requireComparable(group);
            return null;
        } catch (NotAnalysable obstacle) {
            return obstacle;
        }
    }
}
