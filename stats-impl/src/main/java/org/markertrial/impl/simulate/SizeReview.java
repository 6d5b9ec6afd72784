package org.markertrial.impl.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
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

/** Applies a plan's rule for its size to simulated trials. */
final class SizeReview {
    private final Resizing resizing;
    private final TrialPlan plan;
    private final int place;
    private final int look;
    private final Claim served;
    private final Prospect prospect;

    /** The information that each hypothesis is planned to have in the end. */
    private final double[] whole;

    /** What this scenario is expected to give it in the end, over that at the look. */
    private final double[] growth;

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
        Map<String, Double> shares = Objects.requireNonNullElse(resizing.rule().shares(), Map.of());
        double timing = plan.counted().in(planned.last());
        whole = plan.hypotheses().stream()
                .mapToDouble(own -> shares.containsKey(own.id())
                        ? timing * shares.get(own.id())
                        : planned.count(own, planned.lastOf(own)))
                .toArray();
        growth = plan.hypotheses().stream()
                .mapToDouble(own -> planned.count(own, look + 1)
                        / (plan.staging() == null
                                ? planned.count(own, look)
                                : Stages.of(plan, planned.last()).atLook().count(own.population())))
                .toArray();
        double critical = resizing.critical(planned.bounds());
        prospect = plan.prospect(planned.last())
                .orElse((progress, data) -> Optional.ofNullable(weighting(place, share(progress, data), data))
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

    /** The information that a hypothesis is planned to have in the end, by which it spends its level. */
    double whole(int hypothesis) {
        return whole[hypothesis];
    }

    private double seen(int statistic, Observation cut) {
        Hypothesis own = plan.statistics().get(statistic);
        return cut.comparison(own.comparison()).information(own.population());
    }

    SizeChange decide(Progress progress, Observation cut) {
        double expected = seen(place, cut) * growth[place];
        if (!resizing.rule().blinded()) {
            return prospect.of(progress, cut)
                    .map(promise -> resizing.promising(promise, plan.staging() == null ? expected / whole[place] : 1))
                    .orElse(SizeChange.NONE);
        }
        AnalysisData data = cut.comparison(plan.hypotheses().get(place).comparison());
        return (plan.staging() == null && !Sets.holds(plan.pending(progress, 0), place))
                ? SizeChange.NONE
                : resizing.blinded(
                        resizing.needed(
                                resizing.unitVariance(data::patients, cells -> ((ResponseData) data).variance(cells))),
                        expected);
    }

    /** The weight of the data so far. */
    private double share(Progress progress, Observation cut) {
        int pacing = resizing.pacing(plan.pending(progress, 0));
        return Math.max(Monitoring.LEAST_GAP, seen(pacing, cut) / whole[pacing]);
    }

    /** Those of the final tests, by the place of their statistics; none if they are the usual tests. */
    List<@Nullable Weighting> weightings(Progress progress, Observation cut) {
        if (!resizing.weighs()) {
            return List.of();
        }
        double share = share(progress, cut);
        List<@Nullable Weighting> all = new ArrayList<>();
        for (int each = 0; each < plan.statistics().size(); each++) {
            all.add(weighting(each, share, cut));
        }
        return all;
    }

    /** Null if the look has no such statistic. */
    private @Nullable Weighting weighting(int statistic, double share, Observation cut) {
        Hypothesis own = plan.statistics().get(statistic);
        AnalysisData data = cut.comparison(own.comparison());
        double seen = seen(statistic, cut);
        try {
            return seen > 0 && own.test().testable(data)
                    ? new Weighting(share, own.test().z(data), seen)
                    : null;
        } catch (NotAnalysable tooFew) {
            return null;
        }
    }
}
