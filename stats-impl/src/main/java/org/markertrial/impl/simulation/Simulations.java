package org.markertrial.impl.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.pipeline.Detail;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.RunnableDesign;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;

/** Runs simulations, and turns their tallies into results. */
public final class Simulations {
    public List<Tally> tally(
            Design design, TrialModel scenario, SimulationOptions options, Shard shard, Execution execution) {
        return tally(Presets.of(design, scenario), scenario, options, shard, execution);
    }

    public static List<Tally> tally(
            RunnableDesign preset, TrialModel scenario, SimulationOptions options, Shard shard, Execution execution) {
        List<Experiment> experiments = experiments(preset, scenario, options);
        return IntStream.range(0, experiments.size())
                .mapToObj(i -> experiments
                        .get(i)
                        .tally(
                                options.trials(),
                                options.seed(),
                                options.perTrial() ? Detail.EACH_TRIAL : Detail.AVERAGES,
                                shard,
                                execution.step(i, experiments.size())))
                .toList();
    }

    private static List<Experiment> experiments(RunnableDesign preset, TrialModel scenario, SimulationOptions options) {
        return options.sizes().stream()
                .map(size -> new Experiment(preset.pipeline(), scenario, size))
                .toList();
    }

    public Simulation summarize(Design design, TrialModel scenario, SimulationOptions options, List<Tally> tallies) {
        Preset preset = Presets.of(design, scenario);
        Narrative narrative = preset.narrative();
        Design shown = preset.design().withMonitoring(design.monitoring());
        return summarize(preset, shown, scenario, options, tallies, narrative, (size, model, rejections) -> {
            if (size == 0) {
                Assumptions.advise(preset, model, options.sizes().get(0), narrative);
            }
            return List.of();
        });
    }

    /** What a design has to say of its trials at one size, counted from 0. */
    public interface Review {
        List<BandCoverage> of(int size, AsymptoticModel model, Rejections rejections);
    }

    /** {@code shown} is the design as the result gives it. */
    public static Simulation summarize(
            RunnableDesign preset,
            Design shown,
            TrialModel scenario,
            SimulationOptions options,
            List<Tally> tallies,
            Narrative narrative,
            Review review) {
        long trials = options.trials();
        Require.that(
                tallies.size() == options.sizes().size()
                        && tallies.stream().allMatch(tally -> tally.trials() == trials),
                "tallies",
                "The tallies do not add up to the " + trials + " trials asked for at each size.");
        List<String> named = preset.pipeline().named();
        List<Experiment> experiments = experiments(preset, scenario, options);
        narrative.say(Words.count(trials, "trial") + " simulated" + (tallies.size() > 1 ? " at each size" : "")
                + ", with seed " + options.seed() + ".");
        List<BandCoverage> bands = new ArrayList<>();
        List<SelectionChance> selection = new ArrayList<>();
        List<Simulation.Row> rows = new ArrayList<>();
        List<Simulation.Average> averages = new ArrayList<>();
        List<Simulation.Stop> stops = new ArrayList<>();
        List<Simulation.Failure> failures = new ArrayList<>();
        for (int i = 0; i < tallies.size(); i++) {
            Counter counter = new Counter(tallies.get(i), named.size());
            int n = experiments.get(i).n();
            bands.addAll(review.of(i, experiments.get(i).model(), counter.rejections()));
            Selections.of(preset.pipeline(), experiments.get(i).model(), counter.chances(preset.pipeline()), trials)
                    .ifPresent(choice -> {
                        selection.addAll(choice.rows());
                        bands.addAll(choice.bands());
                        choice.warn(shown.alpha(), narrative);
                        narrative.say(
                                "A bias is the naive estimate less the true effect, in the trials that keep that hypothesis"
                                        + (scenario.endpoint() == Endpoint.SURVIVAL
                                                ? ", as a log hazard ratio."
                                                : "."));
                    });
            addRows(preset.pipeline(), counter, options.sizes().get(i), n, trials, rows);
            addAverages(counter, experiments.get(i), averages);
            addStops(counter, n, trials, stops);
            if (!named.isEmpty()) {
                int looks = preset.pipeline()
                        .procedure()
                        .apply(experiments.get(i).model())
                        .looks()
                        .size();
                addEarlyRejections(counter.rejections(), named, looks, n, stops);
            }
            for (NotAnalysable.Obstacle obstacle : NotAnalysable.Obstacle.values()) {
                if (counter.failures(obstacle) > 0) {
                    failures.add(new Simulation.Failure(n, obstacle.reason(), counter.failures(obstacle)));
                }
            }
        }
        long failed = failures.stream().mapToLong(Simulation.Failure::trials).sum();
        if (failed > 0) {
            narrative.warn(
                    Notice.Code.TRIALS_NOT_ANALYSED,
                    failed + " of the " + trials * tallies.size()
                            + " trials could not be analysed in full, and a test that cannot be computed makes no claim. The reasons are in `failures`.");
        }
        if (options.perTrial()) {
            narrative.say("`per_trial` has " + Words.count(tallies.get(0).rows().size(), "row")
                    + ": one for each trial, look and claim.");
        }
        return new Simulation(
                shown,
                narrative.account(),
                trials,
                options.seed(),
                rows,
                averages,
                stops,
                failures,
                tallies.get(0).rows(),
                bands,
                selection);
    }

