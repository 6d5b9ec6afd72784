package org.markertrial.impl.designs.enrichment;

import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.Selections;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.theory.Stages;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.TestWords;
import org.markertrial.impl.text.TimeWords;

/** Describes an adaptive enrichment design and its stages. */
final class EnrichmentWords {
    private EnrichmentWords() {}

    static Description describe(AdaptiveEnrichmentDesign design) {
        String intersection =
                switch (design.intersectionTest()) {
                    case SIMES -> "Simes's";
                    case BONFERRONI -> "Bonferroni's";
                    case SPIESSENS_DEBOIS -> "Spiessens and Debois's";
                };
        return new Description(
                "adaptive_enrichment",
                "two-stage adaptive enrichment design, with " + Words.percent(design.pTreated())
                        + " treated and an interim look after " + Words.percent(design.interim()) + " of the patients",
                "the treatment has no benefit in a population, for marker-positive patients and for all patients together",
                "one-sided",
                "one-sided closed test at " + Words.number(design.alpha()) + ", with " + intersection
                        + " test of the intersection, that combines the stages by the inverse-normal method with fixed weights of "
                        + Words.number(design.interim()) + " and " + Words.number(1 - design.interim())
                        + TestWords.by(design.test()),
                "docs/methods-enrichment.md",
                "Jenkins, Stone and Jennison (2011), Pharmaceutical Statistics 10:347-356",
                design.randomization());
    }

    static Finding rule(EnrichmentPlan plan) {
        NullHypothesis scale = plan.test().scale;
        return new EnrichmentFinding.Rule(plan.design().threshold(), scale.measure(), scale.favourable() > 0);
    }

    static String stages(Stages stages) {
        String split = "Stage 1 has " + Words.count((long) stages.first().n(), "patient") + ", and stage 2 has "
                + (long) stages.everyone().n() + " whoever is enrolled.";
        if (!(stages.everyone() instanceof SurvivalAsymptotics second)) {
            return split;
        }
        TimeWords times = TimeWords.of(second.population().scenario());
        Double look = stages.atLook().duration();
        CutRule cut = second.rule();
        return split + " The look comes when stage 1 is full"
                + (stages.maturity() == 0
                        ? ""
                        : " and has had " + Words.count(Solve.ceiling(stages.maturity() * stages.events()), "event")
                                + ", and accrual waits for it")
                + (look == null
                        ? "."
                        : "; that is expected " + times.length("at time", Words.number(look, 3))
                                + " from the start, with about "
                                + Words.count(Math.round(stages.atLook().count(Cells.ALL)), "event") + ".")
                + " Whatever is selected, all of stage 1's patients are followed until they have had "
                + Words.count(stages.events(), "event") + ". Stage 2's are followed "
                + (!cut.targets().isEmpty()
                        ? "until they have had " + cut.targets().get(0).events()
                        : Double.isInfinite(cut.followUp())
                                ? "to the end"
                                : "for " + times.length("a time of", Words.number(cut.followUp()))
                                        + " after the last has entered")
                + ".";
    }

    static String conduct(EnrichmentPlan plan, Selections selections) {
        TrialModel scenario = selections.whole().population().scenario();
        StringBuilder text = new StringBuilder(" " + stages(selections.stages()) + " "
                + rule(plan).words()
                + " The level holds even if the committee overrules this rule."
                + (plan.test().levels.claimsEarly()
                        ? " " + plan.test().levels.words().words()
                        : ""));
        for (SelectionChance row : selections.rows()) {
            if (row.probability() >= 0.0005) {
                Double duration = row.duration();
                text.append(" With chance " + Words.percent(row.probability()) + " the trial "
                        + EnrichmentFinding.option(row.population(), "goes") + "; it then screens about "
                        + Math.round(row.screened())
                        + " patients in all"
                        + (duration == null
                                ? "."
                                : ", and ends " + TimeWords.of(scenario).length("at time", Words.number(duration, 3))
                                        + " from its start."));
            }
        }
        return text.toString();
    }
}
