package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.Narrative;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.MonitoringWords;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;

/** States what a planned trial assumes, and warns of what that implies for any design. */
public final class Assumptions {

    private Assumptions() {}

    /** States the assumptions of a planned trial; {@code size} is null if the trial is analysed at a calendar time. */
    public static void advise(Plannable plan, AsymptoticModel model, @Nullable TrialSize size, Narrative narrative) {
        Design design = plan.design();
        TrialModel scenario = model.population().scenario();
        narrative.say("Assumed: "
                + new ScenarioWords(
                                timedByFollowUp(model, size)
                                        ? scenario
                                        : scenario.withTimeline(
                                                scenario.timeline().withFollowUp(null)))
                        .describe()
                + ".");
        RandomizationWords.analysis(design.randomization(), scenario).ifPresent(narrative::say);
        if (size != null && size.nPositive() != null) {
            narrative.say(
                    "A quota fixes the number of marker-positive patients. Screening goes on until both groups are full.");
        }
        plan.power().advise(model, narrative);
        if (design.monitoring() != null && !plan.byHypothesis()) {
            narrative.say(MonitoringWords.spending(design.monitoring()));
        }
        boolean ownCut = size != null && CutRule.of(size).isPresent();
        if (size != null && size.cut() != null) {
            narrative.say(describe(size.cut(), scenario));
        }
        if (model.enrolled(Cells.ALL) < model.n() - 1) {
            narrative.say("Only about " + Math.round(model.enrolled(Cells.ALL)) + " of the " + Math.round(model.n())
                    + " patients are expected to enter before the analysis.");
        }
        if (ownCut
                && size != null
                && size.n() == null
                && SurvivalAsymptotics.fixedPatients(model.population()).isEmpty()) {
            narrative.say(
                    "`n` is the number of patients expected to give these events. A trial that could not reach them with those patients enrols more, until it can.");
        }
        if (scenario.endpoint() == Endpoint.SURVIVAL
                && !ownCut
                && scenario.timeline().followUp() == null) {
            narrative.warn(
                    Notice.Code.COMPLETE_FOLLOW_UP,
                    "With no `follow_up`, every patient is followed until the event or a cure, so the number of patients is the least"
                            + " that could give these events. Give `follow_up`, or analyse at a number of `events`.");
        }
    }

    /** A trial with a cut of its own uses the scenario's follow-up only to find its patients. */
    private static boolean timedByFollowUp(AsymptoticModel model, @Nullable TrialSize size) {
        return size == null
                || CutRule.of(size).isEmpty()
                || (size.n() == null
                        && SurvivalAsymptotics.fixedPatients(model.population()).isEmpty());
    }

    private static String describe(Cut cut, TrialModel scenario) {
        TimeWords times = TimeWords.of(scenario);
        List<String> conditions = new ArrayList<>();
        if (cut.events() != null) {
            conditions.add(Words.count(cut.events(), "event"));
        }
        if (cut.eventsPositive() != null) {
            conditions.add(Words.count(cut.eventsPositive(), "event") + " in marker-positive patients");
        }
        if (cut.time() != null) {
            conditions.add(times.length("a time of", Words.number(cut.time())) + " from the start of accrual");
        }
        if (cut.followUp() != null) {
            conditions.add(times.length("a time of", Words.number(cut.followUp())) + " from the end of accrual");
        }
        String unreached = cut.events() == null && cut.eventsPositive() == null
                ? "."
                : ". With no `max_time`, a trial that never gets those events makes no claim.";
        return "The final analysis waits for " + Words.list(conditions, "and")
                + (cut.maxTime() == null
                        ? unreached
                        : ", but comes no later than " + times.length("a time of", Words.number(cut.maxTime()))
                                + " from the start.")
                + (scenario.timeline().followUp() == null ? "" : " The scenario's `follow_up` does not time it.");
    }

    /** Warns of what a method that the user chose leaves out. */
    public static void qualifyMethod(
            Plannable plan, TrialModel scenario, SizeOptions.Method method, Narrative narrative) {
        plan.power()
                .adaptation()
                .ifPresent(part -> narrative.warn(
                        Notice.Code.ADAPTATION_IGNORED,
                        "This method leaves out " + part + ". `method` = \"simulation\" includes them."));
        if (method == SizeOptions.Method.FORMULA
                && scenario.marker().grouped()
                && scenario.endpoint() == Endpoint.SURVIVAL
                && !scenario.textbook()) {
            narrative.warn(
                    Notice.Code.NON_PROPORTIONAL_HAZARDS,
                    "Hazards are not proportional within the groups that the trial sees, so the formula is approximate. `method` = \"moments\" allows for that.");
        }
    }
}
