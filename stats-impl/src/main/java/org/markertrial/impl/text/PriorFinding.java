package org.markertrial.impl.text;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BreakEven;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.Prior;

/** What a prior is, and what follows from it. */
public sealed interface PriorFinding extends Finding {
    /** A prior with no more rows than this is given whole. */
    int LISTED = 4;

    /** Words to follow "the chance that". */
    static String holding(Prior.Row row) {
        return row.values().isEmpty()
                ? "scenario " + row.number() + " is true"
                : Words.each(
                        List.copyOf(row.values().entrySet()),
                        own -> "`" + own.getKey() + "` is " + Words.number(own.getValue()));
    }

    /** The same for a band's benefit, in a {@code comparison} if there are several. */
    static String benefiting(Marker marker, Band band, @Nullable String comparison) {
        String name = marker.bands().get(band.index());
        return (Marker.GROUPS.contains(name)
                        ? "marker-" + name + " patients benefit"
                        : "the band \"" + name + "\" benefits")
                + (comparison == null ? "" : " on " + comparison);
    }

    /** The prior itself. */
    record Described(Prior prior) implements PriorFinding {
        @Override
        public String words() {
            List<String> names = List.copyOf(prior.rows().get(0).values().keySet());
            String rows = prior.size() <= LISTED
                    ? ": "
                            + prior.rows().stream()
                                    .map(row -> "with chance " + Words.percent(row.weight()) + ", " + holding(row))
                                    .collect(Collectors.joining("; "))
                    : names.isEmpty() ? "" : ", in which " + Words.each(names, this::spread);
            return "The scenario is uncertain, with a prior of " + prior.size() + " rows" + rows
                    + ". Each power is an assurance: the average over that prior. The stated assumptions, and the events, dates and boundaries that are planned, are at its mean"
                    + (names.stream().anyMatch(ScenarioPrior::isRatio) ? ", which for a ratio is geometric." : ".");
        }

        private String spread(String name) {
            IntToDoubleFunction value = row -> prior.rows().get(row).values().getOrDefault(name, Double.NaN);
            double mean = prior.mean(value);
            double sd = Math.sqrt(prior.mean(row -> Math.pow(value.applyAsDouble(row) - mean, 2)));
            return "`" + name + "` has a mean of " + Words.number(mean, 3) + " and a standard deviation of "
                    + Words.number(sd > 1e-12 * Math.abs(mean) ? sd : 0, 2);
        }
    }

    /** The chances of a claim that is false in the trial's own scenario, and of just the right claims. */
    record Judged(int n, double falseClaim, double right) implements PriorFinding {
        @Override
        public String words() {
            return "With " + n
                    + " patients, a claim covers a band of which it is false, in that trial's own scenario, with chance "
                    + Words.percent(falseClaim)
                    + ". The claims are just right, covering every band that benefits and no other, with chance "
                    + Words.percent(right) + ".";
        }
    }

    /** The conclusion of a comparison. {@code sized} is whether each design has a size of its own. */
    record Best(BreakEven ranked, boolean sized) implements PriorFinding {
        @Override
        public String words() {
            BreakEven.Row best = Collections.max(ranked.rows(), Comparator.comparingDouble(BreakEven.Row::rightClaims));
            Double chance = ranked.chance();
            List<BreakEven.Range> ranges = ranked.best();
            String changes = ranges.size() == 1
                    ? " That holds whatever this chance is."
                    : ranges.isEmpty()
                            ? ""
                            : " As this chance grows, the best design is "
                                    + Words.list(
                                            ranges.stream()
                                                    .map(range -> "`" + range.design() + "` "
                                                            + (range.to() == 1
                                                                    ? "above that"
                                                                    : "up to " + Words.number(100 * range.to(), 2)
                                                                            + "%"))
                                                    .toList(),
                                            "and")
                                    + ".";
            return (chance == null
                            ? "Under this prior"
                            : "With a " + Words.percent(chance) + " chance that " + ranked.event())
                    + ", `" + best.design() + "` most often makes just the right claims, in "
                    + Words.percent(best.rightClaims())
                    + " of trials: they cover every band that benefits, and no other." + changes
                    + (sized ? " Each design has its own size here; give `n` to rank them at one." : "");
        }
    }
}
