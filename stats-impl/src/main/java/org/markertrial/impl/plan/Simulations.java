package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.SizeChance;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.simulate.Experiment;
import org.markertrial.impl.simulate.trial.Detail;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.PlanWarning;
import org.markertrial.impl.text.Remark;

/** Runs simulations, and turns their tallies into results. */
public final class Simulations {
    private Simulations() {}

    public static List<Tally> tally(Study study, SimulationOptions options, Shard shard, Execution execution) {
        options.sizes().forEach(study::requireFollowed);
        // Any size that cannot be run is refused before the work on the others.
        options.sizes().stream().skip(1).forEach(study::experiment);
        Detail detail = options.perTrial() ? Detail.EACH_TRIAL : Detail.AVERAGES;
        List<Tally> tallies = new ArrayList<>();
        for (TrialSize size : options.sizes()) {
            Execution step = execution.step(tallies.size(), options.sizes().size());
            tallies.add(study.tally(size, options.trials(), options.seed(), detail, shard, step));
        }
        return List.copyOf(tallies);
    }

    public static Simulation summarize(Study study, SimulationOptions options, List<Tally> tallies) {
        long trials = options.trials();
        Require.that(
                tallies.size() == options.sizes().size()
                        && tallies.stream().allMatch(tally -> tally.trials() == trials),
                "tallies",
                "The tallies do not add up to the " + trials + " trials asked for at each size.");
        Narrative narrative = study.plan().narrative();
        narrative.say(new PlanFinding.Simulated(trials, tallies.size() > 1, options.seed()));
        study.describe(narrative);
        List<BandCoverage> bands = new ArrayList<>();
        List<SelectionChance> selection = new ArrayList<>();
        List<SizeChance> sizes = new ArrayList<>();
        List<Simulation.Row> rows = new ArrayList<>();
        List<Simulation.Average> averages = new ArrayList<>();
        List<Simulation.Stop> stops = new ArrayList<>();
        List<Simulation.Failure> failures = new ArrayList<>();
        for (int i = 0; i < tallies.size(); i++) {
            TrialSize size = options.sizes().get(i);
            Experiment experiment = study.experiment(size);
            Counter simulated = experiment.read(tallies.get(i));
            OperatingCharacteristics chances = simulated.chances();
            PlannedTrial trial = experiment.planned();
            int n = (int) trial.last().n();
            if (i == 0) {
                explain(study, trial, size, narrative);
                if (Resizing.of(study.plan())
                        .filter(own -> own.rule().blinded() && own.rule().stdError() == null)
                        .isPresent()) {
                    narrative.say(Remark.RULE_PLANNED_ON_THIS_SCENARIO);
                }
            }
            bands.addAll(new Coverage(study, trial, chances).reviewed(narrative));
            Selections.of(trial, chances).ifPresent(choice -> selection.addAll(choice.rows()));
            for (Claim claim : study.plan().claims()) {
                double share = chances.of(claim.made());
                double error = MonteCarlo.stdError(share, trials);
                rows.add(new Simulation.Row(
                        n, size.events(), size.eventsPositive(), claim.id(), share, error, size.nPositive()));
            }
            averages.addAll(averages(simulated, trial.last()));
            stops.addAll(stops(chances, n));
            sizes.addAll(simulated.sizes(n));
            failures.addAll(simulated.failures(n));
        }
        long failed = failures.stream().mapToLong(Simulation.Failure::trials).sum();
        if (failed > 0) {
            narrative.warn(new PlanWarning.TrialsNotAnalysed(failed, trials * tallies.size()));
        }
        if (options.perTrial()) {
            narrative.say(new PlanFinding.PerTrial(tallies.get(0).rows().size()));
        }
        return new Simulation(
                study.plan().design(),
                narrative.account(),
                trials,
                options.seed(),
                rows,
                averages,
                stops,
                failures,
                tallies.get(0).rows(),
                bands,
                selection,
                sizes,
                options.perTrial() && study.uncertain()
                        ? LongStream.range(0, trials)
                                .mapToInt(study.prior().draws(options.seed()))
                                .mapToObj(row -> study.prior().rows().get(row).number())
                                .toList()
                        : List.of());
    }

    private static void explain(Study study, PlannedTrial trial, TrialSize size, Narrative narrative) {
        Assumptions.advise(study.aimed(size).plan(), trial.last(), size, narrative);
        if (trial.countsEvents()
                && (study.scenario().endpoints().size() > 1
                        || !study.plan().counted().equals(Count.ALL))) {
            narrative.say(new PlanFinding.AveragesOf(study.scenario().first().name()));
        }
        if (study.plan().staging() != null) {
            narrative.say(new PlanFinding.Bias(
                    Measures.ofHazards(study.plan().setting().outcome(0).measure())));
        }
    }

    /** Trials that do not count the patients whom they screen have them in proportion to those enrolled. */
    private static List<Simulation.Average> averages(Counter simulated, AsymptoticModel model) {
        int n = (int) model.n();
        double enrolled = model.population().enrolled();
        Simulation.Average patients = simulated.average(n, Simulation.Measure.PATIENTS);
        List<Simulation.Average> averages = new ArrayList<>();
        for (Simulation.Measure measure : Simulation.Measure.values()) {
            Simulation.Average own = simulated.average(n, measure);
            if (own != null) {
                averages.add(own);
            } else if (measure == Simulation.Measure.SCREENED && patients != null && enrolled < 1 - 1e-12) {
                averages.add(new Simulation.Average(
                        n, measure, patients.mean() / enrolled, patients.stdError() / enrolled, patients.trials()));
            }
        }
        return averages;
    }

    /** A selection has its own table. */
    private static List<Simulation.Stop> stops(OperatingCharacteristics chances, int n) {
        TrialPlan plan = chances.plan();
        List<Simulation.Stop> stops = new ArrayList<>();
        for (int look = 0; (!plan.adapts() || plan.staging() != null) && look < chances.looks() - 1; look++) {
            for (boolean efficacy : new boolean[] {true, false}) {
                for (int place = 0; place < plan.hypotheses().size(); place++) {
                    String id = plan.hypotheses().get(place).id();
                    double share = efficacy ? chances.rejectedAt(place, look) : chances.stoppedAt(place, look);
                    if (share > 0 && (efficacy || plan.staging() == null)) {
                        Simulation.Reason reason = reason(plan.byHypothesis() ? Claims.ANY : id, efficacy);
                        double error = MonteCarlo.stdError(share, chances.trials());
                        stops.add(new Simulation.Stop(
                                n, look + 1, reason, share, error, plan.byHypothesis() ? id : null));
                    }
                }
            }
        }
        return stops;
    }

    private static Simulation.Reason reason(String test, boolean efficacy) {
        return switch (test) {
            case Claims.POSITIVE ->
                efficacy ? Simulation.Reason.POSITIVE_EFFICACY : Simulation.Reason.POSITIVE_INEFFICACY;
            case Claims.NEGATIVE ->
                efficacy ? Simulation.Reason.NEGATIVE_EFFICACY : Simulation.Reason.NEGATIVE_INEFFICACY;
            case Claims.OVERALL -> efficacy ? Simulation.Reason.OVERALL_EFFICACY : Simulation.Reason.OVERALL_INEFFICACY;
            default -> efficacy ? Simulation.Reason.EFFICACY : Simulation.Reason.INEFFICACY;
        };
    }
}
