package org.markertrial.impl.text;

import org.markertrial.api.data.Exclusion;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Measures;

/** What a strategy or stratified trial shows. */
public sealed interface StrategyFinding extends Finding {
    /** The between-strategy test is significant. */
    record StrategiesDiffer(boolean guidedBetter, boolean marginalEffect) implements StrategyFinding {
        @Override
        public String words() {
            return "The guided arm did " + (guidedBetter ? "better" : "worse") + " than the unguided arm"
                    + (marginalEffect ? ", after allowing for the marginal effect." : ".");
        }
    }

    /** The test of a common effect is significant. */
    record CommonEffect(boolean helps) implements StrategyFinding {
        @Override
        public String words() {
            return "In all patients together the treatment " + (helps ? "helps." : "harms.");
        }
    }

    /** The interaction is significant. */
    record Interaction(Band favoured) implements StrategyFinding {
        @Override
        public String words() {
            return "The treatment effect differs by marker: it is more favourable in marker-" + favoured.label()
                    + " patients.";
        }
    }

    /** Gail and Simon's test is significant. */
    record OppositeEffects(boolean helpsPositives) implements StrategyFinding {
        @Override
        public String words() {
            return "The treatment " + (helpsPositives ? "helps" : "harms") + " marker-positive patients and "
                    + (helpsPositives ? "harms" : "helps") + " marker-negative patients.";
        }
    }

    /** The conclusion of a test in each marker group. */
    record EachGroup(Verdict positive, Verdict negative, boolean last) implements StrategyFinding {
        /** Where one group stands. */
        public enum Verdict {
            UNTESTED,
            SHOWN_EARLIER,
            HELPS,
            HARMS,
            FUTILE,
            NOT_SHOWN,
            CONTINUES
        }

        private String in(Band group, Verdict verdict) {
            String among = "In marker-" + group.label() + " patients ";
            String stops = last ? "." : ", and that group stops.";
            return switch (verdict) {
                case UNTESTED -> "Marker-" + group.label() + " patients could not be tested.";
                case SHOWN_EARLIER -> among + "an effect was shown at an earlier look.";
                case HELPS -> among + "the treatment helps" + stops;
                case HARMS -> among + "the treatment harms" + stops;
                case FUTILE -> among + "the inefficacy boundary is crossed, which advises stopping that group.";
                case NOT_SHOWN -> among + "no effect is shown.";
                case CONTINUES -> among + "the boundary is not crossed, and the trial continues.";
            };
        }

        @Override
        public String words() {
            return in(Band.POSITIVE, positive) + " " + in(Band.NEGATIVE, negative);
        }
    }

    /** The scale on which the interaction is tested. */
    record InteractionScale(Analysis.Measure measure) implements StrategyFinding {
        @Override
        public String words() {
            return "The interaction is tested on the scale of the " + Measures.words(measure)
                    + ". Effects that are equal on one scale can differ on another.";
        }
    }

    /** That which is used where the marker is measured in one arm only. */
    record Prevalence(double prevalence, boolean known) implements StrategyFinding {
        @Override
        public String words() {
            return "The prevalence is " + Words.number(prevalence)
                    + (known ? ", taken as known." : ", estimated from the guided arm.");
        }
    }

    /** Some patients of a first stage. */
    record LeftOut(Exclusion exclusion) implements StrategyFinding {
        @Override
        public String words() {
            return "Left out: " + exclusion.patients() + " (" + exclusion.reason() + ").";
        }
    }
}
