package org.markertrial.impl.text;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.model.Measures;

/** What a threshold trial shows. A {@code subset} is its rule, such as "ap > 33". */
public sealed interface ThresholdFinding extends Finding {
    /** The conclusion, if it is about all patients. */
    record EffectInAll(boolean helps) implements ThresholdFinding {
        @Override
        public String words() {
            return "The treatment " + (helps ? "helps" : "harms") + " all patients.";
        }
    }

    /** Without a {@code subset}, all patients gave the largest statistic. */
    record EffectInSome(boolean helps, @Nullable String subset) implements ThresholdFinding {
        @Override
        public String words() {
            return "The treatment " + (helps ? "helps" : "harms") + " some patients; the evidence is strongest in "
                    + (subset == null ? "all patients." : "patients with " + subset + ".");
        }
    }

    /** The conclusion, if no test is significant. */
    record NoEffect(boolean subsetsTried) implements ThresholdFinding {
        @Override
        public String words() {
            return "No effect is shown" + (subsetsTried ? ", in all patients or in a subset." : " in all patients.");
        }
    }

    /** One side of the cut-off goes against the conclusion, which is of benefit if it {@code helps}. */
    record Contradiction(boolean inside, boolean helps, boolean inAll) implements ThresholdFinding {
        String data() {
            return "the data of patients " + (inside ? "inside" : "outside") + " the estimated subset show "
                    + (helps ? "harm" : "benefit");
        }

        @Override
        public String words() {
            return "But " + data() + (inAll ? ", so the claim should not be taken to hold for them." : ".");
        }
    }

    /** Each marker is cut into {@code groups}. The data may be {@code stratified} too, and their strata {@code kept}. */
    record CutoffStrata(int groups, int markers, boolean stratified, boolean kept) implements ThresholdFinding {
        @Override
        public String words() {
            return "The cut-off is where the treatment's effect changes most, within "
                    + (groups == 10 ? "deciles" : groups + " groups of equal size") + " of "
                    + (markers > 1 ? "each" : "the") + " marker"
                    + (!stratified
                            ? "."
                            : kept
                                    ? " in each stratum."
                                    : ". These take the place of the strata, which are too small to split.");
        }
    }

    /** The subset that fits best, which may have {@code noEstimate} of its effect. */
    record EstimatedSubset(String subset, boolean noEstimate, Analysis.Measure measure) implements ThresholdFinding {
        @Override
        public String words() {
            return "The estimated subset is " + subset + ". "
                    + (noEstimate ? "Any estimate in it would be" : "Its " + Measures.words(measure) + " is")
                    + " optimistic, because the same data chose the subset.";
        }
    }

    /** No cut-off leaves enough patients. The {@code twoStage} procedure tries only those from the median up. */
    record NoSubset(boolean twoStage) implements ThresholdFinding {
        @Override
        public String words() {
            return "No subset was large enough to be tried: none has `min_share` of the patients"
                    + (twoStage ? " and at most half of them" : "")
                    + ", with outcomes that vary. So only all patients are tested.";
        }
    }

    /** Planning makes fewer than the analysis will. */
    record FewerPermutations(ThresholdDesign.Procedure procedure, long permutations) implements ThresholdFinding {
        @Override
        public String words() {
            return "Simulated trials of procedure " + Words.label(procedure) + " use " + permutations
                    + " permutations, which costs a little power.";
        }
    }
}
