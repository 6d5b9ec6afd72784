package org.markertrial.impl.analysis;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.preset.LevelApproximation;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.response.NormalData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/** Warns where a real trial's own data undermine a test that is made, or a claim that follows from it. */
public record Diagnostics(AnalysisData observed, Report report) {
    /** The share of its level by which a test may exceed it. */
    private static final double TOLERATED = 0.2;
    /** Cochran's rule for the smallest expected count. */
    private static final int SPARSE = 5;
    /** The share of the log-rank test's excess that the likelihood-ratio test keeps. */
    private static final double LIKELIHOOD_RATIO = 1.0 / 3;

    /**
     * Warns if the test that compares two arms may not hold its level.
     *
     * @param remedy asked for only when there is a warning
     */
    public void level(Arms arms, Level level, boolean likelihoodRatio, Supplier<String> remedy) {
        level(arms, level, 0, likelihoodRatio, remedy);
    }

    /** The same for a test against a null value. */
    public void level(Arms arms, Level level, double nullValue, boolean likelihoodRatio, Supplier<String> remedy) {
        Cells cells = arms.cells();
        LevelApproximation guide = guide(arms);
        if (guide == null) {
            return;
        }
        if (observed instanceof BinaryData rates && rates.hasCovariates()) {
            standardised(rates, arms, guide, level, nullValue);
            return;
        }
        boolean binary = guide.endpoint() == Endpoint.BINARY;
        double excess = guide.excess(level, report.sign()) * (likelihoodRatio ? LIKELIHOOD_RATIO : 1);
        if (excess <= TOLERATED && !(binary && guide.fewest() < SPARSE)) {
            return;
        }
        report.narrative()
                .warn(
                        Notice.Code.LEVEL_INFLATED,
                        "The test in "
                                + who(cells) + " rests on "
                                + rarer(guide) + " in arms of "
                                + Words.number(guide.treated()) + " and " + Words.number(guide.control())
                                + " patients, so its p-value "
                                + (excess > TOLERATED ? "tends to be too small" : "is rough")
                                + ", and it may not hold its level. " + remedy.get());
    }

