package org.markertrial.impl.plan;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.TwoGroupTest;
import org.markertrial.impl.rule.theory.PlannedTrial;

/**
 * Roughly how the assurance grows with the size, from the mean of one statistic in each row of a prior
 * (docs/methods-priors.md, "A size"). It guides a search by simulation.
 */
final class AssuranceCurve {
    /** A mean below this is the rounding error of none. */
    private static final double NONE = 1e-7;

    /** The size at which the means are taken. */
    private final double size;

    private final Prior prior;
    private final Target target;
    private final double critical;
    private final List<Double> means;

    AssuranceCurve(Study study, Target target) {
        this.target = target;
        prior = study.prior();
        size = study.solver(false).typicalSize();
        critical = study.plan().errorControl().level().critical();
        Study quick = study.with(study.plan().forStart());
        means = prior.each(scenario -> mean(new PlannedTrial(
                quick.plan(), quick.under(scenario).solver(false).at(size))));
    }

    /** The refusal of a target that lies above the {@code most} that any size gives. */
    static String unreached(double power, double most, Target target) {
        return "No size gives an assurance of " + Words.percent(power) + " " + target.aim()
                + ": under this prior the most is " + Words.percent(most)
                + ", as a larger trial cannot help where the claim is false. Ask for a lower `power`.";
    }

    /** That of the weakest test which the target needs, if the strongest that can be made is always made next. */
    private double mean(PlannedTrial trial) {
        TrialPlan plan = trial.plan();
        double[] own = plan.hypotheses().stream()
                .mapToDouble(each -> mean(each, trial.model(each.comparison(), trial.lastOf(each))))
                .toArray();
        double weakest = Double.POSITIVE_INFINITY;
        for (int rejected = 0; !reaches(plan, rejected); ) {
            int before = rejected;
            int next = IntStream.range(0, own.length)
                    .filter(each -> !Sets.holds(before, each) && plan.held(each, before) > 0)
                    .boxed()
                    .max(Comparator.comparingDouble(each -> own[each]))
                    .orElse(-1);
            if (next < 0) {
                return 0;
            }
            weakest = Math.min(weakest, own[next]);
            rejected |= 1 << next;
        }
        return weakest > NONE ? weakest : 0;
    }

    private static double mean(Hypothesis own, AsymptoticModel model) {
        double mean = own.test() instanceof EffectTest test
                ? test.score(model).drift()
                : own.test() instanceof TwoGroupTest both
                        ? both.combine(
                                both.parts().get(0).effect().score(model).drift(),
                                both.parts().get(1).effect().score(model).drift())
                        : model.pooled(0).drift();
        return Double.isNaN(mean)
                ? 0
                : own.level().sides() == 1 && own.test() instanceof EffectTest ? mean : Math.abs(mean);
    }

    private boolean reaches(TrialPlan plan, int rejected) {
        OperatingCharacteristics certain = new OperatingCharacteristics(plan, 1);
        certain.add(0, Progress.START, new Progress(rejected, 0), Cells.ALL, 1);
        return target.power().applyAsDouble(certain) > 0;
    }

    /** A row's mean, by its place. */
    double mean(int row) {
        return means.get(row);
    }

    private double most() {
        return prior.mean(row -> mean(row) > 0 ? 1 : 0);
    }

    /** The root of the size that gives an assurance, as a multiple of that of the means. One out of reach is taken as all but reached. */
    double root(double power) {
        double wanted = Math.min(power, most() * (1 - 1e-4));
        return Solve.firstReach(
                root -> prior.mean(row -> mean(row) > 0 ? Normal.above(critical - root * mean(row)) : 0) - wanted,
                1,
                1e9);
    }

    /** Where a search for an assurance starts. */
    double sizeFor(double power) {
        Require.that(power < most() * (1 - 1e-9), "power", unreached(power, most(), target));
        return Math.min(Limits.TRIAL_SIZE, size * Math.pow(root(power), 2));
    }
}
