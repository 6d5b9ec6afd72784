package org.markertrial.io.format;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.PlannedVariance;
import org.markertrial.api.data.Resized;
import org.markertrial.api.data.SeenVariance;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.PathPoint;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Resize;
import org.markertrial.io.tree.DesignType;

/** Writes what one look at a trial hands on to the next, in the form that a plan gives it, and a conditional power. */
public final class LookFormat {
    private LookFormat() {}

    static Entries conditionalPower(ConditionalPower power) {
        return ResultFormat.start("conditional_power", power.design(), power.account())
                .table("rows", power.rows(), LookFormat::conditionalRow);
    }

    static Entries conditionalRow(ConditionalPower.Row row) {
        return new Entries()
                .put("population", row.population())
                .put("claim", row.claim())
                .put("probability", row.probability());
    }

    /** Each family of designs has its own keys for a look in a plan. */
    static Entries interim(Interim interim, Design design) {
        DesignType type = DesignType.of(design);
        if (type == DesignType.ADAPTIVE_ENRICHMENT) {
            return new Entries().section("next_look", interim.nextLook(), LookFormat::enrichmentLook);
        }
        if (type == DesignType.GRAPH) {
            return new Entries()
                    .section("next_look", interim.nextLook(), LookFormat::graphLook)
                    .table("scales", interim.scales(), LookFormat::scale)
                    .table("statistics", interim.statistics(), LookFormat::statistic)
                    .section("reachable", interim.reachable(), LookFormat::counts);
        }
        return new Entries()
                .section("next_look", interim.nextLook(), look -> look(look, DesignType.addsGroups(design)))
                .put("measure", interim.scales().get(0).measure())
                .put("benefit", interim.scales().get(0).benefit())
                .table("statistics", interim.statistics(), LookFormat::statistic)
                .section("reachable", interim.reachable(), LookFormat::groups);
    }

    /** Where one test is of all patients, their information is written once, and not for each marker group. */
    private static Entries look(InterimLook look, boolean addsGroups) {
        Entries information = addsGroups
                ? new Entries()
                        .put("planned", look.planned().get(Claims.OVERALL))
                        .numbers("earlier", look.earlier(Claims.OVERALL))
                : new Entries()
                        .section("planned", look.planned(), LookFormat::groups)
                        .section("earlier", look, LookFormat::series);
        Predicate<InterimLook.Reason> undated =
                reason -> look.decided().stream().anyMatch(test -> test.look() == 0 && test.reason() == reason);
        return information
                .put("positive_crossed", undated.test(InterimLook.Reason.EFFICACY))
                .put("negative_stopped", undated.test(InterimLook.Reason.INEFFICACY))
                .table(
                        "decided",
                        look.decided().stream().filter(test -> test.look() > 0).toList(),
                        LookFormat::decided)
                .put("measure", look.measures().values().stream().findFirst().orElse(null))
                .put("n", look.recruitment().n())
                .inLine(look, LookFormat::variances)
                .inLine(look.resized(), own -> new Entries().section("resized", own, LookFormat::resized))
                .inLine(look.course(), CalendarFormat::course);
    }

    private static Entries resized(Resized resized) {
        return new Entries()
                .put("share", resized.share())
                .put("factor", resized.factor())
                .put("growth", resized.growth())
                .put("n", resized.n())
                .table(
                        "seen",
                        resized.seen(),
                        row -> new Entries()
                                .put("claim", row.claim())
                                .put("z", row.z())
                                .put("information", row.information()));
    }

    /** A table of one row, whose information is under the name of what it counts. */
    static Entries resize(Resize resize) {
        String unit = resize.unit() == PlannedInformation.Unit.EVENTS ? "events" : "outcomes";
        return new Entries()
                .table(
                        "resize",
                        List.of(resize),
                        row -> new Entries()
                                .put("claim", row.claim())
                                .put("by", row.by())
                                .put("decision", row.decision())
                                .put("factor", row.factor())
                                .put("n_planned", row.nPlanned())
                                .put("n", row.n())
                                .put("of", row.of())
                                .put(unit + "_planned", row.informationPlanned())
                                .put(unit, row.information())
                                .put("power_planned", row.powerPlanned())
                                .put("power", row.power()));
    }

    private static Entries variances(InterimLook look) {
        return new Entries()
                .tableIfAny("variances", look.variances(), LookFormat::seenVariance)
                .tableIfAny("planned_variances", look.plannedVariances(), LookFormat::plannedVariance);
    }

    public static Entries seenVariance(SeenVariance row) {
        return new Entries().put("claim", row.claim()).put("look", row.look()).put("variance", row.variance());
    }

    public static Entries plannedVariance(PlannedVariance row) {
        return new Entries()
                .put("claim", row.claim())
                .put("fraction", row.fraction())
                .put("variance", row.variance())
                .put("slope", row.slope());
    }

    /** The information of all patients stands for each group's. */
    private static @Nullable Entries groups(Map<String, Double> amounts) {
        Double all = amounts.get(Claims.OVERALL);
        return amounts.isEmpty()
                ? null
                : new Entries()
                        .put("positive", amounts.getOrDefault(Claims.POSITIVE, all))
                        .put("negative", amounts.getOrDefault(Claims.NEGATIVE, all));
    }

