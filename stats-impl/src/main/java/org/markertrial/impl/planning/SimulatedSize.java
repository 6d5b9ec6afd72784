package org.markertrial.impl.planning;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.result.Size;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.trial.Narrative;

/** Sizes a preset by simulation. */
record SimulatedSize(Preset preset, SampleSizeSolver solver, SizeOptions options, Narrative narrative) {
    private static final double TAKEOVER_GAP = 0.008;

    /** Starts from a size by theory that has failed its check or, if {@code start} is null, from the formula's. */
    Size.Row find(double power, @Nullable Double start, Execution execution) {
        Target target = preset.power().target();
        ToDoubleFunction<SimulatedPower> sized = trials -> target.power().applyAsDouble(trials.chances());
        SizeSearch search = new SizeSearch(
                preset.forSimulation(narrative),
                solver,
                options,
                preset.errorControl().level().critical(),
                sized,
                narrative);
        // Looks change a size little, so the search starts from the size without them.
        double n = start != null
                ? start
                : solver.exact(Presets.of(
                                preset.design().withMonitoring(null),
                                solver.population().scenario())
                        .plannedFor(options.claim())
                        .power()
                        .size(solver, power));
        // A size that replaces a theory's must be nearer the target than that was.
        double allowed = start != null ? TAKEOVER_GAP : 6 * MonteCarlo.stdError(power, options.trials()) + 0.03;
        SizeSearch.Found found = search.find(power, n, allowed, execution);
        Size.Row row = search.row(
                found,
                preset.power().primary(),
                power,
                target.reported(found.trials().chances()));
        return target.sharedClaim().isPresent() ? SizeRows.withOwnTest(row, sized.applyAsDouble(found.trials())) : row;
    }
}