    private static void addRows(
            Pipeline pipeline, Counter counter, TrialSize size, int n, long trials, List<Simulation.Row> rows) {
        int named = pipeline.named().size();
        for (int i = 0; i < named + pipeline.claims().size(); i++) {
            Claim claim = i < named ? Claim.NAMED : pipeline.claims().get(i - named);
            double share = i < named ? counter.rejections().rejected(i) : counter.made(claim) / (double) trials;
            rows.add(new Simulation.Row(
                    n,
                    size.events(),
                    size.eventsPositive(),
                    claim,
                    share,
                    MonteCarlo.stdError(share, trials),
                    size.nPositive(),
                    i < named ? pipeline.named().get(i) : null));
        }
    }

    private static void addAverages(Counter counter, Experiment experiment, List<Simulation.Average> averages) {
        double enrolled = experiment.model().population().enrolled();
        for (Simulation.Measure measure : Simulation.Measure.values()) {
            Simulation.Average average = counter.average(experiment.n(), measure);
            if (average == null) {
                continue;
            }
            averages.add(average);
            if (measure == Simulation.Measure.PATIENTS
                    && enrolled < 1 - 1e-12
                    && counter.average(experiment.n(), Simulation.Measure.SCREENED) == null) {
                averages.add(new Simulation.Average(
                        average.n(),
                        Simulation.Measure.SCREENED,
                        average.mean() / enrolled,
                        average.stdError() / enrolled,
                        average.trials()));
            }
        }
    }

    private static void addEarlyRejections(
            Rejections rejections, List<String> named, int looks, int n, List<Simulation.Stop> stops) {
        for (int look = 0; look < looks - 1; look++) {
            for (int i = 0; i < named.size(); i++) {
                double share = rejections.fellAt(i, look);
                if (share > 0) {
                    stops.add(new Simulation.Stop(
                            n,
                            look + 1,
                            Simulation.Reason.EFFICACY,
                            share,
                            MonteCarlo.stdError(share, rejections.trials()),
                            named.get(i)));
                }
            }
        }
    }

    private static void addStops(Counter counter, int n, long trials, List<Simulation.Stop> stops) {
        for (int look = 0; look < Limits.LOOKS; look++) {
            for (Simulation.Reason reason : Simulation.Reason.values()) {
                double share = counter.stops(look, reason) / (double) trials;
                if (share > 0) {
                    stops.add(
                            new Simulation.Stop(n, look + 1, reason, share, MonteCarlo.stdError(share, trials), null));
                }
            }
        }
    }

    public GeneratedTrial generate(Design design, TrialModel scenario, TrialSize size, long seed) {
        return generate(Presets.of(design, scenario), scenario, size, seed);
    }

    public static GeneratedTrial generate(RunnableDesign preset, TrialModel scenario, TrialSize size, long seed) {
        try {
            return new Experiment(preset.pipeline(), scenario, size).generate(seed);
        } catch (NotAnalysable failure) {
            throw new InvalidInputException(
                    "events",
                    "This trial cannot be generated, because " + failure.explanation() + ". Enrol more patients.");
        }
    }
}