    private static Entries series(InterimLook look) {
        boolean all = look.planned().containsKey(Claims.OVERALL);
        return new Entries()
                .numbers("positive", look.earlier(all ? Claims.OVERALL : Claims.POSITIVE))
                .numbers("negative", look.earlier(all ? Claims.OVERALL : Claims.NEGATIVE));
    }

    public static Entries scale(Interim.Scale row) {
        return new Entries()
                .put("endpoint", row.endpoint())
                .put("measure", row.measure())
                .put("benefit", row.benefit());
    }

    public static Entries decided(InterimLook.Decided row) {
        return new Entries()
                .put("claim", row.claim())
                .put("reason", row.reason())
                .put("look", row.look())
                .section("adjusted", row.adjusted(), LookFormat::adjusted);
    }

    static Entries adjusted(Adjusted row) {
        return new Entries()
                .put("claim", row.claim())
                .put("estimate", row.estimate())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh())
                .put("p_value", row.pValue())
                .put("repeated_low", row.repeatedLow())
                .put("repeated_high", row.repeatedHigh())
                .put("exact", row.exact());
    }

    public static Entries statistic(Interim.Statistic row) {
        return new Entries()
                .put("claim", row.claim())
                .put("z", row.z())
                .put("estimate", row.estimate())
                .put("std_error", row.stdError())
                .put("test_std_error", row.testStdError())
                .put("null_value", row.nullValue())
                .put("critical_value", row.criticalValue())
                .put("patients", row.patients())
                .put("information", row.information());
    }

    public static Entries pathPoint(PathPoint row) {
        return new Entries()
                .put("claim", row.claim())
                .put("information", row.information())
                .put("z", row.z())
                .put("efficacy_z", row.efficacyZ())
                .put("inefficacy_z", row.inefficacyZ())
                .put("mirrored", row.mirrored());
    }

    private static Entries enrichmentLook(InterimLook look) {
        Double planned = look.planned().get(Claims.OVERALL);
        return new Entries()
                .put("planned", planned == null ? null : (Long) Math.round(planned))
                .put("selected", look.selected())
                .section("interim", look.firstStage(), LookFormat::enrichmentInterim)
                .inLine(look.course(), CalendarFormat::course);
    }

    private static Entries enrichmentInterim(EnrichmentInterim interim) {
        return new Entries()
                .put("measure", interim.measure())
                .put("benefit", interim.benefit())
                .put("rule_selects", interim.ruleSelects())
                .table("seen", interim.seen(), LookFormat::seen)
                .put("still_to_come", interim.stillToCome())
                .put("second_stage", interim.secondStage());
    }

    private static Entries seen(EnrichmentInterim.Seen row) {
        return new Entries()
                .put("information", row.information())
                .put("z", row.z())
                .put("estimate", row.estimate())
                .put("std_error", row.stdError())
                .put("patients", row.patients())
                .put("treated_share", row.treatedShare())
                .put("control_rate", row.controlRate());
    }

    private static Entries graphLook(InterimLook look) {
        return new Entries()
                .put("analysis", look.analysis())
                .section("planned", look.planned(), LookFormat::counts)
                .table("earlier", look.earlier().results(), LookFormat::graphResult)
                .table("shared", look.earlier().shared(), LookFormat::shared)
                .table("bands", look.earlier().bands(), LookFormat::bandResult)
                .table("decided", look.decided(), LookFormat::decided)
                .section("units", look.units(), LookFormat::labels)
                .section("measures", look.measures(), LookFormat::labels)
                .put("n", look.recruitment().n())
                .inLine(look, LookFormat::variances)
                .inLine(look.resized(), own -> new Entries().section("resized", own, LookFormat::resized))
                .inLine(look.course(), CalendarFormat::course);
    }

    private static @Nullable Entries labels(Map<String, ? extends Enum<?>> byHypothesis) {
        Entries labels = new Entries();
        byHypothesis.forEach(labels::put);
        return byHypothesis.isEmpty() ? null : labels;
    }

    private static @Nullable Entries counts(Map<String, Double> byHypothesis) {
        Entries counts = new Entries();
        byHypothesis.forEach(counts::put);
        return byHypothesis.isEmpty() ? null : counts;
    }

    private static Entries graphResult(GraphSummary.Result row) {
        TrialSummary.Effect effect = row.effect();
        return new Entries()
                .put("hypothesis", row.hypothesis())
                .put("look", row.look())
                .put("events", row.events())
                .put("p_value", row.pValue())
                .put("spending_time", row.spendingTime())
                .put("scale", row.scale())
                .put("benefit", row.benefit())
                .put("n", row.n())
                .put("estimate", effect == null ? null : effect.estimate())
                .put("std_error", effect == null ? null : effect.stdError());
    }

    private static Entries shared(GraphSummary.Shared row) {
        return new Entries()
                .put("hypothesis", row.hypothesis())
                .put("other", row.other())
                .put("look", row.look())
                .put("events", row.events());
    }

    private static Entries bandResult(GraphSummary.BandResult row) {
        return new Entries()
                .put("endpoint", row.endpoint())
                .arm(row.arm())
                .put("band", row.band())
                .put("look", row.look())
                .put("p_value", row.pValue())
                .put("information", row.information());
    }
}
