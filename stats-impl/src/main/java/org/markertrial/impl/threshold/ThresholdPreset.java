package org.markertrial.impl.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.monitoring.PlannedScale;
import org.markertrial.impl.monitoring.Spending;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.DataAnalysis;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.ErrorControl;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.preset.LevelApproximation;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Allocation;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Narrative;

/** A threshold design, or the broad design that it is compared with. */
public final class ThresholdPreset implements Preset {

    private final ThresholdDesign design;
    private final Endpoint endpoint;
    private final @Nullable Spending spending;
    private final List<ThresholdRule> looks;

    public ThresholdPreset(ThresholdDesign design, Endpoint endpoint) {
        this.endpoint = endpoint;
        this.design = design;
        Spending planned = design.monitoring() == null
                ? null
                : Spending.planned(design.monitoring(), ThresholdRule.overallLevel(design) / 2);
        spending = planned;
        looks = planned == null
                ? List.of(ThresholdRule.unmonitored(design))
                : IntStream.range(0, planned.looks())
                        .mapToObj(k -> ThresholdRule.at(design, planned, k, k == planned.looks() - 1))
                        .toList();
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
                        design.monitoring() == null
                                ? List.of(1.0)
                                : design.monitoring().looks(),
                        looks),
                !broad());
    }

    @Override
    public PowerModel power() {
        return new ThresholdPower(design);
    }

    /** A permutation test holds its level exactly. */
    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                Level.twoSided(design.alpha()),
                List.of(Arms.within(Cells.ALL)),
                design.procedure() == ThresholdDesign.Procedure.B ? List.of() : List.of(Claim.OVERALL),
                0,
                LevelApproximation.MORE_PATIENTS,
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
    public List<Boundaries.Row> boundaries(@Nullable AsymptoticModel model, Narrative narrative) {
        if (spending == null) {
            return Preset.super.boundaries(model, narrative);
        }
        narrative.say("The boundaries hold in each direction. The final permutation test gets the level that is left.");
        PlannedScale scale = new PlannedScale(model, null, at -> at.information(Cells.ALL));
        List<Boundaries.Row> rows = new ArrayList<>();
        for (int k = 0; k < looks.size() && looks.get(k).overall() != null; k++) {
            double z = spending.critical(k);
            rows.add(new Boundaries.Row(
                    Claim.OVERALL,
                    k + 1,
                    spending.fraction(k),
                    z,
                    Normal.above(z),
                    spending.spent(k),
                    scale.effect(z, spending.fraction(k)),
                    null,
                    null));
        }
        return rows;
    }

    @Override
    public DataAnalysis analysis() {
        return (data, options, execution) -> new ThresholdAnalysis(design, data, options, narrative())
                .analysis(looks.get(looks.size() - 1), execution);
    }
}
