package org.markertrial.impl.text;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Words;

/** How a size or a power was found, and why. */
public sealed interface MethodFinding extends Finding {
    /** Why a method's figure cannot stand. */
    sealed interface Objection {
        String words();
    }

    /** The formula gave no figure at all. */
    enum NoFormula implements Objection {
        FOR_SIZE,
        FOR_RATES;

        @Override
        public String words() {
            return this == FOR_SIZE
                    ? "The formula finds no size"
                    : "No formula applies, as a rate that the test compares is 0 or 1";
        }
    }

    /** {@code subject} is the claim, if there are several. {@code truth} is null if too few trials can be simulated. */
    record Fault(
            SizeOptions.Method method,
            String patients,
            @Nullable String subject,
            double stated,
            @Nullable Double truth) implements Objection {
        @Override
        public String words() {
            return "With " + patients
                    + (method == SizeOptions.Method.FORMULA ? " the formula gives " : " the moments give ")
                    + (subject == null ? "" : subject + " a chance of ") + Words.percent(stated)
                    + (truth == null
                            ? ", which could not be checked, as too few such trials can be simulated"
                            : butInTruth(truth));
        }
    }

    /** Simulation contradicts the integrated power by an interim look. */
    record WrongAtLook(double stated, double truth) implements MethodFinding {
        @Override
        public String words() {
            return "Integration gives a power of " + Words.percent(stated) + " by one interim look" + butInTruth(truth)
                    + ".";
        }
    }

    private static String butInTruth(double truth) {
        return ", but the true chance is about " + Words.number(100 * truth, 2) + "%";
    }

    /** In a comparison, the designs whose formula is further from the truth than is {@code tolerated}. */
    record Switched(double tolerated, List<String> designs) implements MethodFinding {
        @Override
        public String words() {
            return "The formula is more than " + Words.number(100 * tolerated)
                    + " points from the true power of these designs, so another method was used: "
                    + Words.list(designs, "and") + ".";
        }
    }

    /** A comparison simulates a permutation test with so few trials. */
    record FewPermutedTrials(int trials) implements MethodFinding {
        @Override
        public String words() {
            return "Threshold designs are simulated, with " + trials
                    + " trials for each figure, so a power may be out by " + Words.number(100 / Math.sqrt(trials), 2)
                    + " points.";
        }
    }

    /** A figure by theory passed its check. */
    record Checked(SizeOptions.Method method, double tolerated) implements MethodFinding {
        @Override
        public String words() {
            return "Figures by " + (method == SizeOptions.Method.FORMULA ? "the formula" : "moments")
                    + " were checked, and lie within " + Words.number(100 * tolerated) + " points of the true power.";
        }
    }

    /** This method took over from one that failed. */
    record Replaced(Objection objection, SizeOptions.Method method) implements MethodFinding {
        @Override
        public String words() {
            return objection.words() + ". So `method` = \"" + Words.label(method) + "\" was used instead.";
        }
    }

    /** A simulation that takes over from a formula has at least so many trials. */
    record TrialsRaised(int trials) implements MethodFinding {
        @Override
        public String words() {
            return "`trials` was raised to " + trials
                    + ", to be more precise than the formula. With `method` = \"simulation\" it is used as given.";
        }
    }

    /** A power was found by simulation. */
    record SimulatedPower(int trials, long seed) implements MethodFinding {
        @Override
        public String words() {
            return "A simulated power comes from " + trials + " trials with seed " + seed + ".";
        }
    }

    /** The tables of the looks were found by simulation. */
    record LooksSimulated(int trials) implements MethodFinding {
        @Override
        public String words() {
            return "The chances at each look, and the expected sizes, come from " + trials + " simulated trials.";
        }
    }

    /** A size was found by simulation. One that {@code findsFollowUp} is a number of events. */
    record SimulatedSize(int trials, long seed, boolean findsFollowUp) implements MethodFinding {
        @Override
        public String words() {
            return "A simulated size comes from " + trials + " trials with seed " + seed
                    + (findsFollowUp ? "" : "; `n_low` and `n_high` are its 95% Monte Carlo interval")
                    + ", and `power` comes from as many further trials.";
        }
    }

    /** The Monte Carlo error of such a number. */
    record EventsInterval(int low, int high) implements MethodFinding {
        @Override
        public String words() {
            return "The 95% Monte Carlo interval of the events is " + low + " to " + high + ".";
        }
    }
}
