package org.markertrial.impl;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Result;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.TrialStatus;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.analyze.calendar.BlindReview;
import org.markertrial.impl.analyze.calendar.DatedData;
import org.markertrial.impl.designs.Designs;
import org.markertrial.impl.designs.strategy.TwoStage;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.plan.Plans;
import org.markertrial.impl.plan.Simulations;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.Setting;

/** The engine that {@link Engine#load()} finds. It compiles the design and the scenario, and hands them to the one driver of each verb. */
public final class DefaultEngine implements Engine {
    /** For a verb that is given no threads. */
    private static Study study(Design design, Scenario scenario) {
        return Designs.study(design, scenario, 1);
    }

    @Override
    public Size size(Design design, Scenario scenario, SizeOptions options, Execution execution) {
        return Plans.size(Designs.study(design, scenario, execution.threads()), options, execution);
    }

    @Override
    public Power power(Design design, Scenario scenario, PowerOptions options, Execution execution) {
        return Plans.power(Designs.study(design, scenario, execution.threads()), options, execution);
    }

    @Override
    public Result worstCase(Design design, WorstCaseOptions options, Execution execution) {
        return Designs.plan(design).worstCase(options, execution);
    }

    @Override
    public Boundaries boundaries(Design design, @Nullable Scenario scenario, @Nullable TrialSize size) {
        Require.that(
                (scenario == null) == (size == null),
                "scenario",
                "The effect scale needs both a scenario and a size (`n` or `events`).");
        return scenario == null || size == null
                ? Plans.boundaries(Designs.plan(design))
                : Plans.boundaries(study(design, scenario), size);
    }

    @Override
    public Comparison compare(List<Design> designs, Scenario scenario, CompareOptions options, Execution execution) {
        return Designs.compare(designs, scenario, options, execution);
    }

    @Override
    public Optimum optimize(Design design, Scenario scenario, OptimizeOptions options) {
        return Plans.optimize(
                Designs.study(design, scenario, Execution.standard().threads()), options);
    }

    @Override
    public Optimum nextAllocation(StrategyDesign design, TrialData firstStage) {
        return TwoStage.next(design, firstStage);
    }

    @Override
    public List<Tally> tally(
            Design design, Scenario scenario, SimulationOptions options, Shard shard, Execution execution) {
        return Simulations.tally(Designs.study(design, scenario, execution.threads()), options, shard, execution);
    }

    @Override
    public Simulation summarize(Design design, Scenario scenario, SimulationOptions options, List<Tally> tallies) {
        return Simulations.summarize(study(design, scenario), options, tallies);
    }

    @Override
    public GeneratedTrial generate(Design design, Scenario scenario, TrialSize size, long seed) {
        return study(design, scenario).generate(size, seed);
    }

    @Override
    public Analysis analyze(Design design, TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        Require.that(
                !(evidence instanceof TrialData data) || data.arm() == null,
                "arm",
                "Only a graph is analysed with several experimental arms.");
        try {
            Analysable plan = Designs.plan(design, Setting.of(evidence, options));
            return DatedData.dated(evidence, options)
                    ? new DatedData(plan, evidence, options).analyze(execution)
                    : plan.analyze(evidence, options, execution);
        } catch (NotAnalysable failure) {
            throw new InvalidInputException(
                    "data", "The data cannot be analysed, because " + failure.explanation() + ".");
        }
    }

    @Override
    public TrialStatus status(Design design, TrialEvidence patients, AnalysisOptions options) {
        return BlindReview.of(Designs.plan(design, Setting.of(patients, options)), patients, options);
    }

    @Override
    public ConditionalPower conditionalPower(Design design, Interim interim, ConditionalOptions options) {
        return Designs.plan(design, Setting.of(interim)).conditionalPower(interim, options);
    }
}
