package org.markertrial.impl.designs.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SurvivalTest;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Result;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.AssayCorrection;
import org.markertrial.impl.analyze.LookHistory;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.designs.graph.analysis.NumberedLooks;
import org.markertrial.impl.designs.graph.analysis.PatientAnalysis;
import org.markertrial.impl.designs.graph.analysis.PublishedAnalysis;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.plan.BoundaryTable;
import org.markertrial.impl.plan.BoundsTable;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.ProtocolText;

/** A graph of hypotheses that pass their level on (docs/methods-graph.md). */
public record GraphPlan(Family family, GraphDesign design, List<Hypothesis> hypotheses, List<Hypothesis> statistics)
        implements CompiledDesign {
    static GraphPlan of(Family family) {
        List<Hypothesis> hypotheses =
                family.hypotheses().mapToObj(place -> hypothesis(family, place)).toList();
        List<Hypothesis> statistics = new ArrayList<>(hypotheses);
        family.guardedBands().forEach(band -> statistics.add(guard(family, band.comparison(), band.band())));
        return new GraphPlan(family, family.design(), hypotheses, List.copyOf(statistics));
    }

    /** Its own level is the one that it starts with or, if it starts with none, the most that it can come to hold. */
    private static Hypothesis hypothesis(Family family, int place) {
        int comparison = family.comparison(place);
        List<Band> bands = new ArrayList<>(family.bandsOf(place));
        if (family.includesUnknown(place)) {
            bands.add(Band.UNKNOWN);
        }
        SurvivalTest survival = TreatmentEffect.survivalTest(
                family.design().hypotheses().get(place).test());
        NullHypothesis none = family.setting().outcome(comparison).by(survival).inferior(family.margin(place));
        TreatmentEffect test = new TreatmentEffect(
                List.copyOf(bands),
                family.pooled(),
                family.bands().size() > 2,
                none,
                family.tests().of(place),
                survival);
        double initial = family.graph().weight(family.all(), place);
        double weight = initial > 0 ? initial : family.graph().weight(1 << place, place);
        CriticalValue level = CriticalValue.oneSided(family.design().alpha() * weight);
        return new Hypothesis(
                family.name(place),
                comparison,
                test.population(),
                test,
                level,
                family.spending(place),
                family.planned(place),
                family.shares(place));
    }

    private static Hypothesis guard(Family family, int comparison, int band) {
        TreatmentEffect test = family.tests().ofBand(comparison, band);
        CriticalValue level = CriticalValue.oneSided(family.design().alpha());
        String id = family.bandLabel(comparison, 1 << band);
        return new Hypothesis(
                id, comparison, test.population(), test, level, null, family.plannedOn(comparison), List.of());
    }

    @Override
    public Setting setting() {
        return family.setting();
    }

    @Override
    public GraphPlan with(Design other) {
        return new Family((GraphDesign) other, setting()).plan();
    }

    @Override
    public GraphPlan withoutInefficacy() {
        UnaryOperator<@Nullable Monitoring> without =
                monitoring -> monitoring == null ? null : monitoring.withoutInefficacy();
        return with(design.with(changed -> changed.monitoring(without.apply(design.monitoring()))
                .hypotheses(design.hypotheses().stream()
                        .map(each -> each.withMonitoring(without.apply(each.monitoring())))
                        .toList())));
    }

    @Override
    public GraphPlan byLogRank() {
        return with(design.withHypotheses(design.hypotheses().stream()
                .map(each -> each.test() instanceof SurvivalTest ? each.withTest(TwoArmTest.AUTO) : each)
                .toList()));
    }

    @Override
    public Description description() {
        return new GraphWords(family).description();
    }

    @Override
    public Narrative narrative() {
        return withTests(new GraphWords(family).narrative());
    }

    @Override
    public String describe(Hypothesis hypothesis) {
        return "the test of `" + hypothesis.id() + "`";
    }

    @Override
    public Allocation allocation() {
        return family.allocation();
    }

    @Override
    public List<Claim> claims() {
        Claim every = new Claim(Claims.EVERY, null, rejected -> rejected == family.all(), Cells.NONE);
        return Claim.ofEach(hypotheses, Claim.ANY, every);
    }

    @Override
    public List<Claim> shown(int look, Progress progress) {
        return Claim.ofEach(hypotheses);
    }

    @Override
    public boolean byHypothesis() {
        return true;
    }

    @Override
    public Optional<String> timedBy() {
        return Optional.ofNullable(design.timedBy());
    }

    @Override
    public Count counted() {
        String timing = design.timedBy();
        if (timing == null) {
            return Count.ALL;
        }
        Count own = count(hypotheses.get(place(timing)));
        return family.ofAll(place(timing)) ? new Count(own.endpoint(), own.arm(), Cells.ALL) : own;
    }

    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        return new GraphRule(family, bounds.information());
    }

    @Override
    public double held(int hypothesis, int rejections) {
        return design.alpha() * family.graph().weight((family.all() & ~rejections) | 1 << hypothesis, hypothesis);
    }

    /** One that has stopped passes nothing on, so another may be left with no way to any of the level. */
    @Override
    public boolean allows(int hypothesis, Progress progress) {
        return progress.stops() == 0 || held(hypothesis, ~progress.stops()) > 0;
    }

    /** Patients stay in the trial when their hypothesis is rejected. */
    @Override
    public Cells closed(Progress progress, int finished) {
        int pending = pending(progress, finished);
        return pending == 0
                ? Cells.ALL
                : progress.stops() == 0
                        ? Cells.NONE
                        : population(dropped(progress)).without(population(pending));
    }

    @Override
    public boolean positivesAlone(Hypothesis hypothesis) {
        return design.hypotheses().get(place(hypothesis.id())).bands().equals(List.of(Claims.POSITIVE));
    }

    /** The hypotheses that name the classical test have their level checked. */
    @Override
    public ErrorControl errorControl() {
        List<Hypothesis> classical = family.hypotheses()
                .filter(each -> !family.tests().of(each).used())
                .mapToObj(hypotheses::get)
                .toList();
        List<Hypothesis> checked = classical.isEmpty() ? hypotheses : classical;
        return new ErrorControl(
                CriticalValue.oneSided(design.alpha()),
                checked.stream()
                        .map(each -> Arms.within(each.population().without(Cells.UNKNOWN)))
                        .distinct()
                        .toList(),
                classical.stream().map(Hypothesis::id).toList(),
                family.tests().of(place(checked.get(0).id())),
                null);
    }

    /** Bonferroni's boundaries are far quicker than the parametric test's. */
    @Override
    public GraphPlan forStart() {
        return design.test() == GraphDesign.Test.BONFERRONI ? this : with(design.withTest(GraphDesign.Test.BONFERRONI));
    }

    @Override
    public List<Boundaries.Row> boundaries(BoundaryTable table, Narrative narrative) {
        return new GraphBoundaries(family, table).explained(narrative);
    }

    @Override
    public List<BoundsTable.Level> levels(BoundaryTable table, Narrative narrative) {
        return new GraphBoundaries(family, table).levels(narrative);
    }

    @Override
    public List<Boundaries.Row> startingBoundaries(BoundaryTable table) {
        return new GraphBoundaries(family, table).within(family.all(), family.hypotheses(), null);
    }

    @Override
    public Optional<String> coverageRemedy() {
        boolean unguarded = family.hypotheses()
                .anyMatch(each -> !family.guarded(each)
                        && family.margin(each) == null
                        && family.bandsOf(each).size() > 1);
        return Optional.of(
                unguarded
                        ? "A `guard` on the wider hypotheses limits this to about the guard's value."
                        : "A smaller `guard` lowers it.");
    }

    /** One of two bands is worded as the other designs word it, so that their rows stand together. */
    @Override
    public String nullHypothesis(String subject, Optional<String> positive) {
        List<String> bands = Sets.names(family.population(place(subject)), family.bands());
        return "the treatment " + NullHypothesis.nullHypothesis(family.margin(place(subject))) + " "
                + (positive.isPresent() && bands.size() == 1 && setting().arms().isEmpty()
                        ? "in marker-" + (bands.contains(positive.get()) ? "positive" : "negative") + " patients"
                        : "on " + new GraphWords(family).subject(place(subject)));
    }

    @Override
    public String arms() {
        return new GraphProtocol(family).arms();
    }

    @Override
    public void testing(ProtocolText text) {
        new GraphProtocol(family).testing(text);
        // The protocol itself adds this sentence if every hypothesis has the default test.
        boolean mixed = !errorControl().test().used() && family.tested().anyMatch(family.tests()::byDefault);
        text.paragraph(estimates(), mixed ? DefaultTest.protocol(setting().has(Endpoint.NORMAL)) : "");
    }

    @Override
    public Optimum optimize(Study study, OptimizeOptions options) {
        return WeightSearch.optimize(this, study, options);
    }

    @Override
    public Result worstCase(WorstCaseOptions options, Execution execution) {
        return BandWorstCase.of(family);
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        AssayCorrection.refuse(options, "in a graph, whose bands are what the assay reports");
        if (evidence instanceof BandData data) {
            return PatientAnalysis.of(family, data, options);
        }
        if (evidence instanceof GraphSummary summary) {
            return PublishedAnalysis.of(design, summary, options);
        }
        throw new InvalidInputException(
                "design", "A graph is analysed from patients in named bands, or from its hypotheses' `results`.");
    }

    @Override
    public LookHistory handedOn(Interim interim) {
        return NumberedLooks.handedOn(family, interim);
    }
}
