package org.markertrial.impl.designs.graph.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Schedule;
import org.markertrial.impl.rule.Sets;

/** What two hypotheses have in common in a real trial: from its bands where patients' data gave them, or else from published counts. */
final class SharedInformation implements Information.Overlap {
    private final GraphEvidence evidence;
    private final Family family;
    private final List<List<Information.Counted>> looks;
    private final Map<List<Integer>, Double> given = new HashMap<>();
    private final Map<List<Integer>, double[]> known = new HashMap<>();

    SharedInformation(GraphEvidence evidence, List<List<Information.Counted>> looks) {
        this.evidence = evidence;
        this.looks = looks;
        family = evidence.family();
        evidence.shared().forEach(this::add);
        family.hypotheses()
                .forEach(outer -> Sets.members(family.on(family.comparison(outer)))
                        .filter(inner -> Sets.within(family.population(inner), family.population(outer)))
                        .forEach(inner -> Sets.members(evidence.reported(inner))
                                .forEach(analysis -> requireNested(inner, outer, analysis))));
    }

    private String pair(int first, int second) {
        return Words.quoted(List.of(family.name(first), family.name(second)));
    }

    private void add(GraphSummary.Shared row) {
        int first = evidence.place("shared", row.hypothesis());
        int second = evidence.place("shared", row.other());
        int analysis = row.look() - 1;
        Require.that(
                Sets.holds(family.onEndpointOf(family.comparison(first)), second),
                "shared",
                "`shared` has a row for " + pair(first, second) + ", whose endpoints differ.");
        Require.that(
                !(row.events() > evidence.events(first, analysis) || row.events() > evidence.events(second, analysis)),
                "shared",
                "`shared` gives " + pair(first, second) + " more events in common at look " + row.look()
                        + " than one of them has.");
        Require.that(
                row.events() == 0 || (family.population(first) & family.population(second)) != 0,
                "shared",
                "`shared` gives " + pair(first, second) + " events in common, but they have no band in common.");
        Require.that(
                given.put(List.of(Math.min(first, second), Math.max(first, second), analysis), row.events()) == null,
                "shared",
                "`shared` has two rows for " + pair(first, second) + " at look " + row.look() + ".");
    }

    private void requireNested(int inner, int outer, int analysis) {
        Require.that(
                !(evidence.events(inner, analysis) > evidence.events(outer, analysis)),
                "events",
                "At look " + (analysis + 1) + ", \"" + family.name(inner) + "\" has more `events` than \""
                        + family.name(outer) + "\", whose population holds all of its own.");
    }

    @Override
    public double shared(int first, int second, int analysis) {
        double shared = known.computeIfAbsent(
                        List.of(Math.min(first, second), Math.max(first, second)),
                        pair -> amounts(pair.get(0), pair.get(1)))[analysis];
        Require.that(
                !Double.isNaN(shared),
                "events",
                first == second
                        ? "The parametric test needs the `events` of \"" + family.name(first) + "\"."
                        : "The parametric test needs the events that " + pair(first, second)
                                + " have in common at look " + (analysis + 1)
                                + ". Give the `events` of a population that lies within the other, or else a row in `shared`.");
        return shared;
    }

    private double[] amounts(int first, int second) {
        int one = family.comparison(first);
        int other = family.comparison(second);
        if (one == other) {
            return inOneArm(first, second);
        }
        double correlation = family.plan().correlation(one, other);
        List<double[]> own = fromPatients(one) ? byBand(first, second, one) : List.of(inCommon(first, second));
        List<double[]> theirs = fromPatients(one) ? byBand(first, second, other) : List.of(inCommon(second, first));
        double[] amounts = new double[family.analyses()];
        Arrays.setAll(
                amounts,
                analysis -> IntStream.range(0, own.size())
                        .mapToDouble(part -> Information.Overlap.acrossArms(
                                correlation, k -> own.get(part)[k], k -> theirs.get(part)[k], analysis))
                        .sum());
        return amounts;
    }

    private boolean fromPatients(int comparison) {
        return evidence.bands(comparison).findAny().isPresent();
    }

    private double[] shares(int comparison) {
        return Schedule.shares(family.plan(), family.on(comparison), analysis -> 0.5);
    }

    /** A comparison's information at each analysis, in each band that two hypotheses have in common. */
    private List<double[]> byBand(int first, int second, int comparison) {
        boolean unknown = family.includesUnknown(first) && family.includesUnknown(second);
        return Stream.concat(
                        Sets.names(family.population(first) & family.population(second), family.bands()).stream(),
                        unknown ? Stream.of(BandNames.NO_MARKER) : Stream.empty())
                .map(band -> Gaps.filled(bandInformation(comparison, band), shares(comparison)))
                .toList();
    }

