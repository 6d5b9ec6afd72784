package org.markertrial.impl.text;

import java.util.List;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.api.result.Notice;

/** Where a design, or a method of planning it, misleads. */
public sealed interface PlanWarning extends Warning {
    /** What to do about a test that does not hold its level: one that was {@code named}, or else one that the scenario biases. */
    static String remedy(boolean named) {
        return named
                ? "The default, `test` = \"auto\", holds it."
                : "The scenario's assay, prognostic factors or delayed effect make the groups that the trial sees differ, although their true effects are alike.";
    }

    /** A method that was asked for failed its check. */
    record RoughPower(MethodFinding.Fault fault) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.ROUGH_FORMULA,
                    fault.words() + "." + (fault.truth() == null ? "" : " `method` = \"auto\" finds one that holds."));
        }
    }

    /** The same at an interim look. */
    record RoughAtLook(MethodFinding.WrongAtLook fault) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(Notice.Code.ROUGH_FORMULA, fault.words() + " `method` = \"auto\" simulates the looks.");
        }
    }

    /** {@code controlling} is an `alpha_positive` that controls it. */
    record FalseClaim(double rate, double alpha, Cause cause, double controlling) implements PlanWarning {
        /** What leaves the negatives unprotected. */
        public enum Cause {
            PROCEDURE,
            UNKNOWN_MARKERS,
            EARLY_SPENDING,
            ALPHA_POSITIVE
        }

        @Override
        public Notice notice() {
            String cure =
                    switch (cause) {
                        case PROCEDURE -> "MaST and the sequential procedure control it.";
                        case UNKNOWN_MARKERS ->
                            "Leaving out patients without a marker (`unavailable` = \"exclude\") removes their part in this.";
                        case EARLY_SPENDING ->
                            "The looks spend so much early that the positives' final boundary is high. Spend less early, or raise `alpha_positive`.";
                        case ALPHA_POSITIVE -> "An `alpha_positive` of " + Words.number(controlling) + " controls it.";
                    };
            return new Notice(
                    Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED,
                    "If the treatment helps only marker-positive patients, the chance of claiming benefit in negatives too can reach "
                            + Words.number(100 * rate, 5) + "%, against an `alpha` of " + Words.percent(alpha) + ". "
                            + cure);
        }
    }

    /** A graph's worst case is above its level. */
    record BandUnprotected(GraphWorstCase.Row worst, double alpha) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.BAND_WITHOUT_BENEFIT,
                    new GraphFinding.WorstCoverage(worst.errorRate()).chance() + " (\"" + worst.band() + "\" on "
                            + worst.endpoint() + "), against an `alpha` of " + Words.percent(alpha)
                            + ". A `guard` on every hypothesis that has more than one band limits this.");
        }
    }

    /** {@code reason} follows "as". */
    record InteractionUnidentified(String reason) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.INTERACTION_NOT_IDENTIFIED,
                    "This design cannot identify the interaction, as " + reason + ". A stratified design can.");
        }
    }

    /** The prevalence that the design takes as {@code known} is not the one that is {@code seen} in the scenario. */
    record PrevalenceMismatch(double known, double seen) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.PREVALENCE_MISMATCH,
                    "The design takes `prevalence` as " + Words.percent(known) + ", but " + Words.percent(seen)
                            + " test positive in this scenario. A test that uses it is biased, and can reject with no effect. Leave it to be estimated.");
        }
    }

    /** Claims cover these bands too often, although they gain nothing. {@code named} is whether the design names its endpoints. */
    record Overclaimed(long n, List<BandCoverage> bands, boolean named, double alpha, boolean anyBenefit, String remedy)
            implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.BAND_WITHOUT_BENEFIT,
                    "Claims reach patients who gain nothing. With " + Words.count(n, "patient")
                            + ", a claim covers the band "
                            + Words.each(
                                    bands,
                                    band -> (named
                                                    ? new EndpointBand(
                                                                    band.endpoint()
                                                                            + (band.arm() == null
                                                                                    ? ""
                                                                                    : " for " + band.arm()),
                                                                    band.band())
                                                            .words()
                                                    : "\"" + band.band() + "\"")
                                            + " in " + Words.percent(band.probability()))
                            + (bands.get(0).prior() == null ? " of trials" : " of the trials in which it gains nothing")
                            + ", against an `alpha` of " + Words.percent(alpha)
                            + (anyBenefit
                                    ? ". The family-wise level protects populations, not the bands inside them. "
                                            + remedy
                                    : ". No band benefits, so the tests do not hold their level in a trial of this size."));
        }
    }

    /** {@code named} is whether the design names the test, in place of the default. */
    record LevelInflated(long n, double rate, long trials, boolean inNegatives, double alpha, boolean named)
            implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.LEVEL_INFLATED,
                    "With " + Words.count(n, "patient") + " the test does not hold its level: "
                            + Words.percent(rate) + " of " + trials
                            + " trials simulated under the null hypothesis make "
                            + (inNegatives ? "the claim in negatives" : "a claim") + ", against an `alpha` of "
                            + Words.percent(alpha) + ". " + remedy(named));
        }
    }

    /** The same, where too few trials can be simulated to tell. */
    record LevelInDoubt(long n, boolean named) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.LEVEL_INFLATED,
                    "With " + Words.count(n, "patient")
                            + " the test may not hold its level, as its counts are few or uneven; too few trials can be simulated to tell. "
                            + remedy(named));
        }
    }

    /** In a simulation, which lists the reasons. */
    record TrialsNotAnalysed(long failed, long trials) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.TRIALS_NOT_ANALYSED,
                    failed + " of the " + trials
                            + " trials could not be analysed in full, and a test that cannot be computed makes no claim. The reasons are in `failures`.");
        }
    }

    /** In a simulated size or power, which gives the commonest. */
    record ShareNotAnalysed(double share, String reason) implements PlanWarning {
        @Override
        public Notice notice() {
            return new Notice(
                    Notice.Code.TRIALS_NOT_ANALYSED,
                    Words.percent(share)
                            + " of the simulated trials could not be analysed in full, and a test that cannot be computed makes no claim. Most often that is because "
                            + reason + ".");
        }
    }
}
