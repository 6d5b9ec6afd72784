package org.markertrial.impl.graph.planning;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;

/** The true effect in each band on one endpoint, as the last analysis of that endpoint would see it. */
record BandEffects(PlannedTrial trial, int endpoint) {
    /** An effect below this is the rounding error of none. */
    private static final double NONE = 1e-9;

    private AsymptoticModel model() {
        return trial.model(endpoint, Sets.last(trial.family().plannedOn(endpoint)));
    }

    /** How much the treatment raises the outcome: a difference, or minus a log hazard ratio. */
    private double raise(int band) {
        Cells cells = Band.numbered(band).cells();
        double raise = model().count(cells) > 0 ? model().benefit(cells) : 0;
        return Math.abs(raise) < NONE ? 0 : raise;
    }

    double effect(int band) {
        return trial.survival(endpoint) ? Math.exp(-raise(band)) : raise(band);
    }

    /** Overall survival whose curves cross, with no longer a median, is no benefit whatever its average ratio. */
    boolean benefits(int band) {
        Cells cells = Band.numbered(band).cells();
        return Margin.sign(trial.endpoint(endpoint).benefit()) * raise(band) > 0
                && !(trial.endpoint(endpoint).follows()
                        && model() instanceof SurvivalAsymptotics survival
                        && survival.median(cells.treated()) <= survival.median(cells.control()) * (1 + NONE));
    }

    boolean harmed(int band) {
        return Margin.sign(trial.endpoint(endpoint).benefit()) * raise(band) < 0;
    }

    /** The set of the bands that benefit. */
    int benefiting() {
        return Sets.of(IntStream.range(0, trial.family().bands().size()).filter(this::benefits));
    }

    /** The hazard ratio or mean difference that gives a z; null for a response, whose standard error moves with it. */
    static @Nullable Double atBoundary(PlannedTrial trial, int hypothesis, int analysis, double z) {
        int endpoint = trial.family().endpoint(hypothesis);
        EndpointModel kind = trial.endpoint(endpoint);
        if (kind.kind() == Endpoint.BINARY) {
            return null;
        }
        AsymptoticModel model = trial.model(endpoint, analysis);
        double information = trial.family().bandsOf(hypothesis).stream()
                .mapToDouble(band -> model.information(band.cells()))
                .sum();
        return new Margin(Measures.usual(kind.kind()), Margin.sign(kind.benefit()), 0)
                .estimateAt(z / Math.sqrt(information));
    }
}
