package org.markertrial.impl.rule;

import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.random.Draws;

/**
 * The history of real or simulated patients. Each statistic is computed when it is first asked for. One that cannot be
 * computed decides nothing, and takes nothing from the claims that the others make.
 */
public final class PatientHistory implements History {
    /** Told of each test that is made. */
    public interface Path {
        void made(Hypothesis hypothesis, CriticalValue level, double z);
    }

    private final TrialPlan plan;
    private final Hypothesis[] statistics;
    private final int hypotheses;
    private final ScoreTable known;
    private final @Nullable Path path;
    private final @Nullable SeenInformation seen;
    /** No boundary lies below this. */
    private final double lowest;

    private @Nullable Observation data;
    private Draws draws = new Draws(0, 0);
    private List<@Nullable Weighting> weightings = List.of();
    private IntToDoubleFunction information = place -> 0;
    private int now;
    private boolean last;
    private boolean written;
    private boolean anyComputed;
    private @Nullable NotAnalysable obstacle;

    public PatientHistory(TrialPlan plan, int looks, @Nullable Path path, @Nullable SeenInformation seen) {
        this.seen = seen;
        this.plan = plan;
        this.path = path;
        statistics = plan.statistics().toArray(Hypothesis[]::new);
        hypotheses = plan.hypotheses().size();
        known = new ScoreTable(plan, looks);
        lowest = Normal.critical(plan.design().alpha()) - 1e-6;
    }

    /** Begins a trial that has this stream. */
    public void start(Draws stream) {
        draws = stream;
        if (written) {
            known.clear();
        }
        written = false;
        anyComputed = false;
        obstacle = null;
        weightings = List.of();
    }

    public void observe(int look, boolean isLast, Observation cut) {
        now = look;
        last = isLast;
        data = cut;
    }

    /** From now on each statistic that has one of these, by its place, is a weighted one. */
    public void weigh(List<@Nullable Weighting> each) {
        weigh(each, place -> of(place).information(statistics[place].population()));
    }

    /** The same, where the data may not show the information that each has reached. */
    public void weigh(List<@Nullable Weighting> each, IntToDoubleFunction reached) {
        weightings = each;
        information = reached;
    }

    /** Null for the usual test. */
    public @Nullable Weighting weighting(int hypothesis) {
        return hypothesis < weightings.size() ? weightings.get(hypothesis) : null;
    }

    /** A statistic of the latest look as it is tested, from its usual value. */
    public double weighted(int hypothesis, double usual) {
        Weighting own = weighting(hypothesis);
        return own == null ? usual : own.statistic(usual, information.applyAsDouble(hypothesis));
    }

    @Override
    public @Nullable SeenInformation seen() {
        return seen;
    }

    @Override
    public AnalysisData patients() {
        return Objects.requireNonNull(data).comparison(0);
    }

    @Override
    public AnalysisData stage(int index) {
        return Objects.requireNonNull(data).stage(index);
    }

    private AnalysisData of(int hypothesis) {
        return Objects.requireNonNull(data).comparison(statistics[hypothesis].comparison());
    }

    /** A hypothesis that no boundary could reject has minus infinity, which spares its slower test. */
    @Override
    public double z(int hypothesis, int look) {
        if (look == now && Double.isNaN(known.z(hypothesis, look))) {
            double floor = hypothesis < hypotheses && weightings.isEmpty() ? lowest : Double.NEGATIVE_INFINITY;
            try {
                written = true;
                known.set(
                        hypothesis,
                        look,
                        weighted(hypothesis, statistics[hypothesis].test().zAbove(of(hypothesis), floor)));
            } catch (NotAnalysable failure) {
                boolean early = failure.unfollowed() && look < Sets.last(statistics[hypothesis].analyses());
                obstacle = hypothesis < hypotheses && !early ? failure : obstacle;
            }
        }
        return known.z(hypothesis, look);
    }

    @Override
    public boolean passes(int hypothesis, int look, CriticalValue boundary) {
        if (!last) {
            return passesIfTestable(hypothesis, boundary);
        }
        try {
            boolean passed = test(hypothesis, boundary);
            anyComputed = true;
            return passed;
        } catch (NotAnalysable failure) {
            obstacle = obstacle == null ? failure : obstacle;
            return false;
        }
    }

    /** Without counting it as a failure if it cannot be computed. */
    public boolean passesIfTestable(int hypothesis, CriticalValue boundary) {
        try {
            return statistics[hypothesis].test().testable(of(hypothesis)) && test(hypothesis, boundary);
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    private boolean test(int hypothesis, CriticalValue boundary) {
        AnalysisData own = of(hypothesis);
        Hypothesis tested = statistics[hypothesis];
        CriticalValue level = tested.monitored() ? boundary : plan.adjusted(hypothesis, boundary, own::patients);
        if (path != null) {
            path.made(tested, level, weighted(hypothesis, tested.test().z(own)));
        }
        return weightings.isEmpty()
                ? tested.test().passes(own, level, draws)
                : level.passedBy(weighted(hypothesis, tested.test().z(own)));
    }

    @Override
    public boolean futile(int hypothesis, int look, LookBounds bar) {
        return statistics[hypothesis].test() instanceof EffectTest test && bar.futile(test, of(hypothesis));
    }

    @Override
    public void untested(NotAnalysable failure) {
        obstacle = failure;
    }

    /** Why a test could not be computed, or null if all could. */
    public @Nullable NotAnalysable obstacle() {
        return obstacle;
    }

    /** Whether the final analysis could compute any test. */
    public boolean anyComputed() {
        return anyComputed;
    }
}
