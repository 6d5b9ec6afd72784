package org.markertrial.impl.text;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.impl.model.Measures;

/** What a graph decides, and whom its claims cover. */
public sealed interface GraphFinding extends Finding {
    /** The conclusion of a worst case. */
    record WorstCoverage(double rate) implements GraphFinding {
        String chance() {
            return "A band without benefit can be covered by a claim with chance up to " + Words.percent(rate);
        }

        @Override
        public String words() {
            return chance()
                    + ". That is approached as the effects in all the other bands grow, whatever the bands' shares.";
        }
    }

    /** {@code futile} hypotheses have just crossed an inefficacy boundary, and {@code open} ones go on. Analyses are counted from 1. */
    record Decided(List<Rejection> made, List<String> futile, List<String> open, int analysis, int analyses)
            implements GraphFinding {
        /** {@code subject} is its endpoint, arm and population. It has a {@code margin} if it shows non-inferiority. */
        public record Rejection(
                String hypothesis,
                String subject,
                int analysis,
                @Nullable Double margin) {}

        private String shown(Rejection each) {
            return each.subject + " (`" + each.hypothesis + "`"
                    + (each.margin == null ? "" : ", by a margin of " + Words.number(each.margin, 6))
                    + (analyses == 1 ? "" : ", at analysis " + each.analysis) + ")";
        }

        private Stream<String> shown(String what, boolean margin) {
            List<String> own = made.stream()
                    .filter(each -> (each.margin != null) == margin)
                    .map(this::shown)
                    .toList();
            return own.isEmpty() ? Stream.empty() : Stream.of(what + " is shown on " + String.join("; on ", own) + ".");
        }

        @Override
        public String words() {
            return (made.isEmpty()
                            ? "No benefit is shown" + (open.isEmpty() ? "." : " yet.")
                            : Stream.concat(shown("Benefit", false), shown("Non-inferiority", true))
                                    .collect(Collectors.joining(" ")))
                    + (futile.isEmpty()
                            ? ""
                            : " The inefficacy boundary advises stopping "
                                    + (open.isEmpty() ? "the trial, as it is crossed for " : "the test of ")
                                    + Words.code(futile) + ".")
                    + (open.isEmpty()
                            ? futile.isEmpty() && analysis < analyses ? " No test is left, so the trial stops." : ""
                            : " After analysis " + analysis + " of " + analyses + ", the trial goes on for "
                                    + Words.code(open) + ".");
        }
    }

    /** In a worst case, the band that stands for all that the design does not name. */
    record AnyUnnamedBand(String band) implements GraphFinding {
        @Override
        public String words() {
            return "\"" + band
                    + "\" stands for any band that no hypothesis names. Give the design's `bands` to list them all.";
        }
    }

    /** Only a {@code sized} trial has the correlations that they need. */
    record ParametricBoundaries(boolean sized) implements GraphFinding {
        @Override
        public String words() {
            return sized
                    ? "An intersection is rejected when any of its hypotheses crosses its boundary there, and a hypothesis when every intersection that holds it is."
                    : "These are the weighted Bonferroni boundaries. The parametric test's are lower, and depend on the bands' shares: give a scenario and a size for them.";
        }
    }

    /** Which of the published analyses, counted from 1, tells the most bands apart. */
    record BandsOfAnalysis(String endpoint, int analysis) implements GraphFinding {
        @Override
        public String words() {
            return "The bands' results on " + endpoint + " are those of analysis " + analysis + ".";
        }
    }

    /** {@code bands} are those that fail the guard. */
    record HeldBack(String hypothesis, String bands) implements GraphFinding {
        @Override
        public String words() {
            return Words.code(List.of(hypothesis))
                    + " crossed its boundary, but its guard holds it back for lack of evidence in: " + bands + ".";
        }
    }

    /** These hypotheses have no planned information. */
    record SpentAsDesigned(List<String> hypotheses) implements GraphFinding {
        @Override
        public String words() {
            return "The level of " + Words.code(hypotheses)
                    + " is spent at the fractions in the design. Give the `planned` final information to spend it by the information that is reached.";
        }
    }

    /** A hypothesis's boundary at this look. */
    record Inefficacy(String hypothesis, InefficacyBound bound) implements GraphFinding {
        @Override
        public String words() {
            return "The inefficacy boundary of " + Words.code(List.of(hypothesis)) + " is " + bound.words() + ".";
        }
    }

    /** These hypotheses hold some of the level, but lack their latest result. */
    record Unreported(List<String> hypotheses) implements GraphFinding {
        @Override
        public String words() {
            return "There is no result for the latest look of " + Words.code(hypotheses)
                    + ", so it is not tested there.";
        }
    }

    /** Qualifies the conclusion. */
    record CoversWithoutBenefit(List<EndpointBand> bands) implements GraphFinding {
        @Override
        public String words() {
            return "But the claims cover " + Words.each(bands, EndpointBand::words)
                    + ", whose own results show no benefit.";
        }
    }

    /** How a hypothesis of several bands is tested, where the data have no strata. */
    record SeveralBands(boolean pooled) implements GraphFinding {
        @Override
        public String words() {
            return "A test of several bands is " + (pooled ? "not stratified." : "stratified by band.");
        }
    }

    /** So many patients without a marker take part. */
    record UnknownIncluded(long patients, boolean pooled) implements GraphFinding {
        @Override
        public String words() {
            return "The tests of all patients include the " + Words.count(patients, "patient") + " without a marker"
                    + (pooled ? "." : ", as a stratum of their own.");
        }
    }

    /** The endpoints' estimates are on different scales. */
    record Scales(List<GraphAnalysis.Scale> scales) implements GraphFinding {
        @Override
        public String words() {
            return "The estimates are "
                    + Words.each(scales, scale -> Measures.words(scale.measure()) + "s on " + scale.endpoint()) + ".";
        }
    }

    /** These hypotheses had their latest look at an earlier analysis. */
    record NotTestedAgain(List<String> hypotheses) implements GraphFinding {
        @Override
        public String words() {
            return "There is no new test of " + Words.code(hypotheses)
                    + " at this analysis. The p-value shown is that of the last look.";
        }
    }

    /** In published results, the band of the patients whom no hypothesis names. */
    record UnnamedBand(String band) implements GraphFinding {
        @Override
        public String words() {
            return "The band \"" + band
                    + "\" is the patients whom no hypothesis names. The design's `bands` can name them.";
        }
    }
}
