package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.validation.Figure.Value;

/**
 * The examples of assurance, conditional power and predictive power in the R package gsDesign, rounded to five
 * decimals. Its trials have no units, so here they have 1,000 patients whose outcome has a variance of 1. The table
 * {@code flat-prior-text} is not gsDesign's: validation/independent/adaptive.R works it out for the same looks.
 *
 * @param effect the one at which the design has 90% power
 * @param lastZ the statistic at the look that the conditional powers start from
 */
record Assurance(Bench bench, Design design, int looks, double effect, double lastZ) {
    private static final int PATIENTS = 1000;
    private static final int TRIALS = 20_000;

    /** A prior or a posterior is followed this many standard deviations from its mean. */
    private static final double REACH = 6;

    /** An effect with its weight in an integral. */
    private record Point(double effect, double weight) {}

    /** What is believed of the effect. */
    private record Belief(double mean, double sd) {
        /** Simpson's rule from a number of standard deviations upwards. The weights sum to the chance of that range. */
        List<Point> from(double start) {
            int steps = 60;
            double step = (REACH - start) / steps;
            return IntStream.rangeClosed(0, steps)
                    .mapToObj(i -> {
                        double u = start + i * step;
                        double density = Math.exp(-u * u / 2) / Math.sqrt(2 * Math.PI);
                        int times = i == 0 || i == steps ? 1 : 2 + 2 * (i % 2);
                        return new Point(mean + sd * u, density * times * step / 3);
                    })
                    .toList();
        }

        Belief after(double estimate, double stdError) {
            double trust = sd * sd / (sd * sd + stdError * stdError);
            return new Belief(mean + trust * (estimate - mean), stdError * Math.sqrt(trust));
        }
    }

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>();
        for (PrintedRow row : PrintedRow.load("assurance-text", 1)) {
            Assurance trial = of(bench.step(99, 100), row);
            if (!row.text("assurance").isEmpty()) {
                figures.addAll(trial.beforehand(row));
            }
            figures.addAll(trial.atLook(row));
        }
        for (PrintedRow row : PrintedRow.load("flat-prior-text", 1)) {
            Assurance trial = of(bench.step(99, 100), row);
            double power = trial.power(trial.interim(), new ConditionalOptions(Map.of(), true, null, null));
            figures.add(row.figure("flat_predictive_power", Value.exact(power)));
        }
        return figures;
    }

    /** gsDesign's default design. With two looks z is 0.5 at the first; with five it is on the second futility bound. */
    private static Assurance of(Bench bench, PrintedRow row) {
        int looks = (int) row.get("looks");
        Double[] fractions = IntStream.range(1, looks)
                .mapToObj(look -> look / (double) looks)
                .toArray(Double[]::new);
        Monitoring monitoring = Monitoring.at(fractions)
                .with(plan -> plan.spending(Monitoring.Spending.HSD)
                        .spendingParameter(-4.0)
                        .inefficacySpending(Monitoring.Spending.HSD)
                        .inefficacyParameter(-2.0));
        SizeOptions options = SizeOptions.of(0.9).withMethod(SizeOptions.Method.FORMULA);
        Size size = bench.engine()
                .size(
                        SubgroupDesign.enrichment().withMonitoring(monitoring),
                        scenario(0.2),
                        options,
                        bench.execution());
        double effect = 0.2 * Math.sqrt(size.rows().get(0).nExact() / PATIENTS);
        // A trial that is exactly on that bound stops, and has no conditional power.
        double z = looks == 2 ? 0.5 : Objects.requireNonNull(size.looks().get(1).inefficacyZ()) + 1e-7;
        return new Assurance(bench, size.design(), looks, effect, z);
    }

    private static Scenario scenario(double effect) {
        return NormalScenario.of(0.5, ByMarker.both(effect));
    }

    private Belief prior() {
        return new Belief(0.75 * effect, 0.5 * effect);
    }

    private Scenario scenario(List<Point> points) {
        return new ScenarioPrior(
                scenario(effect),
                points.stream()
                        .map(point -> ScenarioPrior.Row.of(scenario(point.effect()), point.weight()))
                        .toList());
    }

    private List<Figure> beforehand(PrintedRow row) {
        List<Point> all = prior().from(-REACH);
        List<Point> overHalf = prior().from((effect / 2 - prior().mean()) / prior().sd());
        double chanceOverHalf = overHalf.stream().mapToDouble(Point::weight).sum();
        return List.of(
                row.figure("assurance", Value.exact(assurance(all))),
                row.figure("assurance_over_half", Value.exact(chanceOverHalf * assurance(overHalf))),
                row.figure("assurance_past_look_2", pastSecondLook(scenario(all), row)));
    }

    private double assurance(List<Point> points) {
        return bench.power(design, scenario(points), PATIENTS, Claims.POSITIVE);
    }

    /** Only a simulation gives the chance of stopping for futility at each look. The source's figure is an integral. */
    private Value pastSecondLook(Scenario prior, PrintedRow row) {
        Simulation ours = bench.simulate(design, prior, TrialSize.of(PATIENTS), TRIALS, row, 0);
        List<Simulation.Stop> early =
                ours.stops().stream().filter(stop -> stop.look() <= 2).toList();
        double goesOn =
                1 - early.stream().mapToDouble(Simulation.Stop::probability).sum();
        double claimedEarly = early.stream()
                .filter(stop -> stop.reason() == Simulation.Reason.POSITIVE_EFFICACY)
                .mapToDouble(Simulation.Stop::probability)
                .sum();
        double power = (ours.row(Claims.POSITIVE).probability() - claimedEarly) / goesOn;
        return Value.share(power, Math.round(goesOn * (double) ours.trials()), Long.MAX_VALUE);
    }

    /** The engine's own predictive power has a flat prior, so gsDesign's is the mean of its conditional powers. */
    private List<Figure> atLook(PrintedRow row) {
        Interim interim = interim();
        double predictive = prior().after(lastZ * stdError(), stdError()).from(-REACH).stream()
                .mapToDouble(point -> point.weight() * powerAt(interim, point.effect()))
                .sum();
        return List.of(
                row.figure("power_at_estimate", Value.exact(power(interim, ConditionalOptions.of(Map.of())))),
                row.figure("power_at_null", Value.exact(powerAt(interim, 0))),
                row.figure("power_at_design", Value.exact(powerAt(interim, effect))),
                row.figure("predictive_power", Value.exact(predictive)));
    }

    private double reached() {
        return PATIENTS * (looks == 2 ? 1.0 : 2.0) / looks;
    }

    private double stdError() {
        return 2 / Math.sqrt(reached());
    }

    private Interim interim() {
        InterimLook look = InterimLook.of(bothGroups(PATIENTS)).withReached(bothGroups(reached()));
        TrialSummary.Effect seen = TrialSummary.Effect.of(lastZ * stdError(), stdError());
        Analysis analysis = bench.engine()
                .analyze(
                        design,
                        TrialSummary.of(TrialSummary.Scale.DIFFERENCE, seen, null),
                        AnalysisOptions.defaults().withLook(look));
        return Objects.requireNonNull(analysis.interim());
    }

    private double powerAt(Interim interim, double truth) {
        return power(interim, ConditionalOptions.of(Map.of(Claims.EVERY, truth)));
    }

    private double power(Interim interim, ConditionalOptions options) {
        return bench.engine().conditionalPower(design, interim, options).probability(Claims.POSITIVE);
    }

    private static Map<String, Double> bothGroups(double value) {
        return Map.of(Claims.POSITIVE, value, Claims.NEGATIVE, value);
    }
}
