package org.markertrial.impl.rule;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Resize;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.ResizeFinding;

/** A plan's rule for its size, which a simulated and a real trial both follow (docs/methods-resizing.md). */
public record Resizing(TrialPlan plan, ResizeRule rule) {
    /** A factor this near to 1 is the rounding of a plan's figures. */
    private static final double ROUNDING = 1e-6;

    public static Optional<Resizing> of(TrialPlan plan) {
        return Optional.ofNullable(plan.design().monitoring())
                .map(Monitoring::resize)
                .map(rule -> new Resizing(plan, rule));
    }

    /** Refuses a plan whose level, or whose aim, the rule could not keep. */
    public void check() {
        Require.that(
                !plan.testsDelay(),
                "resize",
                "`resize` takes the information to grow as the events do, which that of a test for a delayed effect does not. Use the log-rank test, or leave the size as planned.");
        int end = look() + 1;
        Require.that(
                plan.staging() != null || Sets.holds(served().analyses(), end) || !served().monitored(),
                "claim",
                "`resize` changes the final analysis, at which `" + served().id()
                        + "` is not tested. Give the rule another `claim`.");
        Require.that(
                !plan.atCuts() || !plan.cuts().get(end).targets().isEmpty(),
                "resize",
                "`resize` raises the events or outcomes that the final analysis waits for, so the last `cut_at()` must name some.");
        List<Setting.Outcome> tested = plan.hypotheses().stream()
                .filter(own -> Sets.holds(own.analyses(), end))
                .map(plan::outcome)
                .distinct()
                .toList();
        Require.that(
                rule.blinded()
                        || tested.size() < 2
                        || tested.stream().noneMatch(own -> own.kind() == Endpoint.SURVIVAL && !own.assumed()),
                "resize",
                "One endpoint's statistic can foretell another's later events, so a size that follows it would not keep the other's level. Use `by` = \"blinded\", or test only one endpoint at the final analysis.");
    }

    /** The last interim look, counted from 0. */
    public int look() {
        return Objects.requireNonNull(plan.design().monitoring()).count() - 2;
    }

    /** The place of the hypothesis that it serves. */
    public int place() {
        String claim = rule.claim();
        return claim != null
                ? Require.among(
                        "claim",
                        "The `claim` of `resize` is",
                        claim,
                        "the hypotheses",
                        plan.hypotheses().stream().map(Hypothesis::id).toList())
                : plan.byHypothesis() ? plan.weightiest() : 0;
    }

    public Hypothesis served() {
        return plan.hypotheses().get(place());
    }

    /** The place of the hypothesis whose information sets the weights, given the set of those that go on: the served one, if it does. */
    public int pacing(int pending) {
        return pending == 0 || Sets.holds(pending, place()) ? place() : Integer.numberOfTrailingZeros(pending);
    }

    /**
     * Whether a real look is the rule's, in a trial that knows its looks by their information. That of the served test
     * or of the whole trial may say so, and a look that comes a little early stands for the planned one.
     */
    public boolean due(Map<String, Double> reached, Map<String, Double> planned) {
        List<Double> looks = Objects.requireNonNull(plan.design().monitoring()).looks();
        double own = looks.get(look());
        List<Tracked> all = plan.widest(served());
        return Math.max(
                        plan.amount(served(), reached) / plan.amount(served(), planned),
                        Tracked.sum(all, reached) / Tracked.sum(all, planned))
                >= own - (own - (look() == 0 ? 0 : looks.get(look() - 1))) / 3;
    }

    /** Whether the final test must weigh the stages. A trial that selects its population always has. */
    public boolean weighs() {
        return !rule.blinded() && plan.staging() == null;
    }

    /** The served test's final boundary, at its own level. */
    public double critical(StoppingBounds bounds) {
        return served().monitored()
                ? bounds.efficacy(place()).latest()
                : served().level().critical();
    }

    /**
     * The variance that one event, or one patient, of the served test brings to its estimate.
     *
     * @param patients with {@code variance}, which is of all the arms together, those of each band
     */
    public double unitVariance(ToDoubleFunction<Cells> patients, ToDoubleFunction<Cells> variance) {
        Hypothesis own = served();
        double treated = plan.allocation().treatedShare(plan.setting().arm(own.comparison()));
        double sum = 0;
        double count = 0;
        for (Band band : plan.outcome(own).kind() == Endpoint.SURVIVAL
                ? List.<Band>of()
                : plan.setting().bands().all()) {
            double size = band.cells().within(own.population()) ? patients.applyAsDouble(band.cells()) : 0;
            if (size > 1) {
                sum += size * variance.applyAsDouble(band.cells());
                count += size;
            }
        }
        return (plan.outcome(own).kind() == Endpoint.SURVIVAL ? 1 : sum / count) / (treated * (1 - treated));
    }

    /** The events or patients that give the served test the standard error that the rule wants. */
    public double needed(double unitVariance) {
        return unitVariance / Math.pow(Objects.requireNonNull(rule.stdError()), 2);
    }

    /** By a blinded rule, if the served test needs so much information and the planned trial is expected to give so much. */
    public SizeChange blinded(double needed, double expected) {
        return needed > expected * (1 + ROUNDING) ? raised(needed / expected, factor -> null) : SizeChange.NONE;
    }

    /** By the promising zone, if the planned trial is expected to {@code reach} this share of its information. */
    public SizeChange promising(Promise promise, double reach) {
        double power = promise.power(reach);
        Bounds zone = rule.promising();
        return power >= zone.low() && power < zone.high()
                ? raised(promise.multipleFor(rule.aim()) / reach, factor -> promise.power(factor * reach))
                : new SizeChange(
                        power < zone.high() ? Resize.Decision.UNFAVOURABLE : Resize.Decision.UNCHANGED,
                        1,
                        power,
                        power);
    }

    private SizeChange raised(double wanted, DoubleFunction<@Nullable Double> power) {
        double factor = Math.max(1, Math.min(wanted, rule.max()));
        return new SizeChange(
                wanted > rule.max() ? Resize.Decision.CAPPED : Resize.Decision.RAISED,
                factor,
                power.apply(1),
                power.apply(factor));
    }

    /** The patients of a real trial's plan. Unless they are {@code given}, only a response's information says them. */
    public @Nullable Integer patients(@Nullable Integer given, Map<String, Double> planned) {
        double counted = Tracked.sum(plan.widest(served()), planned);
        boolean says = !plan.byHypothesis() && plan.outcome(served()).kind() != Endpoint.SURVIVAL && counted > 0;
        return given != null || !says ? given : (Integer) (int) Math.round(counted);
    }

    /** A decision in a real trial of n planned patients, with the served test's final information before it and after. */
    public Resize result(SizeChange change, @Nullable Integer n, double planned, double information) {
        String id = served().id();
        return new Resize(
                id,
                id,
                rule.by(),
                change.decision(),
                change.factor(),
                n,
                n == null ? null : (Integer) change.of(n),
                plan.outcome(served()).kind() == Endpoint.SURVIVAL
                        ? PlannedInformation.Unit.EVENTS
                        : PlannedInformation.Unit.PATIENTS,
                planned,
                change.factor() == 1 ? information : (double) Solve.ceiling(information),
                change.before(),
                change.after());
    }

    public Finding words() {
        return new ResizeFinding.Rule(
                rule,
                look() + 1,
                plan.staging() != null && rule.claim() == null && !rule.blinded()
                        ? "the more promising hypothesis that is kept"
                        : plan.describe(served()),
                plan.outcome(served()).kind(),
                plan.staging() != null);
    }
}
