package org.markertrial.impl.plan;

import java.util.List;
import org.markertrial.api.Cut;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.Remark;

/** States what a planned trial assumes, and warns of what that implies for any design. */
public final class Assumptions {

    private Assumptions() {}

    public static void advise(Plannable plan, AsymptoticModel model, TrialSize size, Narrative narrative) {
        Design design = plan.design();
        TrialModel scenario = model.population().scenario();
        boolean ownCut = CutRule.of(size).isPresent() || plan.atCuts();
        boolean findsPatients =
                size.n() == null && Accrual.fixedPatients(model.population()).isEmpty();
        // A trial with a cut of its own uses the scenario's follow-up only to find its patients.
        Timeline timeline = ownCut && !findsPatients ? scenario.timeline().withFollowUp(null) : scenario.timeline();
        narrative.say(new PlanFinding.Assumed(scenario.withTimeline(timeline)));
        RandomizationWords.analysis(design.randomization(), scenario).ifPresent(narrative::quote);
        if (size.nPositive() != null) {
            narrative.say(Remark.POSITIVES_BY_QUOTA);
        }
        // Advice may rest on the boundaries, and so on the information that the cuts are expected to have.
        Plannable informed =
                plan.atCuts() ? plan.with(PlannedAmounts.within(design, new PlannedTrial(plan, model))) : plan;
        informed.power().advise(model, narrative);
        if (design.monitoring() != null && !plan.byHypothesis()) {
            narrative.say(new LookFinding.Spending(design.monitoring()));
        }
        Resizing.of(plan).ifPresent(resizing -> narrative.say(resizing.words()));
        List<Cut> cuts = size.cut() != null ? List.of(size.cut()) : design.cuts();
        if (!cuts.isEmpty()) {
            narrative.say(new PlanFinding.Cuts(cuts, scenario, plan.responses()));
        }
        if (model.enrolled(Cells.ALL) < model.n() - 1) {
            narrative.say(new PlanFinding.AnalysedEarly(model.enrolled(Cells.ALL), model.n()));
        }
        if (findsPatients) {
            narrative.say(Remark.PATIENTS_FOR_EVENTS);
        }
        if (plan.testsDelay() || !scenario.endpoints().stream().allMatch(EndpointModel::proportional)) {
            new AverageRatios(new PlannedTrial(plan, model)).say(narrative);
        }
        if (scenario.endpoint() == Endpoint.SURVIVAL
                && !ownCut
                && scenario.timeline().followUp() == null) {
            narrative.warn(Caution.COMPLETE_FOLLOW_UP);
        }
    }
}
