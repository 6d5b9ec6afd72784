package org.markertrial.io.format;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.FollowUp;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.SurvivalResults;
import org.markertrial.api.result.Threshold;

/** Writes an analysis, with the tables that any design may have. */
final class AnalysisFormat {
    private AnalysisFormat() {}

    static Entries analysis(Analysis analysis) {
        Optional<Analysis.Patients> patients = Optional.ofNullable(analysis.patients());
        SurvivalResults survival = analysis.survival();
        LookResults looks = analysis.looks();
        return ResultFormat.start("analysis", analysis.design(), analysis.account())
                .put("measure", analysis.measure())
                .table("rows", analysis.rows(), AnalysisFormat::row)
                .table("effects", analysis.effects(), AnalysisFormat::effect)
                .table("path", analysis.path(), AnalysisFormat::step)
                .table("cells", patients.map(Analysis.Patients::cells).orElse(List.of()), AnalysisFormat::cell)
                .table(
                        "excluded",
                        patients.map(Analysis.Patients::excluded).orElse(List.of()),
                        AnalysisFormat::exclusion)
                .table("coefficients", survival.coefficients(), AnalysisFormat::coefficient)
                .table("curves", survival.curves(), AnalysisFormat::curvePoint)
                .put("conf_level", analysis.confLevel())
                .table("proportional_hazards", survival.proportionalHazards(), AnalysisFormat::hazardCheck)
                .table("restricted_means", survival.restrictedMeans(), AnalysisFormat::restrictedMean)
                .table("adjusted", looks.adjusted(), LookFormat::adjusted)
                .table("prediction", looks.prediction(), CalendarFormat::prediction)
                .section("interim", looks.interim(), interim -> LookFormat.interim(interim, analysis.design()))
                .put("patients", patients.map(Analysis.Patients::analysed))
                .table("follow_up", survival.followUp(), AnalysisFormat::followUp)
                .table("observed_path", looks.observedPath(), LookFormat::pathPoint)
                .table("strategy_curves", survival.strategyCurves(), AnalysisFormat::curvePoint)
                .tableIfAny("medians", survival.medians(), AnalysisFormat::median)
                .tableIfAny("landmarks", survival.landmarks(), AnalysisFormat::landmark)
                .inLine(looks.resize(), LookFormat::resize)
                .inLine(analysis.calendar(), CalendarFormat::calendar)
                .inLine(survival.populations().isEmpty() ? null : survival.populations(), AnalysisFormat::populations)
                .inLine(
                        analysis.details(),
                        details -> details instanceof GraphAnalysis graph
                                ? DesignAnalysisFormat.graph(graph)
                                : details instanceof EnrichmentAnalysis enrichment
                                        ? DesignAnalysisFormat.enrichment(enrichment)
                                        : DesignAnalysisFormat.threshold((Threshold) details, analysis.measure()));
    }

    private static Entries populations(List<SurvivalResults.PopulationCurve> curves) {
        return new Entries()
                .table(
                        "population_curves",
                        curves.stream()
                                .flatMap(curve -> curve.points().stream())
                                .toList(),
                        AnalysisFormat::curvePoint)
                .table(
                        "population_follow_up",
                        curves,
                        curve -> followUp(curve.followUp()).texts("bands", curve.bands()));
    }

    private static Entries row(Analysis.Row row) {
        return new Entries()
                .put("claim", row.claim())
                .put("estimate", row.estimate())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh())
                .put("statistic", row.statistic())
                .put("p_value", row.pValue())
                .put("p_std_error", row.pStdError())
                .put("rejected", row.rejected())
                .put("basis", row.basis())
                .put("std_error", row.stdError())
                .put("p_classical", row.pClassical())
                .inLine(row.graph(), DesignAnalysisFormat::decision);
    }

    private static Entries effect(Analysis.Effect row) {
        return new Entries()
                .put("group", row.group())
                .put("estimate", row.estimate())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh())
                .put("std_error", row.stdError())
                .put("measure", row.measure())
                .put("patients", row.patients())
                .put("events", row.events())
                .put("partition", row.partition());
    }

    private static Entries step(Analysis.Step row) {
        return new Entries()
                .put("test", row.test())
                .put("statistic", row.statistic())
                .put("critical_value", row.criticalValue())
                .put("p_value", row.pValue())
                .put("level", row.level())
                .put("significant", row.significant())
                .put("information", row.information())
                .graphClaim(row.graph() == null ? null : row.test())
                .inLine(row.graph(), DesignAnalysisFormat::held);
    }

    private static Entries cell(Analysis.Cell row) {
        return new Entries()
                .put("arm", row.arm())
                .put("marker", row.marker())
                .put("treatment", row.treatment())
                .put("patients", row.patients())
                .put("events", row.events())
                .put("mean", row.mean())
                .put("sd", row.sd())
                .put("median", row.median());
    }

    static Entries exclusion(Exclusion row) {
        return new Entries().put("reason", row.reason()).put("patients", row.patients());
    }

    private static Entries coefficient(Analysis.Coefficient row) {
        return new Entries()
                .put("term", row.term())
                .put("estimate", row.estimate())
                .put("std_error", row.stdError());
    }

    private static Entries curvePoint(Analysis.CurvePoint row) {
        return new Entries()
                .put("marker", row.marker())
                .put("treatment", row.treatment())
                .put("time", row.time())
                .put("at_risk", row.atRisk())
                .put("survival", row.survival())
                .put("std_error", row.stdError());
    }

    private static Entries hazardCheck(Analysis.HazardCheck row) {
        return new Entries()
                .put("group", row.group())
                .put("hazard_ratio", row.hazardRatio())
                .put("statistic", row.statistic())
                .put("p_value", row.pValue());
    }

    private static Entries restrictedMean(Analysis.RestrictedMean row) {
        return new Entries()
                .put("group", row.group())
                .put("time", row.time())
                .put("treated", row.treated())
                .put("control", row.control())
                .put("difference", row.difference())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh())
                .put("std_error", row.stdError());
    }

    private static Entries median(SurvivalResults.Median row) {
        return new Entries()
                .put("group", row.group())
                .put("arm", row.arm())
                .put("patients", row.patients())
                .put("events", row.events())
                .put("estimate", row.estimate())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh())
                .put("follow_up", row.followUp())
                .put("curve", row.curve());
    }

    private static Entries landmark(SurvivalResults.Landmark row) {
        return new Entries()
                .put("group", row.group())
                .put("arm", row.arm())
                .put("time", row.time())
                .put("at_risk", row.atRisk())
                .put("estimate", row.estimate())
                .put("conf_low", row.confLow())
                .put("conf_high", row.confHigh());
    }

    private static Entries followUp(FollowUp row) {
        return new Entries()
                .put("marker", row.marker())
                .put("treatment", row.treatment())
                .numbers("times", row.times())
                .numbers("at_risk", row.atRisk())
                .numbers("censored", row.censored());
    }
}
