package org.markertrial.impl.text;

import org.markertrial.api.internal.Words;

/** What an optimum is, and how it was found. */
public sealed interface OptimumFinding extends Finding {

    /** The conclusion for adaptive enrichment. */
    record BestTiming(int n, String claim, double interim, double power, double powerAsGiven)
            implements OptimumFinding {
        @Override
        public String words() {
            return "With " + Words.count(n, "patient") + ", the power to " + EnrichmentFinding.aim(claim)
                    + " is greatest with the look after " + Words.percent(interim) + " of them: " + Words.percent(power)
                    + ", against " + Words.percent(powerAsGiven) + " as given.";
        }
    }

    /** What its other columns are. A rule {@code withoutBars} has none to choose. */
    record Safeguards(boolean withoutBars) implements OptimumFinding {
        @Override
        public String words() {
            return "`if_only_positives` is the chance of a claim if negatives gain nothing, `if_all_gain` that of the overall claim if they gain as much as positives, and `stop_if_none` that of stopping early if nobody gains."
                    + (withoutBars ? "" : " The bars are the best that keep all three as high as they were.");
        }
    }

    /** The formula is out by more than this {@code gap}. */
    record RankedBySimulation(double gap) implements OptimumFinding {
        @Override
        public String words() {
            return "The formula is over " + Words.number(100 * gap)
                    + " points from the true power here, so the timings were ranked by simulation, and `power` is simulated. The bars, and the three other chances, still come from the formula.";
        }
    }

    /** The conclusion for a graph. A search that is not {@code byOwnTest} used Bonferroni's. */
    record BestWeights(String aim, int n, boolean sizeGiven, double power, boolean byOwnTest)
            implements OptimumFinding {
        @Override
        public String words() {
            return "The weights maximise the large-sample chance " + aim + " with " + Words.count(n, "patient")
                    + (sizeGiven ? "" : ", which the given weights need for a power of about " + Words.percent(power))
                    + ". The transitions are kept." + (byOwnTest ? "" : " The search used Bonferroni's boundaries.");
        }
    }

    /** The conclusion for a strategy or stratified design. */
    record BestRatios(boolean forResponders, boolean higherIsBenefit, double power) implements OptimumFinding {
        @Override
        public String words() {
            return forResponders
                    ? "These ratios give the " + (higherIsBenefit ? "most" : "fewest")
                            + " expected responders that keep a power of " + Words.percent(power) + "."
                    : "These ratios give the effect the largest ratio to its standard error.";
        }
    }

    /** The conclusion for any other design. */
    record BestShare(String test) implements OptimumFinding {
        @Override
        public String words() {
            return "This share treated gives the most power to " + test + ".";
        }
    }

    /** Whether so many {@code shares} had to be simulated. */
    record ShareMethod(boolean simulated, int shares) implements OptimumFinding {
        @Override
        public String words() {
            return simulated
                    ? "The moments are too rough for this trial, so it was simulated at " + Words.count(shares, "share")
                            + "."
                    : "The sizes and powers are by moments, and the powers were checked by simulation. The papers' formula, which a size tries first, can give other sizes.";
        }
    }

    /** The power at which the sizes are given, and the size at which the powers are. */
    record Columns(double power, int n) implements OptimumFinding {
        @Override
        public String words() {
            return "`n_exact` is the size for a power of " + Words.percent(power) + "; `power` is that with " + n
                    + " patients.";
        }
    }
}
