package org.markertrial.impl.preset;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;

/**
 * The chance that a claim covers a marker group, as a row of a table of bands.
 *
 * @param trials those that the chances come from; 0 if they were not simulated
 * @param design in a comparison, the design's name
 */
public record GroupCoverage(
        AsymptoticModel model,
        String endpoint,
        long trials,
        @Nullable String design) {
    public BandCoverage of(String band, boolean positive, double chance) {
        TrialModel scenario = model.population().scenario();
        double raise = new SampleSizeSolver(Population.byTrueStatus(scenario))
                .at(model.n())
                .benefit(positive ? Cells.POSITIVE : Cells.NEGATIVE);
        return new BandCoverage(
                band,
                endpoint,
                chance,
                trials == 0 ? null : MonteCarlo.stdError(chance, trials),
                scenario.endpoint() == Endpoint.SURVIVAL ? Math.exp(-raise) : raise,
                Margin.sign(scenario.benefit()) * raise > SampleSizeSolver.NO_EFFECT,
                (int) model.n(),
                design);
    }
}
