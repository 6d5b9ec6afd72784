package org.markertrial.io.format;

import org.markertrial.api.result.AssumedCurve;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Bound;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.SizeChance;

/** Writes a sample size or a power, with the tables that other results share with them. */
final class PlanningFormat {
    private PlanningFormat() {}

    static Entries size(Size size) {
        return ResultFormat.start("size", size.design(), size.account())
                .table("rows", size.rows(), PlanningFormat::sizeRow)
                .table("cells", size.cells(), PlanningFormat::cell)
                .put("same_treatment", size.sameTreatment())
                .texts("protocol", size.protocol())
                .table("looks", size.looks(), PlanningFormat::look)
                .table("expected", size.expected(), PlanningFormat::expected)
                .table("bands", size.bands(), PlanningFormat::band)
                .table("selection", size.selection(), PlanningFormat::selection)
                .section("planned", size.planned(), PlanningFormat::planned)
                .table("bounds", size.bounds(), PlanningFormat::bound)
                .table("assumed_curves", size.curves(), PlanningFormat::curve)
                .tableIfAny("sizes", size.sizes(), PlanningFormat::resized);
    }

    private static Entries sizeRow(Size.Row row) {
        return new Entries()
                .put("claim", row.claim())
                .put("target_power", row.targetPower())
                .put("n", row.n())
                .put("n_exact", row.nExact())
                .put("n_positive", row.nPositive())
                .put("events", row.events())
                .put("events_exact", row.eventsExact())
                .put("events_positive", row.eventsPositive())
                .put("screened", row.screened())
                .put("duration", row.duration())
                .put("power", row.power())
                .put("n_low", row.nLow())
                .put("n_high", row.nHigh())
                .put("method", row.method())
                .put("own_test_power", row.ownTestPower())
                .put("accrual_rate", row.accrualRate())
                .put("accrual_time", row.accrualTime())
                .put("follow_up", row.followUp());
    }

    static Entries power(Power power) {
        return ResultFormat.start("power", power.design(), power.account())
                .table("rows", power.rows(), PlanningFormat::powerRow)
                .table("cells", power.cells(), PlanningFormat::cell)
                .put("same_treatment", power.sameTreatment())
                .table("looks", power.looks(), PlanningFormat::look)
                .table("expected", power.expected(), PlanningFormat::expected)
                .table("bands", power.bands(), PlanningFormat::band)
                .table("selection", power.selection(), PlanningFormat::selection)
                .section("planned", power.planned(), PlanningFormat::planned)
                .table("bounds", power.bounds(), PlanningFormat::bound)
                .texts("protocol", power.protocol())
                .table("assumed_curves", power.curves(), PlanningFormat::curve)
                .tableIfAny("sizes", power.sizes(), PlanningFormat::resized);
    }

    private static Entries curve(AssumedCurve row) {
        return new Entries()
                .put("endpoint", row.endpoint())
                .put("band", row.band())
                .put("treatment", row.treatment())
                .numbers("times", row.times())
                .numbers("survival", row.survival());
    }

    private static Entries bound(Bound row) {
        return new Entries()
                .put("claim", row.claim())
                .put("alpha", row.alpha())
                .put("look", row.look())
                .put("fraction", row.fraction())
                .put("n", row.n())
                .put("events", row.events())
                .put("time", row.time())
                .put("efficacy_z", row.efficacyZ())
                .put("efficacy_p", row.efficacyP())
                .put("efficacy_effect", row.efficacyEffect())
                .put("inefficacy_z", row.inefficacyZ())
                .put("cumulative_null", row.cumulativeNull())
                .put("cumulative_power", row.cumulativePower())
                .put("size", row.size())
                .put("average_hazard_ratio", row.averageHazardRatio())
                .put("variance", row.variance())
                .put("mean_z", row.meanZ());
    }

    private static Entries powerRow(Power.Row row) {
        return new Entries()
                .put("n", row.n())
                .put("events", row.events())
                .put("duration", row.duration())
                .put("claim", row.claim())
                .put("probability", row.probability())
                .put("method", row.method())
                .put("std_error", row.stdError())
                .put("n_positive", row.nPositive());
    }

    private static Entries cell(ExpectedCell row) {
        return new Entries()
                .put("arm", row.arm())
                .put("marker", row.marker())
                .put("treatment", row.treatment())
                .put("share", row.share())
                .put("patients", row.patients())
                .put("mean", row.mean());
    }

    private static Entries look(PlannedLook row) {
        return new Entries()
                .put("look", row.look())
                .put("fraction", row.fraction())
                .put("events", row.events())
                .put("n", row.n())
                .put("time", row.time())
                .put("efficacy_z", row.efficacyZ())
                .put("inefficacy_z", row.inefficacyZ())
                .put("cumulative_power", row.cumulativePower())
                .put("efficacy_p", row.efficacyP())
                .put("efficacy_effect", row.efficacyEffect())
                .put("inefficacy_p", row.inefficacyP())
                .put("inefficacy_effect", row.inefficacyEffect())
                .put("events_positive", row.eventsPositive())
                .put("claim", row.claim())
                .put("size", row.size())
                .put("awaiting", row.awaiting());
    }

    private static Entries expected(ExpectedSize row) {
        return new Entries()
                .put("under", row.under())
                .put("n", row.n())
                .put("events", row.events())
                .put("duration", row.duration())
                .put("early_stop", row.earlyStop())
                .put("size", row.size());
    }

    static Entries band(BandCoverage row) {
        return new Entries()
                .put("band", row.band())
                .put("endpoint", row.endpoint())
                .put("probability", row.probability())
                .put("std_error", row.stdError())
                .put("effect", row.effect())
                .put("benefits", row.benefits())
                .put("n", row.n())
                .put("design", row.design())
                .put("arm", row.arm())
                .inLine(
                        row.prior(),
                        prior -> new Entries()
                                .put("prior_benefit", prior.benefit())
                                .put("false_claim", prior.falseClaim()));
    }

    static Entries selection(SelectionChance row) {
        return new Entries()
                .put("n", row.n())
                .put("population", row.population())
                .put("probability", row.probability())
                .put("std_error", row.stdError())
                .put("patients", row.patients())
                .put("screened", row.screened())
                .put("events", row.events())
                .put("duration", row.duration());
    }

    static Entries resized(SizeChance row) {
        return new Entries()
                .put("n", row.n())
                .put("decision", row.decision())
                .put("probability", row.probability())
                .put("std_error", row.stdError())
                .put("patients", row.patients())
                .put("events", row.events())
                .put("power", row.power());
    }

    private static Entries planned(PlannedInformation planned) {
        return new Entries()
                .put("n", planned.n())
                .table("amounts", planned.amounts(), PlanningFormat::amount)
                .tableIfAny("variances", planned.variances(), LookFormat::plannedVariance)
                .inLine(planned.course(), CalendarFormat::course);
    }

    private static Entries amount(PlannedInformation.Amount row) {
        return new Entries()
                .put("of", row.of())
                .put("look", row.look())
                .put("information", row.information())
                .put("unit", row.unit());
    }
}
