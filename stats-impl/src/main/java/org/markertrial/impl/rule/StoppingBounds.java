package org.markertrial.impl.rule;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.numerics.LruCache;

/**
 * The boundaries of a plan's hypotheses at some information (docs/methods-monitoring.md, "Boundaries"). Each is computed
 * when it is first needed, and threads may share them.
 */
public final class StoppingBounds {
    /** A search for a size asks for the same boundaries again and again. */
    private static final LruCache<Boundary.Terms, Boundary> EFFICACY = new LruCache<>(512);

    private static final LruCache<Boundary.Terms, BetaSpending> BETA = new LruCache<>(64);

    private final TrialPlan plan;
    private final Information information;
    private final @Nullable Scales scales;
    private final int looks;
    private final AtomicReferenceArray<@Nullable Optional<LookBounds>> bars;

    /** What turns a statistic into an estimate at a look, in a trial that has only statistics. */
    public interface Scales {
        EffectScale effect(int hypothesis, int analysis);

        /** The critical value of a hypothesis that is tested only at the end. */
        double critical(int hypothesis);
    }

    public StoppingBounds(TrialPlan plan, Information information) {
        this(plan, information, null);
    }

    private StoppingBounds(TrialPlan plan, Information information, @Nullable Scales scales) {
        this.plan = plan;
        this.information = information;
        this.scales = scales;
        looks = information.last() + 1;
        bars = new AtomicReferenceArray<>(plan.hypotheses().size() * looks);
    }

    /** At the fractions of the plan. */
    public static StoppingBounds asPlanned(TrialPlan plan) {
        return new StoppingBounds(plan, Information.asPlanned(plan, Information.Overlap.UNKNOWN));
    }

    /** The same, with every boundary as a z value. */
    public StoppingBounds inZ(Scales by) {
        return new StoppingBounds(plan, information, by);
    }

    public TrialPlan plan() {
        return plan;
    }

    public Information information() {
        return information;
    }

    private static Boundary efficacy(Boundary.Terms terms) {
        return EFFICACY.get(terms, () -> new Boundary(terms)).affordable();
    }

    /** A monitored hypothesis's efficacy boundary if it holds a level on each side. */
    public Boundary efficacy(int hypothesis, double alpha) {
        return efficacy(Boundary.Terms.of(plan.hypotheses().get(hypothesis), alpha, information.looks(hypothesis)));
    }

    /** The same at its own level. */
    public Boundary efficacy(int hypothesis) {
        return efficacy(hypothesis, plan.hypotheses().get(hypothesis).alpha());
    }

    /** Its critical value at an analysis if it holds a level on each side; infinite if it has no look there. */
    public CriticalValue critical(int hypothesis, double alpha, int analysis) {
        Hypothesis own = plan.hypotheses().get(hypothesis);
        double z = Double.POSITIVE_INFINITY;
        if (own.monitored()) {
            z = efficacy(Boundary.Terms.of(own, alpha, information.seenAt(hypothesis, analysis)))
                    .at(analysis);
        } else if (analysis == information.last()) {
            z = own.test().nullProcess().critical(alpha);
        }
        return new CriticalValue(z, own.level().sides());
    }

    /** Its boundaries at its own level; empty if it has no look at this analysis. */
    @SuppressWarnings("OptionalEquality")
    public Optional<LookBounds> bar(int hypothesis, int analysis) {
        Optional<LookBounds> known = bars.get(hypothesis * looks + analysis);
        if (known == null) {
            Hypothesis own = plan.hypotheses().get(hypothesis);
            if (own.monitored()) {
                known = information.look(hypothesis, analysis).map(look -> monitored(hypothesis, look));
            } else if (analysis == information.last()) {
                known = Optional.of(
                        LookBounds.last(scales == null ? own.level().critical() : scales.critical(hypothesis)));
            } else {
                known = Optional.empty();
            }
            bars.set(hypothesis * looks + analysis, known);
        }
        return known;
    }

