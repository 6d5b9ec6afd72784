package org.markertrial.impl.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Promise;
import org.markertrial.impl.rule.Prospect;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.SizeChange;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.Weighting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;

/** Applies a plan's rule for its size to simulated trials. Threads may share it. */
final class SizeReview {
    private final Resizing resizing;
    private final TrialPlan plan;
    private final int place;
    private final int look;
    private final Claim served;
    private final Prospect prospect;

    /** The events or patients that each statistic is planned to have at the look, and in the end. */
    private final double[] atLook;

    private final double[] whole;

    SizeReview(Resizing resizing, PlannedTrial planned) {
        this.resizing = resizing;
        plan = planned.plan();
        place = resizing.place();
        look = resizing.look();
        served = plan.staging() != null && resizing.rule().claim() == null
                ? Claim.ANY
                : plan.claim(resizing.served().id());
        Require.that(
                !planned.last().population().hasQuotas(),
                "n_positive",
                "A trial whose size may change has no quota, so it takes no `n_positive`.");
        atLook = plan.statistics().stream()
                .mapToDouble(own -> plan.staging() == null
                        ? planned.count(own, look)
                        : Stages.of(plan, planned.last()).atLook().count(own.population()))
                .toArray();
        whole = plan.statistics().stream()
                .mapToDouble(own -> planned.count(own, look + 1))
                .toArray();
        double critical = resizing.critical(planned.bounds());
        prospect = plan.prospect(planned.last())
                .orElse((progress, data) -> Optional.ofNullable(weighting(place, data))
                        .filter(any -> Sets.holds(plan.pending(progress, 0), place))
                        .map(seen -> Promise.of(seen.z(), seen.share(), critical)));
    }

    int look() {
        return look;
    }

    /** Whether a trial has made the claim that the rule serves. */
    boolean served(Progress progress) {
        return served.made().test(progress.rejections());
    }

    SizeChange decide(Progress progress, Observation cut) {
        if (!resizing.rule().blinded()) {
            return prospect.of(progress, cut)
                    .map(promise -> resizing.promising(promise, 1))
                    .orElse(SizeChange.NONE);
        }
        Hypothesis own = plan.hypotheses().get(place);
        AnalysisData data = cut.comparison(own.comparison());
        double seen = data.information(own.population());
        return (plan.staging() == null && !Sets.holds(plan.pending(progress, 0), place))
                ? SizeChange.NONE
                : resizing.blinded(
                        resizing.needed(
                                resizing.unitVariance(data::patients, cells -> ((ResponseData) data).variance(cells))),
                        seen * whole[place] / atLook[place]);
    }

    /** Those of the final tests, by the place of their statistics; none if they are the usual tests. */
    List<@Nullable Weighting> weightings(Observation cut) {
        List<@Nullable Weighting> all = new ArrayList<>();
        for (int each = 0; resizing.weighs() && each < whole.length; each++) {
            all.add(weighting(each, cut));
        }
        return all;
    }

    /** Null if the look has no such statistic. Its weight is the share that its boundaries take it to have. */
    private @Nullable Weighting weighting(int statistic, Observation cut) {
        Hypothesis own = plan.statistics().get(statistic);
        AnalysisData data = cut.comparison(own.comparison());
        double seen = data.information(own.population());
        try {
            return seen > 0 && own.test().testable(data)
                    ? new Weighting(
                            (plan.atCuts() ? seen : atLook[statistic]) / whole[statistic],
                            own.test().z(data),
                            seen)
                    : null;
        } catch (NotAnalysable tooFew) {
            return null;
        }
    }
}
