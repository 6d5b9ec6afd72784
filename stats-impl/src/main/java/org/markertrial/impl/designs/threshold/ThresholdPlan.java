package org.markertrial.impl.designs.threshold;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.plan.BoundaryTable;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TestStatistic;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ThresholdFinding;

/** A threshold design, or the broad design that it is compared with (docs/methods-threshold.md). */
public final class ThresholdPlan implements CompiledDesign {
    private final ThresholdDesign design;
    private final Setting setting;
    private final Hypothesis overall;
    private final Hypothesis subset;
    /** The rule of the final analysis, after the looks as planned. */
    private final ThresholdRule last;

    public ThresholdPlan(ThresholdDesign design, Setting setting) {
        this.design = design;
        this.setting = setting;
        overall = Hypothesis.of(
                Claims.OVERALL,
                Cells.ALL,
                new OverallTest(setting.nullHypothesis(null), ThresholdRule.byDefault(design)),
                CriticalValue.twoSided(ThresholdRule.overallLevel(design)),
                design.monitoring());
        last = overall.monitored()
                ? ThresholdRule.at(
                        design,
                        new Boundary(Boundary.Terms.of(
                                        overall, overall.alpha(), Information.at(overall, overall.fractions())))
                                .affordable(),
                        true)
                : ThresholdRule.unmonitored(design);
        subset = Hypothesis.of(
                Claims.SUBSET, Cells.ALL, new BeyondCutoff(last), CriticalValue.twoSided(design.alpha()), null);
    }

    /** No effect beyond any cut-off, tested by permuting the largest chi-square. */
    private record BeyondCutoff(ThresholdRule rule) implements TestStatistic {
        private Subsets subsets(AnalysisData data) {
            return new Subsets(data.subsets(), data.markers(), rule.design());
        }

        @Override
        public double z(AnalysisData data) {
            return MaxStatistic.of(subsets(data), rule.design()).value();
        }

        @Override
        public boolean passes(AnalysisData data, CriticalValue boundary, Draws draws) {
            return rule.test(subsets(data), draws.bits()).significant();
        }
    }

    @Override
    public ThresholdDesign design() {
        return design;
    }

    @Override
    public Setting setting() {
        return setting;
    }

    @Override
    public ThresholdPlan with(Design other) {
        return new ThresholdPlan((ThresholdDesign) other, setting);
    }

    @Override
    public Description description() {
        return ThresholdWords.describe(design, setting.endpoint());
    }

    private boolean broad() {
        return design.procedure() == ThresholdDesign.Procedure.BROAD;
    }

    private boolean procedureB() {
        return design.procedure() == ThresholdDesign.Procedure.B;
    }

    @Override
    public Allocation allocation() {
        return Allocation.randomized(
                design.pTreated(),
                broad() ? Allocation.Screening.NO_ASSAY : Allocation.Screening.ALL_COMERS,
                design.randomization());
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return broad() ? List.of(overall) : List.of(overall, subset);
    }

    @Override
    public List<Claim> claims() {
        return broad() ? Claim.ofEach(hypotheses()) : procedureB() ? List.of(Claim.ANY) : CompiledDesign.super.claims();
    }

    /** Procedure B's one claim rests on the overall test at an interim look. */
    @Override
    public List<Claim> shown(int look, Progress progress) {
        return procedureB()
                ? List.of(
                        new Claim(Claims.ANY, look == analyses() - 1 ? subset : overall, Claim.ANY.made(), Cells.NONE))
                : claims();
    }

    /** The overall test at each look, and the permutation test at the last. */
    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        int end = bounds.information().last();
        return (before, look, history) -> {
            if (look < end) {
                return bounds.test(0, before, look, history);
            }
            // Procedure B makes no such test here, but a trial that cannot have one cannot be analysed.
            overall.test().bound(history.patients());
            Progress now = procedureB() ? before : bounds.test(0, before, look, history);
            return broad() || now.rejected(0) ? now : bounds.test(1, now, look, history);
        };
    }

    @Override
    public void requireRunnable(double n) {
        CutoffSearch search = design.search();
        Require.that(
                search.cutoffs().stream().allMatch(cutoff -> cutoff >= 0 && cutoff < 1),
                "cutoffs",
                "A simulated marker runs from 0 to 1, so `cutoffs` must lie in that range.");
        Require.that(
                broad()
                        || search.cutoffs().isEmpty()
                        || search.cutoffs().stream()
                                .anyMatch(cutoff ->
                                        (search.direction().get(0) == CutoffSearch.Direction.HIGH ? 1 - cutoff : cutoff)
                                                >= search.minShare() - 1e-12),
                "cutoffs",
                "None of the `cutoffs` leaves `min_share` of the patients beyond it, so no subset would ever be tried.");
    }

    @Override
    public boolean permutes() {
        return !broad();
    }

    @Override
    public boolean ownLevelsOnly() {
        return true;
    }

    /** Whatever ends the overall test at an interim look ends the trial. */
    @Override
    public boolean allows(int hypothesis, Progress progress) {
        return !progress.ended(0);
    }

    @Override
    public boolean endsAlone(int hypothesis) {
        return true;
    }

    @Override
    public Optional<String> stopping() {
        return Optional.empty();
    }

    @Override
    public List<String> compared() {
        return List.of(broad() ? Claims.OVERALL : Claims.ANY);
    }

    @Override
    public PowerModel power(List<String> claim) {
        Target.requireUsual(claim);
        return new ThresholdPower(this, design);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                CriticalValue.twoSided(design.alpha()),
                List.of(Arms.within(Cells.ALL)),
                List.of(),
                ThresholdRule.byDefault(design),
                null);
    }

    /** With as few permutations as keep its power, since each simulated trial makes them all. */
    @Override
    public ThresholdPlan forSimulation(Narrative narrative) {
        if (broad()) {
            return this;
        }
        double level = design.alpha() - (procedureB() ? 0 : design.alphaOverall());
        long permutations = Math.round(25 / level) - 1;
        if (permutations >= design.resampling().permutations()) {
            return this;
        }
        narrative.say(new ThresholdFinding.FewerPermutations(design.procedure(), permutations));
        return new ThresholdPlan(
                design.withResampling(design.resampling().withPermutations((int) permutations)), setting);
    }

    @Override
    public ThresholdPlan formulaPart() {
        return procedureB()
                ? this
                : new ThresholdPlan(
                        design.withProcedure(ThresholdDesign.Procedure.BROAD)
                                .withAlpha(ThresholdRule.overallLevel(design))
                                .withSearch(CutoffSearch.defaults()),
                        setting);
    }

    @Override
    public List<Boundaries.Row> boundaries(BoundaryTable table, Narrative narrative) {
        List<Boundaries.Row> rows = table.explained(narrative);
        if (!broad()) {
            narrative.say(Remark.PERMUTATION_GETS_LEVEL_LEFT);
        }
        return procedureB() ? rows.subList(0, rows.size() - 1) : rows;
    }

    @Override
    public List<String> integrableClaims(Narrative narrative) {
        Require.that(
                !procedureB(),
                "design",
                "Procedure B ends with a permutation test of every subset, whose chance does not follow from an interim look at all patients.");
        if (!broad()) {
            narrative.say(Remark.CHANCE_OF_OVERALL_TEST_ALONE);
        }
        return List.of(Claims.OVERALL);
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        return new ThresholdAnalysis(this, Analysable.patients(evidence), options).analysis(execution);
    }
}