    /** Warns if a t test pools the variances of these cells, and the smaller of them clearly vary more. */
    public void pooling(List<Arms> compared, Level level) {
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
                    .warn(
                            Notice.Code.LEVEL_INFLATED,
                            "The t test takes the outcome to vary alike in the cells that it compares, but their standard deviations are "
                                    + Words.list(
                                            cells.stream()
                                                    .map(cell -> Words.number(pooled.sd(cell), 3)
                                                            + " ("
                                                            + Words.count((long) normal.patients(cell), "patient")
                                                            + ")")
                                                    .toList(),
                                            "and")
                                    + ". So its p-value is too small: it would reject about "
                                    + Words.number(100 * size, 2) + "% of the time at a level of "
                                    + Words.percent(level.alpha())
                                    + ". Check it with a test that allows unequal variances, such as Welch's.");
        }
    }

    /** The same for Wald's test of standardised rates. It is skewed, and each fitted term makes its variance too small. */
    private void standardised(BinaryData binary, Arms arms, LevelApproximation guide, Level level, double nullValue) {
        double patients = 4 * guide.treated() * guide.control() / (guide.treated() + guide.control());
        double skew = report.sign() * binary.waldExcess(arms, nullValue, level.critical());
        int terms = report.names().all().stream()
                .map(band -> band.cells().and(arms.cells()))
                .filter(cells -> binary.patients(cells) > 0)
                .mapToInt(cells -> binary.terms(cells) + 1)
                .sum();
        double overfitted = level.sides() * Normal.above(level.critical() * (1 - terms / patients)) / level.alpha() - 1;
        if (overfitted + (level.sides() == 1 ? skew : 0) + skew * skew / 3 > TOLERATED || guide.fewest() < SPARSE) {
            report.narrative()
                    .warn(
                            Notice.Code.LEVEL_INFLATED,
                            "The adjusted test in " + who(arms.cells()) + " fits " + terms + " terms to "
                                    + rarer(guide)
                                    + " in arms of " + Words.number(guide.treated()) + " and "
                                    + Words.number(guide.control())
                                    + " patients, so it may not hold its level. The test with strata and no covariates holds it better.");
        }
    }

    /** The events, or whichever of responders and non-responders are fewer. */
    private static String rarer(LevelApproximation guide) {
        long events = (long) guide.events();
        long others = (long) (guide.treated() + guide.control()) - events;
        return guide.endpoint() != Endpoint.BINARY
                ? Words.count(events, "event")
                : others < events ? Words.count(others, "non-responder") : Words.count(events, "responder");
    }

    private String who(Cells cells) {
        return Cells.of(report.names().known()).within(cells)
                ? "all patients"
                : report.names().describe(cells);
    }

    /** Null where there is nothing to judge: published estimates, an exact t test, or an outcome that never varies. */
    private @Nullable LevelApproximation guide(Arms arms) {
        Cells cells = arms.cells();
        double treated = observed.patients(arms.first());
        double control = observed.patients(arms.second());
        LevelApproximation guide = observed instanceof BinaryData binary
                ? new LevelApproximation(Endpoint.BINARY, treated, control, binary.responders(cells))
                : new LevelApproximation(Endpoint.SURVIVAL, treated, control, observed.information(cells));
        return guide.fewest() > 0 && !(observed instanceof NormalData) ? guide : null;
    }

    /**
     * Warns, and qualifies the conclusion, if a group that a claim covers goes significantly the other way.
     *
     * @param helps whether the claim is of benefit, not of harm
     */
    public void contradiction(List<Band> covered, boolean helps, double tail, Margin margin) {
        for (Band group : covered) {
            if ((helps ? -1 : 1) * ownZ(group, margin) > Normal.critical(tail)) {
                String finding = "the data of " + report.names().describe(group.cells()) + " show "
                        + (helps ? "harm" : "benefit") + (margin.value() == 0 ? "" : " beyond the margin");
                report.narrative().qualify("But " + finding + ", so the claim should not be taken to hold for them.");
                report.narrative()
                        .warn(
                                Notice.Code.HARM,
                                "A claim of " + (margin.value() != 0 ? "non-inferiority" : helps ? "benefit" : "harm")
                                        + " covers a group whose own data contradict it: " + finding
                                        + ", at a one-sided level of "
                                        + Words.number(tail) + ".");
            }
        }
    }

    /** Warns if one of several tests could not be computed. */
    public void untested(@Nullable NotAnalysable obstacle) {
        if (obstacle != null) {
            report.narrative()
                    .warn(
                            Notice.Code.SMALL_CELL,
                            "One test could not be made, because " + obstacle.explanation(report.names())
                                    + ". It makes no claim, and the other tests stand.");
        }
    }

    /** Positive for a benefit, and 0 if the group has no test of its own. */
    private double ownZ(Band group, Margin margin) {
        try {
            return report.sign() * margin.test(observed.effect(group)).z();
        } catch (NotAnalysable untested) {
            return 0;
        }
    }

    /** Warns if a stratified test takes nothing from a group, or a normal outcome's variances decide its weights. */
    public void strata(List<Band> groups) {
        for (Band group : report.names().known()) {
            NotAnalysable obstacle = obstacle(group);
            if (obstacle != null && groups.contains(group)) {
                report.narrative()
                        .warn(
                                Notice.Code.SMALL_CELL,
                                "The test of " + who(Cells.of(groups)) + " takes nothing from "
                                        + report.names().describe(group.cells())
                                        + ", and is no evidence about them, because "
                                        + obstacle.explanation(report.names()) + ".");
            }
        }
        if (observed instanceof NormalData normal && report.names().known().size() <= 2) {
            DoubleSummaryStatistics spread = groups.stream()
                    .filter(group -> obstacle(group) == null)
                    .mapToDouble(group -> normal.pooledSd(group))
                    .summaryStatistics();
            if (spread.getMax() > 2 * spread.getMin()) {
                report.narrative()
                        .warn(
                                Notice.Code.UNEQUAL_VARIANCES,
                                "The marker groups' standard deviations run from "
                                        + Words.number(spread.getMin(), 3) + " to " + Words.number(spread.getMax(), 3)
                                        + ". The test of " + who(Cells.of(groups))
                                        + " weights each group by its precision, so its estimate is mostly that"
                                        + " of the group that varies least, not the average over patients. Read each group's own effect.");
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
