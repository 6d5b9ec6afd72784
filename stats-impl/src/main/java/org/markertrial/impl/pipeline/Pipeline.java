package org.markertrial.impl.pipeline;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.trial.AsymptoticModel;

/**
 * A design's choice for each step of a trial. The outcome model comes from the scenario, and the data cut from the size.
 *
 * @param allocation who is enrolled, and the chance of each arm
 * @param claims those of the procedure's hypotheses
 * @param procedure the decision procedure of a trial that is planned by a model
 * @param permutes whether it makes a permutation test, which holds its level exactly but makes each trial slow
 * @param named the hypotheses that have names of their own, in the order of {@link TrialRecord#reject}
 * @param counted the patients whose events a size's {@code events} are
 * @param staging how the patients are split, if a look selects whom a second stage enrols
 */
public record Pipeline(
        Allocation allocation,
        Ties ties,
        List<Claim> claims,
        Function<AsymptoticModel, DecisionProcedure> procedure,
        boolean permutes,
        List<String> named,
        Cells counted,
        @Nullable Staging staging) {
    /** In one stage, with the fixed claims alone, and the events of all patients. */
    public Pipeline(
            Allocation allocation,
            Ties ties,
            List<Claim> claims,
            Function<AsymptoticModel, DecisionProcedure> procedure,
            boolean permutes) {
        this(allocation, ties, claims, procedure, permutes, List.of(), Cells.ALL, null);
    }

    /** One of its stages, as a trial of its own. Only a selection of positives changes who is enrolled. */
    public Pipeline stage(Selection selection) {
        Allocation own = selection != Selection.POSITIVE
                ? allocation
                : Allocation.randomized(
                        allocation.positivesTreated(), Allocation.Screening.POSITIVES, allocation.randomization());
        return new Pipeline(own, ties, claims, procedure, permutes, named, counted, null);
    }

    public Population population(TrialModel scenario) {
        return Population.of(allocation, scenario);
    }
}
