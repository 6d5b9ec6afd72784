package org.markertrial.impl.plan;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.LruCache;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.theory.FollowUpCheck;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.simulate.Experiment;
import org.markertrial.impl.simulate.Mixture;
import org.markertrial.impl.simulate.trial.Detail;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PriorFinding;

/** A design's plan in a scenario, or under a prior. The {@code scenario} is then its centre. */
public record Study(Plannable plan, TrialModel scenario, Prior prior) {
    /** A search asks for the same ones again and again. */
    private static final LruCache<List<Object>, Truths> TRUTHS = new LruCache<>(4);

    public Study(Plannable plan, TrialModel scenario) {
        this(plan, scenario, Prior.of(scenario));
    }

    public Study with(Plannable other) {
        return new Study(other, scenario, prior);
    }

    /** In one scenario, whatever the prior. */
    public Study under(TrialModel other) {
        return new Study(plan, other);
    }

    public boolean uncertain() {
        return prior.size() > 1;
    }

    Truths truths() {
        return TRUTHS.get(List.of(plan.design(), prior.rows()), () -> new Truths(this));
    }

    /** Its large-sample theory, when it is planned for these claims. */
    public PowerModel theory(List<String> claim) {
        return uncertain() ? new Assurance(this, plan.power(claim)) : plan.power(claim);
    }

    /** For a search: with at most so many rows, which are spread over the cases and over the strengths of the effect. */
    public Study thinned(int most) {
        if (prior.size() <= most) {
            return this;
        }
        AssuranceCurve curve = new AssuranceCurve(this, plan.power().target());
        return new Study(
                plan,
                scenario,
                prior.thinned(most, Comparator.comparingInt(truths()::caseOf).thenComparingDouble(curve::mean)));
    }

    /** Says what the prior is, if there is one. */
    void describe(Narrative narrative) {
        if (uncertain()) {
            narrative.say(new PriorFinding.Described(prior));
        }
    }

    /** With the {@code beta} of its inefficacy boundaries, and the {@code power} of its rule for the size, that a trial which is sized for a power has if the design leaves them out. An assurance is no aim for that rule. */
    public Study forPower(double power) {
        Study aiming = withRule(rule -> (rule.power() == null && !uncertain()) ? rule.withPower(power) : rule);
        Monitoring monitoring = aiming.plan.design().monitoring();
        double beta = Math.max(
                1e-8, BigDecimal.ONE.subtract(BigDecimal.valueOf(power)).doubleValue());
        return monitoring == null || monitoring.inefficacySpending() == null || monitoring.beta() != null
                ? aiming
                : with(plan.withMonitoring(monitoring.withBeta(beta)));
    }

    /** With a change to its rule for the size, if it has one; null takes the rule away. */
    Study withRule(Function<ResizeRule, @Nullable ResizeRule> change) {
        Monitoring monitoring = plan.design().monitoring();
        ResizeRule rule = monitoring == null ? null : monitoring.resize();
        ResizeRule changed = rule == null ? null : change.apply(rule);
        return monitoring == null || Objects.equals(rule, changed)
                ? this
                : with(plan.withMonitoring(monitoring.withResize(changed)));
    }

    /** The trial that keeps its planned size. */
    Study unchanged() {
        return withRule(rule -> null);
    }

    /** With what a rule for the size must know of the plan, taken from this scenario if the design does not give it. */
    Study aimed(TrialSize size) {
        return withRule(rule -> (rule.shares() == null || (rule.blinded() && rule.stdError() == null))
                ? aim(rule, size)
                        .rule(false, null)
                        .with(found -> found.stdError(rule.stdError() != null ? rule.stdError() : found.stdError()))
                : rule);
    }

    /** The same afresh, for a trial that was sized for a target. */
    Study aimed(TrialSize size, double target) {
        return withRule(rule -> aim(rule, size).rule(true, uncertain() ? null : target));
    }

    private ResizeAim aim(ResizeRule rule, TrialSize size) {
        return new ResizeAim(new Resizing(plan, rule), trial(size, false));
    }

