package org.markertrial.impl.preset;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Optimum;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** A design made ready for one endpoint. Simulation, planning and analysis each take only the part that they need. */
public interface Preset extends RunnableDesign {
    Description description();

    PowerModel power();

    ErrorControl errorControl();

    DataAnalysis analysis();

    /** The design as it is sized or optimised for some claims; for its usual one, if none is named. */
    default Preset plannedFor(List<String> claim) {
        Require.that(
                claim.isEmpty(),
                "claim",
                "Only a graph or adaptive enrichment takes `claim`: this design is planned for its own test.");
        return this;
    }

    /** Sentences for the protocol of a trial that selects its population. */
    default String conduct(Selections selections) {
        return "";
    }

    /** The design that the formulas describe, where that is only a part of this one. */
    default Preset formulaPart() {
        return this;
    }

    /** The design as planning simulates it, which says so if it is made cheaper. */
    default Preset forSimulation(Narrative narrative) {
        return this;
    }

    /** The tests, and what follows from them at each look. {@code margin} gives the scale and direction of the effects. */
    StoppingRule stoppingRule(Margin margin);

    /** The looks of a trial in a scenario; empty if the design has none. */
    default Optional<PlannedLooks> plannedLooks(TrialModel scenario) {
        return Optional.ofNullable(design().monitoring())
                .map(monitoring ->
                        new PlannedLooks(stoppingRule(Margin.of(errorControl().margin(), scenario)), monitoring));
    }

    /** The claims whose chances follow from the stopping rule alone, with a word on any that are left out. */
    default List<Claim> integrableClaims(Narrative narrative) {
        return pipeline().claims();
    }

    /** The boundaries, with what a reader should know of them. A model puts them on the effect scale too. */
    default List<Boundaries.Row> boundaries(
            PlannedLooks planned, @Nullable AsymptoticModel model, Narrative narrative) {
        return planned.rows(model);
    }

    /** Looks over the optimum at its size, and may warn of it. */
    interface Review {
        /** Checks the formula that chose it, and its level. */
        void of(Preset optimal, int n, Narrative narrative);

        /** Checks its level alone. */
        void ofLevel(Preset optimal, int n, Narrative narrative);

        /** A candidate's simulated power, if enough trials of this size can be run. */
        OptionalDouble simulated(Preset candidate, int n);
    }

    default Optimum optimize(TrialModel scenario, OptimizeOptions options, Review review) {
        throw new InvalidInputException(
                "design", "Only a strategy or stratified design has allocation ratios to optimise.");
    }

    default Narrative narrative() {
        return description().narrative();
    }
}
