package org.markertrial.impl.text;

import java.time.LocalDate;
import java.util.List;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.SizeChance;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Solve;

/** What a rule for a trial's size is, and what it does. */
public sealed interface ResizeFinding extends Finding {
    /** The rule itself. {@code test} is the one that it serves, and {@code staged} whether the trial selects its population. */
    record Rule(ResizeRule rule, int look, String test, Endpoint endpoint, boolean staged) implements ResizeFinding {
        @Override
        public String words() {
            boolean survival = endpoint == Endpoint.SURVIVAL;
            String opening = "At look " + look + " the " + (survival ? "patients and events" : "size")
                    + " may be raised, to at most " + Words.number(rule.max()) + " times "
                    + (survival ? "those" : "that") + " planned";
            return rule.blinded() ? opening + blinded() : opening + promising();
        }

        private String blinded() {
            String from =
                    switch (endpoint) {
                        case SURVIVAL -> "the events so far";
                        case BINARY -> "the pooled response rate";
                        case NORMAL -> "the pooled variance";
                    };
            Double stdError = rule.stdError();
            return ", from the marker's prevalence and " + from
                    + ", with the arms together. The new size is the least that "
                    + (stdError == null
                            ? "gives " + test + " its planned information"
                            : "is expected to give " + test + " a standard error of " + Words.number(stdError, 3)
                                    + " in its " + (endpoint == Endpoint.SURVIVAL ? "log " : "")
                                    + Measures.words(Measures.usual(endpoint)))
                    + ". The tests stay as they are.";
        }

        private String promising() {
            return ", if the conditional power of " + test + " lies from "
                    + Words.percent(rule.promising().low()) + " to "
                    + Words.percent(rule.promising().high())
                    + " at the effect seen so far. The new size is the least that brings that power to "
                    + Words.percent(rule.aim())
                    + (rule.power() == null ? ", the default `power` of a rule that no size has given one" : "")
                    + (staged
                            ? ". Only stage 2 grows, and the stages keep their weights."
                            : ". Whether or not it changes, every final test weighs the data before and after that look as planned (Cui, Hung and Wang 1999), which keeps the level.");
        }
    }

    /** What the rule did in so many simulated trials. */
    record Simulated(List<SizeChance> rows, long trials, double max) implements ResizeFinding {
        @Override
        public String words() {
            double raised = rows.stream()
                    .filter(row -> row.decision() == Resize.Decision.RAISED || row.decision() == Resize.Decision.CAPPED)
                    .mapToDouble(SizeChance::probability)
                    .sum();
            int n = rows.get(0).n();
            return "In " + trials + " simulated trials that plan " + n + " patients, the rule raises the size in "
                    + Words.percent(raised)
                    + ". The trials randomise "
                    + Math.round(rows.stream()
                            .mapToDouble(row -> row.probability() * row.patients())
                            .sum()) + " on average, of at most "
                    + Solve.ceiling(max * n) + ", and the claim that the rule serves has a power of "
                    + Words.percent(rows.stream()
                            .mapToDouble(row -> row.probability() * row.power())
                            .sum()) + ".";
        }
    }

    /** What it makes of a real trial; in a blinded view, which is {@code provisional}, what it would on the data so far. */
    record Decided(Resize resize, boolean provisional) implements ResizeFinding {
        @Override
        public String words() {
            Double before = resize.powerPlanned();
            Double after = resize.power();
            String opening =
                    (provisional ? "On these data the rule for the size would " : "The rule for the size says to ");
            String power = before == null
                    ? ""
                    : " The rule's conditional power for `" + resize.claim() + "` is " + Words.percent(before);
            String size = (resize.n() == null
                            ? ""
                            : " randomise " + resize.n() + " patients in place of " + resize.nPlanned() + ", and")
                    + " wait for "
                    + Words.count(
                            Solve.ceiling(resize.information()),
                            resize.unit() == PlannedInformation.Unit.EVENTS ? "event" : "outcome")
                    + (resize.of().equals(Claims.OVERALL) ? " in all" : " in `" + resize.of() + "`");
            String gain = after == null
                    ? ""
                    : power + " at the planned size, and " + Words.percent(after) + " at the new one.";
            return switch (resize.decision()) {
                case RAISED -> opening + size.strip() + "." + gain;
                case CAPPED ->
                    opening + size.strip() + ". That is the most that it allows, and falls short of its aim." + gain;
                case UNFAVOURABLE -> opening + "keep it." + power + ", which is below the zone.";
                case UNCHANGED, STOPPED -> opening + "keep it." + (before == null ? "" : power + ".");
            };
        }
    }

    /** When the final analysis is expected if a blinded view's rule is followed. */
    record Dated(LocalDate date) implements ResizeFinding {
        @Override
        public String words() {
            return "At that size the final analysis is expected on " + date
                    + "; the table of dates is for the size as it stands.";
        }
    }

    /** The weight that the data up to the look have in the final tests. */
    record Weighted(double share) implements ResizeFinding {
        @Override
        public String words() {
            return "Each statistic and p-value is that of the weighted test, which gives the data up to the last interim look a weight of "
                    + Words.number(share, 3)
                    + ". The estimates beside them ignore the change of size; report the adjusted ones.";
        }
    }

    /** A conditional power's final size, in events or patients {@code of} someone. */
    record OtherSize(int size, boolean events, String of, boolean hasRule) implements ResizeFinding {
        @Override
        public String words() {
            return "The final analysis is taken to have " + Words.count(size, events ? "event" : "patient") + " in "
                    + of + ", and to keep the weights that were planned."
                    + (hasRule
                            ? ""
                            : " Only a design whose `resize` is by conditional power is analysed so; in any other, a size that follows these results does not keep the level.");
        }
    }
}
