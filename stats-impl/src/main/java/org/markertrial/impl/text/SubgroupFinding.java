package org.markertrial.impl.text;

import java.util.List;
import org.markertrial.api.Bounds;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.Cells;

/** What MaST and its rivals claim, and what they protect. */
public sealed interface SubgroupFinding extends Finding {
    /** {@code byOverall} is whether the test of all patients gives the claims. */
    record Claimed(boolean positive, boolean negative, boolean byOverall, boolean margin) implements SubgroupFinding {
        boolean any() {
            return positive || negative;
        }

        String none() {
            return "No " + (margin ? "non-inferiority" : "benefit") + " may be claimed";
        }

        @Override
        public String words() {
            String claimed = (margin ? "Non-inferiority" : "Benefit") + " may be claimed for marker-";
            if (positive && negative) {
                return claimed + "positive and marker-negative patients"
                        + (byOverall ? ", on the strength of the test of all patients." : ", each by their own test.");
            }
            return any() ? claimed + (positive ? "positive" : "negative") + " patients only." : none() + ".";
        }
    }

    /**
     * The conclusion of an interim look.
     *
     * @param futile the populations whose tests have just crossed the inefficacy boundary
     * @param nested whether the positives are tested among all patients too
     * @param closed the patients who leave the trial
     */
    record AtLook(Claimed claimed, List<Cells> futile, boolean nested, Cells closed) implements SubgroupFinding {
        private String crossed() {
            String who = Words.each(futile, MonitoringWords::patients);
            return Character.toUpperCase(who.charAt(0)) + who.substring(1)
                    + " have crossed the inefficacy boundary, which advises stopping ";
        }

        @Override
        public String words() {
            boolean over = closed.equals(Cells.ALL);
            if (over && !claimed.any()) {
                return futile.isEmpty()
                        ? claimed.words() + " The trial stops."
                        : crossed() + "the trial with no claim.";
            }
            return (claimed.any() ? claimed.words() : claimed.none() + " yet.")
                    + (futile.isEmpty() || claimed.byOverall
                            ? ""
                            : " " + crossed() + (nested ? "the marker-negative group." : "that group."))
                    + (over
                            ? " The trial stops."
                            : Cells.POSITIVE.within(closed)
                                    ? " The trial continues in marker-negative patients."
                                    : " The trial continues.");
        }
    }

    /** The prevalences that were searched. */
    record WorstCaseRange(Bounds prevalence) implements SubgroupFinding {
        @Override
        public String words() {
            return "The worst case is over every effect in positives, and a prevalence (their share of the information) from "
                    + Words.exact(prevalence.low()) + " to " + Words.exact(prevalence.high())
                    + ". An infinite mean z marks a rate that is only approached.";
        }
    }

    /** The least level for positives at which MaST protects negatives. */
    record LeastControlling(double alphaPositive) implements SubgroupFinding {
        @Override
        public String words() {
            return "The smallest `alpha_positive` with no excess at all is " + Words.number(alphaPositive, 5)
                    + "; a little below it the excess is negligible.";
        }
    }

    /** Where none was published. Differences can be combined only if they are {@code weighted} by patients. */
    record OverallEstimate(boolean hazardRatios, boolean weighted) implements SubgroupFinding {
        @Override
        public String words() {
            return hazardRatios
                    ? "The overall estimate combines the two groups' estimates by their information."
                    : weighted
                            ? "The overall estimate weights the two groups' differences by their patients."
                            : "There is no overall estimate without `overall` or `n`.";
        }
    }

    /** Why MaST's test of all patients has no adjusted estimate. */
    record OverallUnadjusted(boolean tested, boolean positivesRejected) implements SubgroupFinding {
        @Override
        public String words() {
            return tested
                    ? "The test of all patients is made only at the end, so it has no adjusted estimate. Its own does not allow for the trials that stop before then."
                    : positivesRejected
                            ? "The estimate in all patients is not adjusted."
                            : "The test of all patients is not made, since the negatives were stopped at an earlier look.";
        }
    }
}
