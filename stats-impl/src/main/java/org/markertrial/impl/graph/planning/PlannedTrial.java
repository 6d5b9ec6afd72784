package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphBounds;
import org.markertrial.impl.graph.Information;
import org.markertrial.impl.graph.Schedule;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.response.ResponseAsymptotics;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.CutRule;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** What a graph's trial of one size is expected to have at each analysis, on each endpoint. */
final class PlannedTrial {
    private final Family family;
    private final AsymptoticModel last;
    private final Cells counted;
    private final List<TrialModel> endpoints;
    private final double[] times;
    private final Map<List<Double>, AsymptoticModel> models = new ConcurrentHashMap<>();
    private final List<Double> fractions;
    private final Information information;

    /** {@code last} is the model of the scenario's first endpoint at the final analysis; {@code counted} are the patients whose events time the others. */
    PlannedTrial(Family family, AsymptoticModel last, Cells counted) {
        this.family = family;
        this.last = last;
        this.counted = counted;
        endpoints = IntStream.range(0, family.endpoints().size())
                .mapToObj(last.population().scenario()::alone)
                .toList();
        Monitoring common = family.design().monitoring();
        if (common != null) {
            fractions = common.looks();
            times = fractions.stream()
                    .mapToDouble(look -> calendar() ? timeOf(last.atLook(look)) : look)
                    .toArray();
        } else {
            times = Schedule.times(
                    family, family.all(), calendar() ? timeOf(last) : 1, this::count, PlannedTrial::untimed);
            // Rounded, so that a share that is meant to be exact gives the same whole number of events everywhere.
            fractions = Arrays.stream(times)
                    .mapToObj(time -> Math.rint(1e9 * at(0, time).count(counted) / last.count(counted)) / 1e9)
                    .toList();
            requireOrder();
        }
        double[][][] bands = IntStream.range(0, endpoints.size())
                .mapToObj(endpoint -> IntStream.range(0, times.length)
                        .mapToObj(analysis -> bandInformation(endpoint, analysis))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        information = new Information(
                family.hypotheses().mapToObj(this::looks).toList(),
                (first, second, analysis) -> Sets.members(family.population(first) & family.population(second))
                        .mapToDouble(band -> bands[family.endpoint(first)][analysis][band])
                        .sum());
    }

    private static double untimed(int analysis) {
        throw new InvalidInputException(
                "at",
                "Nothing says when analysis " + (analysis + 1)
                        + " is held, since no hypothesis has an interim look at it. Give the design a `monitoring`.");
    }

    private void requireOrder() {
        for (int analysis = 0; analysis < times.length; analysis++) {
            Require.that(
                    fractions.get(analysis) - (analysis == 0 ? 0 : fractions.get(analysis - 1))
                            > 0.999 * Monitoring.LEAST_GAP,
                    "monitoring",
                    "The hypotheses' looks put the analyses at "
                            + Words.list(fractions.stream().map(Words::percent).toList(), "and")
                            + " of the trial, but each must come after the one before it. Change their `monitoring` or `at`, or give the design a `monitoring`.");
        }
    }

    /** Whether analyses are held at times, and not at numbers of patients. */
    boolean calendar() {
        return last instanceof SurvivalAsymptotics;
    }

    private static double timeOf(AsymptoticModel model) {
        return Objects.requireNonNullElse(model.duration(), Double.POSITIVE_INFINITY);
    }

    /** Without a calendar, the time is the share of the patients. */
    private AsymptoticModel at(int endpoint, double time) {
        if (survival(endpoint)) {
            return models.computeIfAbsent(
                    List.of((double) endpoint, time),
                    key -> SurvivalAsymptotics.atCut(
                            population(endpoint), last.n(), CutRule.at(time), last.byMoments()));
        }
        return new ResponseAsymptotics(
                population(endpoint), calendar() ? at(0, time).enrolled(Cells.ALL) : time * last.n(), last.byMoments());
    }

    private Population population(int endpoint) {
        return last.population().under(endpoints.get(endpoint));
    }

    private double count(int hypothesis, double time) {
        return at(family.endpoint(hypothesis), time).count(Cells.of(family.bandsOf(hypothesis)));
    }

    /** Events, or else the variance of the score, which for a response is not in proportion to the patients. */
    private double[] bandInformation(int endpoint, int analysis) {
        AsymptoticModel model = model(endpoint, analysis);
        return IntStream.range(0, family.bands().size())
                .mapToObj(Band::numbered)
                .mapToDouble(band -> survival(endpoint)
                        ? model.count(band.cells())
                        : model.score(List.of(band)).nullVariance())
                .toArray();
    }

    /** A look with nothing to test is left out, and so is one after the information is complete. */
    private List<Information.Look> looks(int hypothesis) {
        int planned = family.planned(hypothesis);
        double[] bands = bandInformation(family.endpoint(hypothesis), Sets.last(planned));
        Require.that(
                Sets.members(family.population(hypothesis)).anyMatch(band -> bands[band] > 0),
                "scenario",
                "The hypothesis \"" + family.name(hypothesis)
                        + "\" can never be tested: in this scenario its patients have no events, or all have the same outcome.");
        double whole = count(hypothesis, times[Sets.last(planned)]);
        List<Information.Look> looks = new ArrayList<>();
        for (int analysis : Sets.members(planned).toArray()) {
            double count = count(hypothesis, times[analysis]);
            if (count > 0 && (looks.isEmpty() || looks.get(looks.size() - 1).spendingTime() < 1)) {
                looks.add(new Information.Look(analysis, count, Information.Look.spendingTime(count / whole)));
            }
        }
        return looks;
    }

    Family family() {
        return family;
    }

    boolean survival(int endpoint) {
        return endpoints.get(endpoint).endpoint() == Endpoint.SURVIVAL;
    }

    EndpointModel endpoint(int index) {
        return endpoints.get(index).endpoints().get(0);
    }

    AsymptoticModel model(int endpoint, int analysis) {
        return at(endpoint, times[analysis]);
    }

    /** The model of the final analysis. */
    AsymptoticModel last() {
        return last;
    }

    /** Each analysis's share of the events that time them, or of the patients. */
    List<Double> fractions() {
        return fractions;
    }

    /** The events that time an analysis; null without a calendar. */
    @Nullable
    Double events(int analysis) {
        return model(0, analysis).events(counted);
    }

    double enrolled(int analysis) {
        return model(0, analysis).enrolled(Cells.ALL);
    }

    @Nullable
    Double time(int analysis) {
        return model(0, analysis).duration();
    }

    Information information() {
        return information;
    }

    /** What the real trial's analyses need; null if there is only one. */
    @Nullable
    PlannedInformation planned() {
        return family.analyses() == 1
                ? null
                : new PlannedInformation(
                        (int) Solve.ceiling(last.n()),
                        family.hypotheses()
                                .boxed()
                                .flatMap(each -> information.looks().get(each).stream()
                                        .map(look -> new PlannedInformation.Amount(
                                                family.name(each), look.analysis() + 1, look.count())))
                                .toList());
    }

    GraphBounds bounds() {
        return new GraphBounds(family, information, family.design().alpha());
    }

    /** A band's score, turned so that it is positive for benefit. */
    Score score(int endpoint, int band, int analysis) {
        AsymptoticModel model = model(endpoint, analysis);
        Band own = Band.numbered(band);
        return model.count(own.cells()) > 0
                ? model.score(List.of(own)).times(Margin.sign(endpoint(endpoint).benefit()))
                : Score.NONE;
    }
}
