package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.AnalysisOptions;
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
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.analyze.SameOutcome;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.NullScenario;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.Selections;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TestStatistic;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;

/** The adaptive enrichment design (docs/methods-enrichment.md). Its look selects a population by stopping the hypotheses that it drops. */
public final class EnrichmentPlan implements CompiledDesign {
    private static final List<String> CLAIMS = List.of(Claims.POSITIVE, Claims.OVERALL, Claims.ANY);

    private final AdaptiveEnrichmentDesign design;
    private final Setting setting;
    private final ClosedTest test;
    private final int sign;
    private final List<Hypothesis> hypotheses;

    public EnrichmentPlan(AdaptiveEnrichmentDesign design, Setting setting) {
        Require.that(
                design.stage1Events() == null || setting.endpoint() == Endpoint.SURVIVAL,
                "stage1_events",
                "`stage1_events` needs a survival endpoint.");
        Require.that(
                design.interimMaturity() == null || setting.endpoint() == Endpoint.SURVIVAL,
                "interim_maturity",
                "`interim_maturity` needs a survival endpoint.");
        this.design = design;
        this.setting = setting;
        test = new ClosedTest(design);
        sign = setting.outcomes().get(0).sign();
        hypotheses = StageScores.HYPOTHESES.stream()
                .map(id -> hypothesis(
                        id,
                        TreatmentEffect.in(
                                id.equals(Claims.POSITIVE) ? List.of(Band.POSITIVE) : Band.KNOWN,
                                setting.nullHypothesis(null),
                                ClosedTest.byDefault(design))))
                .toList();
    }

    private Hypothesis hypothesis(String id, TestStatistic statistic) {
        return Hypothesis.of(id, StageScores.cells(id), statistic, CriticalValue.oneSided(design.alpha()), null);
    }

    @Override
    public AdaptiveEnrichmentDesign design() {
        return design;
    }

    @Override
    public Setting setting() {
        return setting;
    }

    @Override
    public EnrichmentPlan with(Design other) {
        return new EnrichmentPlan((AdaptiveEnrichmentDesign) other, setting);
    }

    @Override
    public Description description() {
        return EnrichmentWords.describe(design);
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return hypotheses;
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
        SelectionRule rule = new SelectionRule(design, setting.nullHypothesis(null));
        return (before, look, history) ->
                look == 0 ? dropping(rule.select(history.patients())) : closedTest(before, history);
    }

    private static Progress dropping(Selection selection) {
        return new Progress(0, (selection.keeps(Claims.POSITIVE) ? 0 : 1) | (selection.keeps(Claims.OVERALL) ? 0 : 2));
    }

    /** The slower tests are made only if their quick bounds reject something. */
    private Progress closedTest(Progress before, History history) {
        AnalysisData data = history.patients();
        Selection selection = Staging.selection(before);
        ToIntFunction<UnaryOperator<Contrast>> rejections = version -> test.rejections(
                test.scores(data.stage(0), Selection.BOTH, sign, version, history::untested),
                test.scores(data.stage(1), selection, sign, version, history::untested),
                selection);
        return new Progress(
                rejections.applyAsInt(Contrast::bound) == 0 ? 0 : rejections.applyAsInt(UnaryOperator.identity()),
                before.stops());
    }

    /** Whom the second stage enrols follows from the selection, and the first stage's patients are all followed. */
    @Override
    public Cells closed(Progress progress, int finished) {
        return Staging.selection(progress) == Selection.NONE ? Cells.ALL : Cells.NONE;
    }

    /** Stage 1's test at the look, and the closed test at the end. */
    @Override
    public List<Claim> shown(int look, Progress progress) {
        Selection selection = Staging.selection(progress);
        return claims().stream()
                .map(claim -> claim.hypothesis() == null
                        ? claim
                        : new Claim(
                                claim.id(),
                                hypothesis(
                                        claim.id(),
                                        new Shown(
                                                claim.id(),
                                                data -> look == 0
                                                        ? sign
                                                                * test.contrast(data, claim.id(), sign)
                                                                        .z()
                                                        : !selection.keeps(claim.id())
                                                                ? Double.NaN
                                                                : test.statistic(
                                                                        claim.id(),
                                                                        test.scores(
                                                                                data.stage(0),
                                                                                Selection.BOTH,
                                                                                sign,
                                                                                failure -> {}),
                                                                        test.scores(
                                                                                data.stage(1),
                                                                                selection,
                                                                                sign,
                                                                                failure -> {}),
                                                                        selection))),
                                claim.made(),
                                claim.covers()))
                .toList();
    }

    private record Shown(String population, ToDoubleFunction<AnalysisData> score) implements TestStatistic {
        @Override
        public double z(AnalysisData data) {
            return score.applyAsDouble(data);
        }

        @Override
        public double estimate(AnalysisData data) {
            return StageScores.contrast(data, population).value();
        }
    }

    @Override
    public Measurer measurer(AsymptoticModel model) {
        return new SelectionBias(Stages.of(this, model));
    }

    @Override
    public PowerModel power(List<String> claim) {
        Require.that(claim.size() <= 1, "claim", "An adaptive enrichment design is planned for one `claim`.");
        return new EnrichmentPower(
                design,
                this,
                claim.isEmpty()
                        ? Claims.ANY
                        : CLAIMS.get(Require.among("claim", "`claim` is", claim.get(0), "the claims", CLAIMS)));
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                CriticalValue.oneSided(design.alpha()),
                Arms.BY_MARKER,
                design.test() == TwoArmTest.AUTO ? List.of() : List.of(Claims.ANY),
                ClosedTest.byDefault(design),
                null);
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
        return Selections.of(trial, chances).map(selections -> EnrichmentWords.conduct(design, selections));
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options) {
        return InterimSearch.optimize(this, scenario, options, OptimumReview.of(this, scenario));
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        TrialData data = Analysable.patients(evidence);
        InterimLook look = Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED);
        return StagedAnalysis.of(
                design,
                data,
                options.withLook(SameOutcome.checked(
                        this, look, Map.of(0, setting.outcomes().get(0).measure()))));
    }

    @Override
    public ConditionalPower conditionalPower(Interim interim, Map<String, Double> effects) {
        EnrichmentInterim firstStage = interim.nextLook().firstStage();
        if (firstStage == null) {
            throw new InvalidInputException(
                    "design",
                    "An adaptive enrichment design has no boundaries. Its conditional power takes what its own interim analysis hands on.");
        }
        return OptionPowers.of(design, firstStage, effects);
    }
}
