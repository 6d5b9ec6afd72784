package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.data.Resized;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ResizeFinding;

/**
 * How a conditional power's last stage differs from the one that its test's weights stand for (docs/methods-interim.md,
 * "Conditional power").
 *
 * @param multiple the information that the stage has, over that which the weights give it
 * @param words what a result says of that
 */
record FinalStage(double multiple, Optional<Finding> words) {
    /** {@code future} are the looks to come, at the information that the weights stand for. */
    static FinalStage of(
            LookHistory history, List<LookHistory.Future> future, Hypothesis lead, ConditionalOptions options) {
        TrialPlan plan = history.plan();
        List<Tracked> all = plan.widest(lead);
        boolean survival = plan.outcome(lead).kind() == Endpoint.SURVIVAL;
        Integer asked = options.size(survival);
        Resized resized = history.given().resized();
        double now = Tracked.sum(all, history.reached());
        double before = future.size() == 1
                ? now
                : Tracked.sum(all, future.get(future.size() - 2).amounts());
        double weighted = Tracked.sum(all, future.get(future.size() - 1).amounts());
        double end = resized == null ? weighted : resized.growth() * now;
        if (asked == null) {
            return resized == null
                    ? new FinalStage(1, Optional.empty())
                    : new FinalStage((end - before) / (weighted - before), Optional.of(Remark.ENDS_AT_NEW_SIZE));
        }
        String argument = survival ? "events" : "n";
        Require.that(
                !plan.testsDelay(),
                argument,
                "The information of a test for a delayed effect does not grow as its events do, so it has no conditional power at another size.");
        Integer patients = resized != null && resized.n() != null
                ? resized.n()
                : history.given().recruitment().n();
        double unit = survival || patients == null ? 1 : end / patients;
        Require.value(
                asked * unit > before,
                argument,
                asked,
                "above the " + (long) (before / unit) + " or so that the last interim look has");
        String whose = plan.byHypothesis() && (survival || patients == null)
                ? "`" + all.get(0).name() + "`"
                : "all";
        return new FinalStage(
                (asked * unit - before) / (weighted - before),
                Optional.of(new ResizeFinding.OtherSize(
                        asked,
                        survival,
                        whose,
                        Resizing.of(plan).filter(Resizing::weighs).isPresent())));
    }

    /** What a score has gained from an effect at each look to come, over that now, given what it would have gained. */
    double[] applied(double[] slope) {
        double[] own = slope.clone();
        int last = own.length - 1;
        double before = last == 0 ? 1 : own[last - 1];
        own[last] = multiple == 1 ? own[last] : before + (own[last] - before) * Math.sqrt(multiple);
        return own;
    }
}
