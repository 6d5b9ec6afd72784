package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.analyze.SameOutcome;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.BoundaryTable;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.NullScenario;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.Selections;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Prospect;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The adaptive enrichment design (docs/methods-enrichment.md). Its look selects a population by stopping the hypotheses that it drops. */
public record EnrichmentPlan(
        AdaptiveEnrichmentDesign design, Setting setting, ClosedTest test, List<Hypothesis> hypotheses)
        implements CompiledDesign {
    static final List<String> CLAIMS = List.of(Claims.POSITIVE, Claims.OVERALL, Claims.ANY);

    public static EnrichmentPlan of(AdaptiveEnrichmentDesign design, Setting given) {
        Setting setting = given.by(design.test());
        boolean survival = setting.endpoint() == Endpoint.SURVIVAL;
        Require.that(
                design.stage1Events() == null || survival,
                "stage1_events",
                "`stage1_events` needs a survival endpoint.");
        Require.that(
                design.interimMaturity() == null || survival,
                "interim_maturity",
                "`interim_maturity` needs a survival endpoint.");
        ClosedTest test = new ClosedTest(design, setting);
        CriticalValue level = CriticalValue.oneSided(design.alpha());
        List<Hypothesis> hypotheses = ClosedTest.HYPOTHESES.stream()
                .map(id -> Hypothesis.of(id, test.in(id).population(), test.in(id), level, null))
                .toList();
        return new EnrichmentPlan(design, setting, test, hypotheses);
    }

    SelectionRule selectionRule() {
        return new SelectionRule(design.threshold(), test);
    }

    @Override
    public EnrichmentPlan with(Design other) {
        return of((AdaptiveEnrichmentDesign) other, setting);
    }

    @Override
    public EnrichmentPlan byLogRank() {
        // Bars on another scale than the hazard ratio's would mean nothing to it.
        Require.that(
                design.threshold() == null || Measures.ratio(test.scale.measure()),
                "threshold",
                "The bars are not hazard ratios.");
        return testsDelay() ? with(design.withTest(TwoArmTest.AUTO)) : this;
    }

    @Override
    public Description description() {
        return EnrichmentWords.describe(design);
    }

    @Override
    public Staging staging() {
        return new Staging(design.interim(), design.stage1Events(), design.interimMaturity());
    }

    @Override
    public Optional<List<Double>> looks(double n) {
        return Optional.of(List.of(design.interim(), 1.0));
    }

    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        SelectionRule rule = selectionRule();
        return (before, look, history) -> {
            if (look > 0) {
                return closedTest(before, history);
            }
            int early = test.earlyRejections(history.patients());
            return early == 0
                    ? dropping(rule.select(history.patients()))
                    : new Progress(early, dropping(Selection.CLAIMED).stops());
        };
    }

    @Override
    public Optional<Prospect> prospect(AsymptoticModel model) {
        StagePromise promise = StagePromise.of(this, Stages.of(this, model));
        return Optional.of((progress, cut) -> promise.of(cut.comparison(0), Staging.selection(progress)));
    }

    @Override
    public List<Boundaries.Row> boundaries(BoundaryTable table, Narrative narrative) {
        narrative.say(test.levels.words());
        if (setting.source() == Setting.Source.DESIGN
                && test.levels.claimsEarly()
                && !Objects.equals(design.interimMaturity(), 1.0)) {
            narrative.say(Remark.FINAL_LEVEL_NEEDS_SCENARIO);
        }
        return test.levels.rows(design);
    }

    private static Progress dropping(Selection selection) {
        return new Progress(0, (selection.keeps(Claims.POSITIVE) ? 0 : 1) | (selection.keeps(Claims.OVERALL) ? 0 : 2));
    }

    /** The slower tests are made only if their quick bounds reject something. */
    private Progress closedTest(Progress before, History history) {

        Selection selection = Staging.selection(before);
        ToIntFunction<UnaryOperator<Contrast>> rejections = version -> test.rejections(
                test.scores(history.stage(0), Selection.BOTH, version, history::untested),
                test.scores(history.stage(1), selection, version, history::untested),
                selection);
        return new Progress(
                rejections.applyAsInt(Contrast::bound) == 0 ? 0 : rejections.applyAsInt(UnaryOperator.identity()),
                before.stops());
    }

    /** Whom the second stage enrols follows from the selection, and the first stage's patients are all followed. */
    @Override
    public Cells closed(Progress progress, int finished) {
        return Staging.selection(progress).stops() ? Cells.ALL : Cells.NONE;
    }

    /** Stage 1's test at the look, and the closed test at the end. */
    @Override
    public double statistic(Hypothesis tested, int look, Progress progress, Observation cut) {
        if (look == 0) {
            return tested.test().z(cut.comparison(0));
        }
        Selection selection = Staging.selection(progress);
        if (!selection.keeps(tested.id())) {
            return Double.NaN;
        }
        StageScores first = test.scores(cut.stage(0), Selection.BOTH);
        return test.statistic(tested.id(), first, test.scores(cut.stage(1), selection), selection);
    }

    @Override
    public Measurer measurer(AsymptoticModel model) {
        return SelectionBias.of(test, Stages.of(this, model));
    }

    @Override
    public PowerModel power(List<String> claim) {
        Require.that(claim.size() <= 1, "claim", "An adaptive enrichment design is planned for one `claim`.");
        String primary = claim.isEmpty() ? Claims.ANY : claim.get(0);
        Require.among("claim", "`claim` is", primary, "the claims", CLAIMS);
        return new EnrichmentPower(this, primary);
    }

    @Override
    public ErrorControl errorControl() {
        List<String> controlled = test.byDefault.used() ? List.of() : List.of(Claims.ANY);
        return new ErrorControl(hypotheses.get(0).level(), Arms.BY_MARKER, controlled, test.byDefault, null);
    }

    @Override
    public Optional<TrialModel> nullScenario(String claim, TrialModel scenario) {
        return NullScenario.of(claim, scenario, 0);
    }

    @Override
    public Optional<String> coverageRemedy() {
        return Optional.of("An interim `threshold` for the negatives lowers this chance.");
    }

    @Override
    public List<String> compared() {
        return Marker.GROUPS;
    }

    /** Either claim covers positives, and only the overall one covers negatives. */
    @Override
    public String covering(String subject) {
        return subject.equals(Claims.POSITIVE) ? Claims.ANY : Claims.OVERALL;
    }

    @Override
    public Optional<String> conduct(PlannedTrial trial, OperatingCharacteristics chances) {
        return Selections.of(trial, chances).map(selections -> EnrichmentWords.conduct(this, selections));
    }

    @Override
    public Optimum optimize(Study study, OptimizeOptions options) {
        return InterimSearch.optimize(this, options, OptimumReview.of(study));
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        TrialData data = Analysable.patients(evidence);
        InterimLook look = Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED);
        InterimLook checked = SameOutcome.checked(
                this, look, Map.of(0, setting.outcomes().get(0).measure()));
        return StagedAnalysis.of(this, data, checked, options);
    }

    @Override
    public ConditionalPower conditionalPower(Interim interim, ConditionalOptions options) {
        Require.that(!testsDelay(), "test", Remark.NO_OPTION_POWERS.words());
        EnrichmentInterim firstStage = interim.nextLook().firstStage();
        if (firstStage == null) {
            throw new InvalidInputException(
                    "design",
                    "An adaptive enrichment design has no boundaries. Its conditional power takes what its own interim analysis hands on.");
        }
        return OptionPowers.of(of(design, Setting.of(firstStage.measure(), firstStage.benefit())), firstStage, options);
    }
}
