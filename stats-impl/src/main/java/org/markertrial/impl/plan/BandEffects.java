package org.markertrial.impl.plan;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.Hazard;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;

/** The true effect in each band of one comparison, as its last analysis would see it. */
public final class BandEffects {
    /** An effect below this is the rounding error of none. */
    private static final double NONE = 1e-9;

    /** The times at which two curves are compared, up to the cumulative hazard by which next to nobody is left. */
    private static final int TIMES = 200;

    private static final double EXHAUSTED = 10;

    private final EndpointModel endpoint;
    private final List<Band> bands;
    private final AsymptoticModel model;
    private final PlannedTrial trial;
    private final List<Hypothesis> tested;

    /** In the bands that the assay reports. */
    public BandEffects(PlannedTrial trial, int index) {
        this(trial, index, Population::evenly);
    }

    BandEffects(PlannedTrial trial, int index, Function<TrialModel, Population> patients) {
        TrialModel scenario = trial.scenario();
        endpoint = scenario.endpoints()
                .get(trial.plan().setting().endpoint(index))
                .in(trial.plan().setting().arm(index));
        bands = scenario.marker().names().known();
        this.trial = trial;
        tested = trial.plan().hypotheses().stream()
                .filter(each -> each.comparison() == index)
                .toList();
        int last = tested.stream()
                .mapToInt(each -> Sets.last(each.analyses()))
                .max()
                .orElse(trial.analyses() - 1);
        // Only a marker of two groups can have an assay that errs, or a group that is not enrolled.
        model = scenario.marker().grouped() || !scenario.marker().assay().equals(Assay.PERFECT)
                ? new SampleSizeSolver(patients.apply(
                                scenario.in(trial.plan().setting().arm(index))))
                        .at(trial.last().n())
                : trial.model(index, last);
    }

    /** How much the treatment raises the outcome: a difference, or minus a log hazard ratio. */
    private double raise(Band band) {
        double raise = model.count(band.cells()) > 0 ? model.benefit(band.cells()) : 0;
        return Math.abs(raise) < NONE ? 0 : raise;
    }

    /** A figure with the sign of that, where the effect is constant and the assay perfect. */
    static double roughRaise(EndpointModel endpoint, Band band) {
        double raise;
        if (endpoint.kind() == Endpoint.SURVIVAL) {
            Hazard control = endpoint.hazard(band.index(), false);
            double time = control.lastTime(1, 1);
            raise = control.total(time) - endpoint.hazard(band.index(), true).total(time);
        } else {
            raise = endpoint.mean(band.index(), true) - endpoint.mean(band.index(), false);
        }
        return Math.abs(raise) < NONE ? 0 : raise;
    }

    double effect(Band band) {
        return endpoint.kind() == Endpoint.SURVIVAL ? Math.exp(-raise(band)) : raise(band);
    }

    /**
     * Overall survival whose curves cross, with no longer a median, is no benefit whatever its average ratio. Equal
     * medians alone show no crossing: the effect may start later, or over half may be cured.
     */
    boolean benefits(Band band) {
        return NullHypothesis.sign(endpoint.benefit()) * raise(band) > 0
                && !(endpoint.follows()
                        && model instanceof SurvivalAsymptotics survival
                        && survival.median(band.cells().treated())
                                <= survival.median(band.cells().control()) * (1 + NONE)
                        && ever(band, -1));
    }

    /** Whether it gains by the measure of any test of this comparison. Where curves cross, those can differ. */
    boolean gains(Band band) {
        return tested.stream().anyMatch(each -> gains(each, band));
    }

    /** A test that ignores early events can favour a curve that is never the better one, which is no gain. */
    private boolean gains(Hypothesis hypothesis, Band band) {
        if (hypothesis.survivalTest() == null) {
            return benefits(band);
        }
        AsymptoticModel seen = trial.model(hypothesis.comparison(), trial.lastOf(hypothesis));
        int sign = NullHypothesis.sign(endpoint.benefit());
        return seen.count(band.cells()) > 0
                ? sign * hypothesis.treatment().statistic().benefit(seen, band) > NONE && ever(band, sign)
                : benefits(band);
    }

    /** Whether the treated curve is ever above the control's, for a side of 1, or else below it. */
    private boolean ever(Band band, int side) {
        Hazard treated = endpoint.hazard(band.index(), true);
        Hazard control = endpoint.hazard(band.index(), false);
        double end = control.lastTime(EXHAUSTED, 1);
        return IntStream.rangeClosed(1, TIMES)
                .mapToDouble(step -> end * step * step / (TIMES * TIMES))
                .anyMatch(time -> side * (control.total(time) - treated.total(time)) > NONE);
    }

    boolean harmed(Band band) {
        return NullHypothesis.sign(endpoint.benefit()) * raise(band) < 0;
    }

    /** Whether a hypothesis's claim is true of a band: that it benefits, or that it loses less than the margin. */
    boolean supports(Hypothesis hypothesis, Band band) {
        double none = hypothesis.effect().margin(model::patients).value();
        return none == 0
                ? gains(hypothesis, band)
                : NullHypothesis.sign(endpoint.benefit())
                                * (raise(band) + (endpoint.kind() == Endpoint.SURVIVAL ? none : -none))
                        > NONE;
    }

    /** The bands of which it is. */
    public Cells supporting(Hypothesis hypothesis) {
        return Cells.of(
                bands.stream().filter(band -> supports(hypothesis, band)).toList());
    }
}
