package org.markertrial.impl.text;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.model.Measures;

/** What an adaptive enrichment trial selects and shows. */
public sealed interface EnrichmentFinding extends Finding {
    /** Words to follow "the power to". */
    static String aim(String claim) {
        return claim.equals(Claims.ANY) ? "make either claim" : "make the claim in " + who(claim);
    }

    private static String who(String population) {
        return population.equals(Claims.OVERALL) ? "all patients" : "marker-" + population + " patients";
    }

    /** Words to follow "the trial". {@code goes} is that verb in the tense that is wanted. */
    static String option(Selection selection, String goes) {
        return switch (selection) {
            case POSITIVE -> goes + " on with marker-positive patients alone";
            case OVERALL -> goes + " on with everyone, to test all patients together";
            case BOTH -> goes + " on with everyone, to test both hypotheses";
            case NONE -> "stops";
            case CLAIMED -> "stops with a claim";
        };
    }

    /** Without {@code bars}, the rule keeps the better population. */
    record Rule(AdaptiveEnrichmentDesign.@Nullable Bars bars, Analysis.Measure measure, boolean largerIsBetter)
            implements EnrichmentFinding {
        @Override
        public String words() {
            String scale = Measures.words(measure);
            if (bars == null) {
                return "The rule keeps one hypothesis: that of marker-positive patients or of all patients, whichever has the better "
                        + scale + " at the look.";
            }
            String beyond = largerIsBetter ? " is above " : " is below ";
            return "The rule keeps the hypothesis of marker-positive patients if their " + scale + " at the look"
                    + beyond + Words.number(bars.positive(), 6) + ", and that of all patients if the " + scale + " in "
                    + who(bars.negative() != null ? Claims.NEGATIVE : Claims.OVERALL) + beyond
                    + Words.number(bars.other(), 6) + ". With neither, the trial stops.";
        }
    }

    /** The information that conditional powers assume, and whether their effects are {@code asSeen} so far. */
    record StillToCome(EnrichmentInterim interim, boolean asSeen) implements EnrichmentFinding {
        @Override
        public String words() {
            long second = Math.round(interim.secondStage());
            return "Conditional powers take stage 2 to have "
                    + (interim.measure() != Analysis.Measure.HAZARD_RATIO
                            ? Words.count(second, "patient")
                            : Words.count(second, "event") + ", and stage 1's patients to have "
                                    + Math.round(interim.stillToCome()) + " more")
                    + (asSeen
                            ? ". They take the effects to be as seen so far, which flatters the better-looking population."
                            : ".");
        }
    }

    /** Stage 2's patients do not fit the selection, which the user has {@code given} or the rule has made. */
    record Mismatch(Selection selected, boolean given) implements EnrichmentFinding {
        @Override
        public String words() {
            String data =
                    switch (selected) {
                        case NONE, CLAIMED -> ", but the data hold patients from stage 2.";
                        case OVERALL, BOTH -> ", but stage 2 has no marker-negative patients.";
                        case POSITIVE -> ", so stage 2's marker-negative patients are left out.";
                    };
            return given
                    ? "`selected` is \"" + Words.label(selected) + "\"" + data
                    : "By the rule the trial " + option(selected, "goes") + data
                            + " If the rule was overruled, say what was `selected`.";
        }
    }

    /** The one-sided nominal levels of the look and of the final analysis, which are {@code correlated} if both have the same statistics of stage 1. */
    record Levels(double early, double last, boolean correlated) implements EnrichmentFinding {
        @Override
        public String words() {
            return early == 0
                    ? "The interim look makes no claim."
                    : "The closed test is made on stage 1 at the look, at a one-sided nominal level of "
                            + Words.number(early)
                            + ", and the trial stops if that makes any claim. The final one is at " + Words.number(last)
                            + (correlated
                                    ? "."
                                    : ": the level that is left, since stage 1's patients are followed beyond the look.");
        }
    }

    /** The conclusion of either analysis, if it ends the trial. */
    record Shown(List<String> claims, Selection selected) implements EnrichmentFinding {
        @Override
        public String words() {
            return (claims.isEmpty()
                            ? "No benefit is shown."
                            : "Benefit is shown " + Words.each(claims, claim -> "in " + who(claim))
                                    + (claims.contains(Claims.OVERALL)
                                            ? " together. That does not show that marker-negative patients benefit."
                                            : "."))
                    + (selected == Selection.CLAIMED
                            ? " The trial stops at its interim look."
                            : " After its interim look the trial " + option(selected, "went") + ".");
        }
    }

    /** Stage 1's {@code share} of the patients is not the one that was planned. */
    record WeightKept(double share, double planned) implements EnrichmentFinding {
        @Override
        public String words() {
            return "Stage 1 has " + Words.percent(share) + " of the patients, but keeps the weight that was planned, "
                    + Words.percent(planned) + ". The level rests on that.";
        }
    }

    /** The design does not say how many events stage 1 was to have. */
    record FirstStageUnchecked(long events) implements EnrichmentFinding {
        @Override
        public String words() {
            return "The level holds only if stage 1's patients were followed, in both marker groups, to a number of events that was fixed in advance. They have "
                    + events + ". Give the design its `stage1_events` to have that checked.";
        }
    }

    /** {@code effects} are differences or log hazard ratios. */
    record OptionEffects(Analysis.Measure measure, ByMarker effects, boolean asSeen) implements EnrichmentFinding {
        @Override
        public String words() {
            return "Each row is the chance of a claim if the trial goes on with that option, and the "
                    + Measures.words(measure) + " is " + Words.number(Measures.scaled(measure, effects.positive()))
                    + " in positives and " + Words.number(Measures.scaled(measure, effects.negative()))
                    + " in negatives"
                    + (asSeen
                            ? ", as seen so far. The better-looking population's estimate tends to be too good."
                            : ".");
        }
    }

    /** The trial did not go on with what the rule selected. */
    record RuleOverruled(Selection ruled) implements EnrichmentFinding {
        @Override
        public String words() {
            return "The rule was overruled: by it, the trial " + option(ruled, "goes")
                    + ". The level holds whatever is selected.";
        }
    }

    /** The estimate that is conditional on the selection could not be found. */
    record SecondStageEstimate(boolean survival) implements EnrichmentFinding {
        @Override
        public String words() {
            return "An adjusted estimate is stage 2's own, which no selection can bias. Stage 1 can add to it only if the rule was followed and the interim estimates are finite and known"
                    + (survival ? "; for those, give this `look` the interim analysis as its `previous` one." : ".");
        }
    }

    /** The conclusion of the interim look. */
    record Selected(Selection ruled, Selection selected) implements EnrichmentFinding {
        @Override
        public String words() {
            return "By the rule, the trial " + option(ruled, "goes") + "."
                    + (selected == ruled ? "" : " That is overruled: it " + option(selected, "goes") + ".")
                    + " No claim is made at this look.";
        }
    }
}
