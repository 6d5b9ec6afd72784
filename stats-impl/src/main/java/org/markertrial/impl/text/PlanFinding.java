package org.markertrial.impl.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.TrialModel;

/** What a planned, simulated or compared trial assumes. */
public sealed interface PlanFinding extends Finding {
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

    record Assumed(TrialModel scenario) implements PlanFinding {
        @Override
        public String words() {
            return "Assumed: " + new ScenarioWords(scenario).describe() + ".";
        }
    }

    record AnalysedEarly(double enrolled, double n) implements PlanFinding {
        @Override
        public String words() {
            return "Only about " + Math.round(enrolled) + " of the " + Math.round(n)
                    + " patients are expected to enter before the analysis.";
        }
    }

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

    record TakenAsPositive(String band) implements PlanFinding {
        @Override
        public String words() {
            return "The band \"" + band + "\" is taken as marker-positive.";
        }
    }

    record FalsePositives(int trials, long seed) implements PlanFinding {
        @Override
        public String words() {
            return "False-positive rates come from " + trials + " simulated trials (seed " + seed
                    + ") under each row's null hypothesis.";
        }
    }

    record Powered(String test, boolean sharesClaim, boolean otherClaims) implements PlanFinding {
        @Override
        public String words() {
            return "The size powers " + test + "."
                    + (sharesClaim
                            ? " `own_test_power` is that test's power; `power` adds the trials in which the overall test gives the claim."
                            : otherClaims ? " Name another hypothesis, or several, with `claim`." : "");
        }
    }

    record Simulated(long trials, boolean severalSizes, long seed) implements PlanFinding {
        @Override
        public String words() {
            return Words.count(trials, "trial") + " simulated" + (severalSizes ? " at each size" : "") + ", with seed "
                    + seed + ".";
        }
    }

    record PerTrial(int rows) implements PlanFinding {
        @Override
        public String words() {
            return "`per_trial` has " + Words.count(rows, "row") + ": one for each trial, look and claim.";
        }
    }

    record AveragesOf(String endpoint) implements PlanFinding {
        @Override
        public String words() {
            return "The averages are of " + endpoint + ", in all patients.";
        }
    }

    record Bias(boolean survival) implements PlanFinding {
        @Override
        public String words() {
            return "A bias is the naive estimate less the true effect, in the trials that keep that hypothesis"
                    + (survival ? ", as a log hazard ratio." : ".");
        }
    }
}
