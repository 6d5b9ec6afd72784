package org.markertrial.impl.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.TrialModel;

/** What a planned, simulated or compared trial assumes. */
public sealed interface PlanFinding extends Finding {
    /** What the final analysis waits for. */
    record FinalCut(Cut cut, TrialModel scenario) implements PlanFinding {
        private String length(double time) {
            return TimeWords.of(scenario).length("a time of", Words.number(time));
        }

        @Override
        public String words() {
            List<String> conditions = new ArrayList<>();
            if (cut.events() != null) {
                conditions.add(Words.count(cut.events(), "event"));
            }
            if (cut.eventsPositive() != null) {
                conditions.add(Words.count(cut.eventsPositive(), "event") + " in marker-positive patients");
            }
            if (cut.time() != null) {
                conditions.add(length(cut.time()) + " from the start of accrual");
            }
            if (cut.followUp() != null) {
                conditions.add(length(cut.followUp()) + " from the end of accrual");
            }
            String unreached = cut.events() == null && cut.eventsPositive() == null
                    ? "."
                    : ". With no `max_time`, a trial that never gets those events makes no claim.";
            return "The final analysis waits for " + Words.list(conditions, "and")
                    + (cut.maxTime() == null
                            ? unreached
                            : ", but comes no later than " + length(cut.maxTime()) + " from the start.")
                    + (scenario.timeline().followUp() == null ? "" : " The scenario's `follow_up` does not time it.");
        }
    }

    /** The scenario, in full. */
    record Assumed(TrialModel scenario) implements PlanFinding {
        @Override
        public String words() {
            return "Assumed: " + new ScenarioWords(scenario).describe() + ".";
        }
    }

    /** The analysis comes before accrual ends. */
    record AnalysedEarly(double enrolled, double n) implements PlanFinding {
        @Override
        public String words() {
            return "Only about " + Math.round(enrolled) + " of the " + Math.round(n)
                    + " patients are expected to enter before the analysis.";
        }
    }

    /** The designs have one size or, without {@code n}, one power. */
    record Compared(@Nullable Integer n, double power, boolean anyGraph) implements PlanFinding {
        @Override
        public String words() {
            return n != null
                    ? "Each design randomises " + n + " patients."
                    : "Each design is sized for a power of " + Words.percent(power)
                            + "; a subgroup design, in its marker-positive patients"
                            + (anyGraph ? "; a graph, for its hypothesis with the most weight." : ".");
        }
    }

    /** The band of a scenario that designs of two marker groups enrich for. */
    record TakenAsPositive(String band) implements PlanFinding {
        @Override
        public String words() {
            return "The band \"" + band + "\" is taken as marker-positive.";
        }
    }

    /** How a comparison found those rates. */
    record FalsePositives(int trials, long seed) implements PlanFinding {
        @Override
        public String words() {
            return "False-positive rates come from " + trials + " simulated trials (seed " + seed
                    + ") under each row's null hypothesis.";
        }
    }

    /** The conclusion of a size. It says if the overall test can give the claim too, or if other claims can be named. */
    record Powered(String test, boolean sharesClaim, boolean otherClaims) implements PlanFinding {
        @Override
        public String words() {
            return "The size powers " + test + "."
                    + (sharesClaim
                            ? " `own_test_power` is that test's power; `power` adds the trials in which the overall test gives the claim."
                            : otherClaims ? " Name another hypothesis, or several, with `claim`." : "");
        }
    }

    /** The trials at each size. */
    record Simulated(long trials, boolean severalSizes, long seed) implements PlanFinding {
        @Override
        public String words() {
            return Words.count(trials, "trial") + " simulated" + (severalSizes ? " at each size" : "") + ", with seed "
                    + seed + ".";
        }
    }

    /** The length of that table. */
    record PerTrial(int rows) implements PlanFinding {
        @Override
        public String words() {
            return "`per_trial` has " + Words.count(rows, "row") + ": one for each trial, look and claim.";
        }
    }

    /** Whose events a simulation counts, where its hypotheses' differ. */
    record AveragesOf(String endpoint) implements PlanFinding {
        @Override
        public String words() {
            return "The averages are of " + endpoint + ", in all patients.";
        }
    }

    /** What a simulation of adaptive enrichment means by that. */
    record Bias(boolean survival) implements PlanFinding {
        @Override
        public String words() {
            return "A bias is the naive estimate less the true effect, in the trials that keep that hypothesis"
                    + (survival ? ", as a log hazard ratio." : ".");
        }
    }
}
