package org.markertrial.impl.threshold;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.monitoring.SequentialProcedure;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.DataAnalysis;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.ErrorControl;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.Narrative;

/** A threshold design, or the broad design that it is compared with. */
public final class ThresholdPreset implements Preset {

    private final ThresholdDesign design;
    private final Endpoint endpoint;
    /** The rule of the final analysis, after the looks as planned. */
    private final ThresholdRule last;

    public ThresholdPreset(ThresholdDesign design, Endpoint endpoint) {
        this.endpoint = endpoint;
        this.design = design;
        Monitoring monitoring = design.monitoring();
        if (monitoring == null) {
            last = ThresholdRule.unmonitored(design);
        } else {
            MonitoredTest test =
                    stoppingRule(new Margin(Measures.usual(endpoint), 1, 0)).lead();
            last = ThresholdRule.at(
                    design, new Boundary(monitoring, test, test.alpha(), monitoring.looks(), true), true);
        }
    }

    @Override
    public StoppingRule stoppingRule(Margin margin) {
        return StoppingRule.of(new OverallTest(design, margin));
    }

    @Override
    public List<Claim> integrableClaims(Narrative narrative) {
        Require.that(
                design.procedure() != ThresholdDesign.Procedure.B,
                "design",
                "Procedure B ends with a permutation test of every subset, whose chance does not follow from an interim look at all patients.");
        if (!broad()) {
            narrative.say("This covers the test of all patients alone. The final test of the subsets adds to it.");
        }
        return List.of(Claim.OVERALL);
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public Description description() {
        return ThresholdWords.describe(design, endpoint);
    }

    private List<Claim> claims() {
        return switch (design.procedure()) {
            case A -> List.of(Claim.OVERALL, Claim.SUBSET, Claim.ANY);
            case B -> List.of(Claim.ANY);
            case BROAD -> List.of(Claim.OVERALL);
        };
    }

    private boolean broad() {
        return design.procedure() == ThresholdDesign.Procedure.BROAD;
    }

    @Override
    public Pipeline pipeline() {
        return new Pipeline(
                Allocation.randomized(
                        design.pTreated(),
                        broad() ? Allocation.Screening.NO_ASSAY : Allocation.Screening.ALL_COMERS,
                        design.randomization()),
                design.ties(),
                claims(),
                model -> new ThresholdProcedure(
                        design,
                        SequentialProcedure.of(
                                stoppingRule(Margin.of(null, model.population().scenario())),
                                design.monitoring(),
                                model,
                                List.of()),
                        last),
                !broad());
    }

    @Override
    public PowerModel power() {
        return new ThresholdPower(design);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                Level.twoSided(design.alpha()),
                List.of(Arms.within(Cells.ALL)),
                List.of(),
                0,
                ThresholdRule.byDefault(design),
                null);
    }

    /** With as few permutations as keep its power, since each simulated trial makes them all. */
    @Override
    public Preset forSimulation(Narrative narrative) {
        if (broad()) {
            return this;
        }
        double level = design.alpha() - (design.procedure() == ThresholdDesign.Procedure.A ? design.alphaOverall() : 0);
        long permutations = Math.round(25 / level) - 1;
        if (permutations >= design.resampling().permutations()) {
            return this;
        }
        narrative.say("Simulated trials of procedure " + Words.label(design.procedure()) + " use " + permutations
                + " permutations, which costs a little power.");
        return new ThresholdPreset(
                design.withResampling(design.resampling().withPermutations((int) permutations)), endpoint);
    }

    @Override
    public Preset formulaPart() {
        return design.procedure() == ThresholdDesign.Procedure.B
                ? this
                : new ThresholdPreset(
                        design.withProcedure(ThresholdDesign.Procedure.BROAD)
                                .withAlpha(ThresholdRule.overallLevel(design))
                                .withSearch(CutoffSearch.defaults()),
                        endpoint);
    }

    @Override
    public List<Boundaries.Row> boundaries(PlannedLooks planned, @Nullable AsymptoticModel model, Narrative narrative) {
        if (!broad()) {
            narrative.say("The final permutation test gets the level that is left.");
        }
        List<Boundaries.Row> rows = planned.rows(model);
        return last.overall().isPresent() ? rows : rows.subList(0, rows.size() - 1);
    }

    @Override
    public DataAnalysis analysis() {
        return (data, options, execution) ->
                new ThresholdAnalysis(design, data, options, narrative()).analysis(execution);
    }
}