    /**
     * The published information that a hypothesis has in the population that it shares with one of another arm. Where it has no
     * result of its own there, the control arm's events in `shared`, or else the other arm's result, stand in for that by the allocation.
     */
    private double[] inCommon(int own, int other) {
        int common = family.population(own) & family.population(other);
        if (common == 0) {
            return new double[family.analyses()];
        }
        IntFunction<Optional<double[]>> published = hypothesis -> Sets.members(family.on(family.comparison(hypothesis)))
                .filter(each -> family.population(each) == common)
                .mapToObj(each -> inOneArm(each, each))
                .filter(amounts -> !Double.isNaN(amounts[0]))
                .findFirst();
        IntToDoubleFunction control = hypothesis ->
                1 - family.plan().allocation().treatedShare(family.setting().arm(family.comparison(hypothesis)));
        double[] whole = inOneArm(own, own);
        double[] stated = new double[whole.length];
        Arrays.setAll(
                stated,
                analysis ->
                        given.getOrDefault(List.of(Math.min(own, other), Math.max(own, other), analysis), Double.NaN));
        double[] inControl = Gaps.filled(stated, shares(family.comparison(own)));
        return published.apply(own).orElseGet(() -> {
            Optional<double[]> theirs = published.apply(other).filter(any -> Double.isNaN(inControl[0]));
            double[] amounts = new double[whole.length];
            Arrays.setAll(
                    amounts,
                    analysis -> Math.min(
                            whole[analysis],
                            theirs.map(each -> each[analysis] * control.applyAsDouble(other))
                                            .orElse(inControl[analysis])
                                    / control.applyAsDouble(own)));
            return amounts;
        });
    }

    private double[] inOneArm(int first, int second) {
        int comparison = family.comparison(first);
        double[] shares = shares(comparison);
        double[] amounts = new double[family.analyses()];
        if (fromPatients(comparison)) {
            byBand(first, second, comparison)
                    .forEach(own -> Arrays.setAll(amounts, analysis -> amounts[analysis] + own[analysis]));
            return amounts;
        }
        List<GraphSummary.Result> differences = evidence.on(comparison)
                .filter(result -> result.scale() == TrialSummary.Scale.DIFFERENCE && result.pValue() != null)
                .toList();
        Require.that(
                differences.stream().allMatch(result -> result.n() != null),
                "n",
                "The parametric test of differences needs each population's patients, as `n`.");
        // A population's score is its difference times its patients, and bands that vary more have more of its
        // variance.
        boolean byVariance = !differences.isEmpty()
                && given.isEmpty()
                && family.setting().arms().isEmpty()
                && evidence.on(comparison).allMatch(result -> differences.contains(result) && result.effect() != null);
        Arrays.setAll(
                amounts,
                analysis -> published(first, second, analysis, byVariance ? this::scoreVariance : evidence::events));
        double[] filled = Gaps.filled(amounts, shares);
        // Only a look of which nothing is reported may be assumed.
        Sets.members(evidence.reported(first) | evidence.reported(second))
                .filter(analysis -> first != second && Double.isNaN(amounts[analysis]))
                .forEach(analysis -> filled[analysis] = nested(first, second, analysis, this::assumed));
        return filled;
    }

    /** An estimated variance can fall from one look to the next, but information cannot. */
    private double[] bandInformation(int comparison, String band) {
        double[] amounts = new double[family.analyses()];
        double most = 0;
        for (int analysis = 0; analysis < amounts.length; analysis++) {
            double own = evidence.band(comparison, band, analysis)
                    .map(GraphSummary.BandResult::information)
                    .orElse(
                            evidence.band(comparison, family.bands().get(0), analysis)
                                            .isPresent()
                                    ? 0
                                    : Double.NaN);
            most = own > most ? own : most;
            amounts[analysis] = Double.isNaN(own) ? own : most;
        }
        return amounts;
    }

    private double scoreVariance(int hypothesis, int analysis) {
        return evidence.of(hypothesis, analysis)
                .map(result -> Math.pow(
                        Objects.requireNonNull(result.n())
                                * Objects.requireNonNull(
                                        Objects.requireNonNull(result.effect()).stdError()),
                        2))
                .orElse(Double.NaN);
    }

    private double published(int first, int second, int analysis, ToDoubleBiFunction<Integer, Integer> information) {
        Double stated = given.get(List.of(first, second, analysis));
        return stated != null
                ? stated
                : (family.population(first) & family.population(second)) == 0
                        ? 0
                        : nested(first, second, analysis, information);
    }

    /** The events of a hypothesis whose population is just what the two have in common. */
    private double nested(int first, int second, int analysis, ToDoubleBiFunction<Integer, Integer> events) {
        int common = family.population(first) & family.population(second);
        return IntStream.concat(IntStream.of(first, second), Sets.members(family.on(family.comparison(first))))
                .filter(each -> family.population(each) == common)
                .mapToDouble(each -> events.applyAsDouble(each, analysis))
                .filter(count -> !Double.isNaN(count))
                .findFirst()
                .orElse(Double.NaN);
    }

    private double assumed(int hypothesis, int analysis) {
        return looks.get(hypothesis).stream().anyMatch(look -> look.analysis() == analysis)
                ? inOneArm(hypothesis, hypothesis)[analysis]
                : Double.NaN;
    }
}