    /** With whatever the scenario leaves open as the size. */
    public SampleSizeSolver solver(boolean byMoments) {
        return SampleSizeSolver.forSize(plan, scenario, byMoments);
    }

    Study forSimulation(Narrative narrative) {
        return with(plan.forSimulation(narrative));
    }

    public AsymptoticModel model(TrialSize size, boolean byMoments) {
        return solver(byMoments).at(checked(size));
    }

    /** False if its cuts would never come, or come out of order. */
    boolean fits(TrialSize size) {
        try {
            if (plan.atCuts()) {
                trial(size, false);
            }
            return true;
        } catch (InvalidInputException unfit) {
            return false;
        }
    }

    public PlannedTrial trial(TrialSize size, boolean byMoments) {
        return new PlannedTrial(plan, model(size, byMoments));
    }

    /** Refuses a size whose trial ends before the time of a restricted mean or a milestone. */
    void requireFollowed(TrialSize size) {
        if (plan.testsDelay()) {
            FollowUpCheck.require(trial(size, false));
        }
    }

    /** Under a prior, that of its centre. */
    public Experiment experiment(TrialSize size) {
        return new Experiment(aimed(size).plan, scenario, checked(size));
    }

    /** A trial whose analyses are cuts keeps its plan, and the size's own cut says when its data are taken. No rule changes that size. */
    public GeneratedTrial generate(TrialSize size, long seed) {
        if (plan.resizes()) {
            return unchanged().generate(size, seed);
        }
        if (uncertain()) {
            return prior.rows()
                    .get(prior.draws(seed).applyAsInt(0))
                    .named(row -> under(row).generate(size, seed));
        }

        return plan.atCuts() && size.n() != null
                ? experiment(TrialSize.of(size.n()).withNPositive(size.nPositive()))
                        .generate(seed, CutRule.given(size))
                : experiment(size).generate(seed, null);
    }

    /** Counts the claims alone. */
    public Counter simulate(TrialSize size, long trials, long seed, Execution execution) {
        return run(size, trials, seed, Detail.CLAIMS, execution);
    }

    Counter run(TrialSize size, long trials, long seed, Detail detail, Execution execution) {
        return uncertain()
                ? experiment(size).read(tally(size, trials, seed, detail, Shard.WHOLE, execution))
                : experiment(size).run(trials, seed, detail, execution);
    }

    Tally tally(TrialSize size, long trials, long seed, Detail detail, Shard shard, Execution execution) {
        if (!uncertain()) {
            return experiment(size).tally(trials, seed, detail, shard, execution);
        }
        Study aimed = aimed(size);
        return new Mixture(prior, prior.each(row -> aimed.under(row).experiment(size)), truths()::caseOf)
                .tally(trials, seed, detail, shard, execution);
    }

    /** Refuses what only a marker with a positive group has. */
    private TrialSize checked(TrialSize size) {
        boolean named = !plan.setting().bands().equals(BandNames.MARKER);
        Require.that(
                !named || size.nPositive() == null,
                "n_positive",
                "A graph takes patients as they come, so it has no `n_positive`.");
        Require.that(
                !named
                        || (size.eventsPositive() == null
                                && (size.cut() == null || size.cut().eventsPositive() == null)),
                "events_positive",
                "A graph has no `events_positive`. Give `events`, and name the hypothesis whose events they are in the design's `timed_by`.");
        Require.that(
                size.cut() == null
                        || size.cut().eventsOf().isEmpty()
                        || (!plan.byHypothesis()
                                && size.cut().eventsOf().size() == 1
                                && size.cut().eventsOf().keySet().stream().noneMatch(plan::has)),
                "cut",
                "Only a `cut_at()` among the `looks` of a monitoring plan can name the hypotheses of its `events`. Here, give one number: "
                        + (named
                                ? "the design's `timed_by` says whose events they are."
                                : "`events` or `events_positive`."));
        return size;
    }
}
