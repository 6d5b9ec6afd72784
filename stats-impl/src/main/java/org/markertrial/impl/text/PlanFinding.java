package org.markertrial.impl.text;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.TrialModel;

/** What a planned, simulated or compared trial assumes. */
public sealed interface PlanFinding extends Finding {
    /** What each analysis waits for. */
    record Cuts(List<Cut> cuts, TrialModel scenario, List<String> responses) implements PlanFinding {
        @Override
        public String words() {
            StringBuilder words = new StringBuilder();
            for (int k = 0; k < cuts.size() - 1; k++) {
                words.append("Analysis " + (k + 1) + " waits for "
                        + new CutWords(cuts.get(k), scenario, "", responses).conditions() + ". ");
            }
            CutWords last = new CutWords(cuts.get(cuts.size() - 1), scenario, "", responses);
            return words + "The final analysis waits for " + last.conditions() + "."
                    + (last.mayNeverCome()
                            ? " With no `max_time`, a trial that never gets those events makes no claim"
                                    + (cuts.size() > 1 ? " there." : ".")
                            : "")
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
