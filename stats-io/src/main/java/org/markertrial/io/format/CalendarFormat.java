package org.markertrial.io.format;

import java.util.Optional;
import org.markertrial.api.data.PlannedCourse;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.CalendarResults;
import org.markertrial.api.result.TrialStatus;

/** Writes what a trial's dates add to a result, its blinded status, and the course that its plan expects. */
final class CalendarFormat {
    private CalendarFormat() {}

    static Entries status(TrialStatus status) {
        return ResultFormat.start("status", status.design(), status.account())
                .table("rows", status.rows(), CalendarFormat::row)
                .table("bands", status.bands(), CalendarFormat::band)
                .table("prediction", status.prediction(), CalendarFormat::prediction)
                .table("excluded", status.excluded(), AnalysisFormat::exclusion)
                .inLine(status.resize(), LookFormat::resize)
                .inLine(status.calendar(), CalendarFormat::calendar);
    }

    private static Entries row(TrialStatus.Row row) {
        return new Entries()
                .put("quantity", row.quantity())
                .put("of", row.of())
                .put("seen", row.seen())
                .put("planned_by_now", row.plannedByNow())
                .put("planned", row.planned())
                .put("reachable", row.reachable());
    }

    private static Entries band(TrialStatus.Band row) {
        return new Entries()
                .put("band", row.band())
                .put("patients", row.patients())
                .put("share", row.share())
                .put("planned_share", row.plannedShare());
    }

    static Entries prediction(Analysis.Prediction row) {
        Optional<Analysis.PredictedDate> dates = Optional.ofNullable(row.dates());
        return new Entries()
                .put("look", row.look())
                .put("information", row.information())
                .put("delay", row.delay())
                .put("delay_low", row.delayLow())
                .put("delay_high", row.delayHigh())
                .put("time", row.time())
                .put("of", row.of())
                .date("date", dates.map(Analysis.PredictedDate::date).orElse(null))
                .date("date_low", dates.map(Analysis.PredictedDate::low).orElse(null))
                .date("date_high", dates.map(Analysis.PredictedDate::high).orElse(null))
                .date("date_planned", dates.map(Analysis.PredictedDate::planned).orElse(null));
    }

    static Entries calendar(CalendarResults calendar) {
        return new Entries()
                .tableIfAny("data_cut", calendar.dataCut(), CalendarFormat::setAside)
                .tableIfAny("course", calendar.course(), CalendarFormat::point);
    }

    private static Entries setAside(CalendarResults.SetAside row) {
        return new Entries()
                .inLine(row.endpoint(), name -> new Entries().put("endpoint", name))
                .date("date", row.date())
                .put("patients_set_aside", row.patients())
                .put("events_set_aside", row.events());
    }

    private static Entries point(CalendarResults.Point row) {
        return new Entries()
                .put("quantity", row.quantity())
                .put("of", row.of())
                .date("date", row.date())
                .put("seen", row.seen())
                .put("planned", row.planned());
    }

    /** The key `course`, unless it is not known. */
    static Entries course(PlannedCourse course) {
        return course.equals(PlannedCourse.UNKNOWN)
                ? new Entries()
                : new Entries().section("course", course, CalendarFormat::planned);
    }

    private static Entries planned(PlannedCourse course) {
        return new Entries()
                .put("time_unit", course.timeUnit())
                .numbers("looks", course.looks())
                .numbers("times", course.times())
                .numbers("patients", course.patients())
                .table("information", course.information(), CalendarFormat::growth)
                .table("shares", course.shares(), CalendarFormat::share);
    }

    private static Entries growth(PlannedCourse.Growth row) {
        return new Entries().put("of", row.of()).put("delay", row.delay()).numbers("amounts", row.amounts());
    }

    private static Entries share(PlannedCourse.Share row) {
        return new Entries().put("band", row.band()).put("share", row.share());
    }
}
