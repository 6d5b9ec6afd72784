package org.markertrial.impl.subgroup;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Bounds;
import org.markertrial.api.Execution;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.analysis.SummaryData;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.SequentialProcedure;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.DataAnalysis;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.ErrorControl;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** MaST, one of its rivals, or the enrichment design. */
public final class SubgroupPreset implements Preset, DataAnalysis {

    private final Endpoint endpoint;
    private final Levels levels;
    private final SubgroupDesign design;

    public SubgroupPreset(SubgroupDesign given, Endpoint endpoint) {
        Require.that(
                given.overallTest() == SubgroupDesign.OverallTest.STRATIFIED || endpoint == Endpoint.SURVIVAL,
                "overall_test",
                "`overall_test` = \"pooled\" needs a survival endpoint.");
        Require.that(
                given.test() != TwoArmTest.LIKELIHOOD_RATIO || endpoint == Endpoint.SURVIVAL,
                "test",
                "`test` = \"likelihood_ratio\" needs a survival endpoint.");
        Require.that(
                given.test() != TwoArmTest.EXACT || endpoint == Endpoint.BINARY,
                "test",
                "`test` = \"exact\" needs a binary endpoint.");
        this.endpoint = endpoint;
        levels = Levels.of(given);
        design = levels.design();
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public Description description() {
        return SubgroupWords.describe(design);
    }

    @Override
    public Pipeline pipeline() {
        Allocation.Screening everyone = design.unavailable() == SubgroupDesign.Unavailable.EXCLUDE
                ? Allocation.Screening.MARKER_KNOWN
                : Allocation.Screening.ALL_COMERS;
        return new Pipeline(
                Allocation.randomized(
                        design.pTreated(),
                        levels.enriched() ? Allocation.Screening.POSITIVES : everyone,
                        design.randomization()),
                design.ties(),
                SubgroupRule.claims(design.procedure()),
                this::procedure,
                false);
    }

    private DecisionProcedure procedure(AsymptoticModel model) {
        SubgroupRule rule =
                stoppingRule(Margin.of(design.margin(), model.population().scenario()));
        return SequentialProcedure.of(rule, design.monitoring(), model, rule.reported());
    }

    @Override
    public SubgroupRule stoppingRule(Margin margin) {
        return new SubgroupRule(levels, margin);
    }

    @Override
    public PowerModel power() {
        return new SubgroupPower(levels, design);
    }

    /** The default and the exact test need no check of their level, and a procedure that leaves negatives unprotected has its own warning. */
    @Override
    public ErrorControl errorControl() {
        List<Claim> controlled = levels.enriched() ? List.of(Claim.POSITIVE) : List.of(Claim.ANY, Claim.NEGATIVE);
        return new ErrorControl(
                Level.oneSided(design.alpha()),
                levels.enriched() ? List.of(Arms.within(Cells.POSITIVE)) : Arms.BY_MARKER,
                design.test() == TwoArmTest.EXACT || design.test() == TwoArmTest.AUTO ? List.of() : controlled,
                0,
                levels.byDefault(),
                design.margin());
    }

    @Override
    public DataAnalysis analysis() {
        return this;
    }

    @Override
    public Analysis analyze(TrialData data, AnalysisOptions options, Execution execution) {
        Require.that(
                design.test() != TwoArmTest.EXACT || data.covariates().isEmpty(),
                "covariates",
                "`test` = \"exact\" takes strata, but not covariates.");
        Variable marker = Cohort.binaryMarker(data);
        boolean exclude = design.unavailable() == SubgroupDesign.Unavailable.EXCLUDE;
        Cohort cohort = new Cohort(
                data,
                row -> exclude && Double.isNaN(marker.get(row)),
                row -> Cells.cell(
                        false, Band.of(marker.get(row)), data.treatment().get(row) == 1));
        Report report = Report.of(
                narrative(),
                cohort,
                options,
                design.procedure().testsOverall() && design.overallTest() == SubgroupDesign.OverallTest.STRATIFIED
                        ? Report.AND_BY_MARKER
                        : "");
        AnalysisData observed = cohort.observed(design.ties(), Cells.split(Cells.ALL), report);
        Require.that(
                observed.patients(Cells.POSITIVE) > 0,
                "data",
                "The data hold no marker-positive patients; check the marker and `positive`.");
        if (endpoint == Endpoint.BINARY && !data.covariates().isEmpty()) {
            report.sayStandardised();
        }
        cohort.sayUncompared(errorControl().comparisons(), report.narrative());
        Cells.split(levels.enriched() ? Cells.POSITIVE : Cells.KNOWN).forEach(pool -> report.checkSize(observed, pool));
        new FalseClaim(levels, observed.patients(Cells.UNKNOWN) / observed.patients(Cells.ALL))
                .warn(Bounds.ALL, report.narrative());
        if (levels.enriched() && observed.patients(Cells.NEGATIVE) > 0) {
            report.narrative()
                    .say("The marker-negative patients in the data take no part in an enrichment design's test.");
        }
        return new SubgroupAnalysis(levels, observed, options, report).analysis(cohort);
    }

    /** The information that a look has reached in each group is, for a difference, its patients. */
    private TrialSummary withPatients(TrialSummary summary, @Nullable InterimLook look) {
        boolean byGroup = look != null && design.procedure() != SubgroupDesign.Procedure.OVERALL;
        return summary.n() == null && summary.scale() == TrialSummary.Scale.DIFFERENCE && byGroup
                ? summary.withN(Objects.requireNonNull(look).reached())
                : summary;
    }

    @Override
    public Analysis analyze(TrialSummary summary, AnalysisOptions options) {
        Require.that(
                design.unavailable() != SubgroupDesign.Unavailable.CORRECT,
                "unavailable",
                "`unavailable` = \"correct\" needs the numbers of patients, which subgroup estimates do not give.");
        Require.that(
                levels.byScore(),
                "test",
                "`test` = \"" + Words.label(design.test())
                        + "\" needs the patients' data: subgroup estimates are not enough.");
        Narrative narrative = narrative();
        new FalseClaim(levels, 0).warn(Bounds.ALL, narrative);
        AnalysisData observed = new SummaryData(withPatients(summary, options.look()), narrative);
        if (summary.overall() == null && design.procedure().testsOverall()) {
            narrative.say(
                    observed.inHazardRatios()
                            ? "The overall estimate combines the two groups' estimates by their information."
                            : observed.combinesGroups()
                                    ? "The overall estimate weights the two groups' differences by their patients."
                                    : "There is no overall estimate without `overall` or `n`.");
        }
        return new SubgroupAnalysis(levels, observed, options, Report.of(narrative, summary, options)).analysis(null);
    }
}