    private LookBounds monitored(int hypothesis, Information.Look look) {
        Hypothesis own = plan.hypotheses().get(hypothesis);
        Monitoring monitoring = own.spending();
        Boundary efficacy =
                efficacy(Boundary.Terms.of(own, own.alpha(), information.seenAt(hypothesis, look.analysis())));
        double critical = efficacy.at(look.analysis());
        double inefficacy = Double.NEGATIVE_INFINITY;
        Monitoring.Scale scale = Monitoring.Scale.Z;
        boolean advises = look.advises() && monitoring.advisesAt(look.place());
        double fixed = advises && monitoring.inefficacy() != null
                ? monitoring.inefficacy().at(plan.positivesAlone(own), look.place())
                : Double.NaN;
        if (!Double.isNaN(fixed)) {
            inefficacy = fixed;
            scale = monitoring.inefficacyScale();
        } else if (advises && monitoring.inefficacySpending() != null) {
            Boundary.Terms planned = Boundary.Terms.of(own, own.alpha(), information.plannedLooks(hypothesis, own));
            inefficacy = BETA.get(planned, () -> BetaSpending.meeting(monitoring, efficacy(planned)))
                    .bounds(efficacy)[efficacy.place(look.analysis())];
        }
        boolean complete = look.spendingTime() >= 1;
        if (scale == Monitoring.Scale.Z) {
            if (information.planned()) {
                requireApart(own, look.analysis(), critical, inefficacy, "");
            }
            return new LookBounds(critical, Math.min(inefficacy, critical), scale, complete);
        }
        if (scales == null) {
            return new LookBounds(critical, inefficacy, scale, complete);
        }
        double z = scales.effect(hypothesis, look.analysis()).zOfBound(inefficacy);
        return new LookBounds(critical, z, Monitoring.Scale.Z, complete);
    }

    /** Refuses a plan whose boundaries cross. {@code cause} follows the refusal. */
    public void requireApart(Hypothesis hypothesis, int analysis, double efficacy, double inefficacy, String cause) {
        if (inefficacy >= efficacy) {
            throw new InvalidInputException(
                    hypothesis.spending().inefficacy() != null ? "inefficacy" : "inefficacy_spending",
                    "The boundaries cross: at look " + (analysis + 1) + " " + plan.describe(hypothesis)
                            + " has an inefficacy boundary of z = " + Words.number(inefficacy)
                            + ", which is not below its efficacy boundary of " + Words.number(efficacy)
                            + ". No trial could go on from there." + cause);
        }
    }

    /** Tests a hypothesis at its own level, if it has not ended and has a look here. With all its information, it ends either way. */
    public Progress test(int hypothesis, Progress progress, int analysis, History history) {
        LookBounds bar =
                progress.ended(hypothesis) ? null : bar(hypothesis, analysis).orElse(null);
        if (bar == null) {
            return progress;
        }
        int sides = plan.hypotheses().get(hypothesis).level().sides();
        if (crosses(
                hypothesis,
                analysis,
                history,
                critical -> history.passes(hypothesis, analysis, new CriticalValue(critical, sides)))) {
            return progress.rejecting(hypothesis);
        }
        SeenInformation seen = history.seen();
        return bar.complete() || (seen != null && Sets.holds(seen.finished(), hypothesis))
                ? progress.stopping(hypothesis)
                : progress;
    }

    /** Whether a statistic {@code passes} the boundary of its own level, at one of its looks. */
    public boolean crosses(int hypothesis, int analysis, History history, DoublePredicate passes) {
        Hypothesis own = plan.hypotheses().get(hypothesis);
        SeenInformation seen = history.seen();
        return (seen != null && own.monitored())
                ? seen.crosses(hypothesis, own.alpha(), analysis, passes)
                : passes.test(bar(hypothesis, analysis).orElseThrow().efficacy());
    }
}
