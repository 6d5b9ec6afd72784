package org.markertrial.impl.designs.subgroup;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.Bounds;
import org.markertrial.api.Execution;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.WorstCase;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;
import org.markertrial.impl.text.PlanWarning.FalseClaim.Cause;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.SubgroupFinding;

/** The worst-case chance of claiming benefit in marker-negative patients who have none. */
final class FalseClaim {
    /** A mean of the positives' statistic at which they are certain to be significant. */
    private static final double CERTAIN = 14;
    /** An excess below this is within the error of the integration. */
    private static final double NEGLIGIBLE = 1e-9;

    private final Levels levels;
    private final double unknown;

    FalseClaim(Levels levels, double unavailable) {
        this.levels = levels;
        unknown = levels.design().unavailable() == SubgroupDesign.Unavailable.EXCLUDE ? 0 : unavailable;
    }

    private double rate(double share, double mean) {
        double overall = mean * Math.sqrt(share / (1 - unknown));
        double correlation = Math.sqrt(share * (1 - unknown));
        return new ExactPower(levels.corrected(share, unknown), mean, 0, overall, correlation).negativeClaim();
    }

    /** The largest chance over the range of shares and every effect in positives. For MaST it is always searched for. */
    private WorstCase.Row worst(Bounds range) {
        SubgroupDesign design = levels.design();
        double middle = (range.low() + range.high()) / 2;
        if (design.procedure() != SubgroupDesign.Procedure.MAST) {
            // These rates only rise with the effect in positives, and any overall test is then certain to succeed.
            boolean overall = design.procedure().testsOverall() && range.high() > 0;
            return row(overall ? 1 : rate(middle, CERTAIN), middle, Double.POSITIVE_INFINITY);
        }
        if (design.monitoring() != null) {
            return worstWithLooks(new MonitoredFalseClaim(levels, design.monitoring(), unknown), range);
        }
        DoubleUnaryOperator meanAt = share -> Solve.maximum(mean -> rate(share, mean), 0, CERTAIN, 28);
        double share = Solve.maximum(at -> rate(at, meanAt.applyAsDouble(at)), range.low(), range.high(), 12);
        double mean = meanAt.applyAsDouble(share);
        double rate = rate(share, mean);
        // Without a peak the rate levels off as the effect grows, and where the search stopped means nothing.
        return rate > rate(middle, CERTAIN) + NEGLIGIBLE
                ? row(rate, share, mean)
                : row(rate, middle, Double.POSITIVE_INFINITY);
    }

    /** Here each effect costs an integration, so the search over shares is the inner one. No effect takes the rate past `alpha` by the negatives' own test. */
    private WorstCase.Row worstWithLooks(MonitoredFalseClaim looks, Bounds range) {
        DoubleUnaryOperator worstAt = mean -> {
            DoubleUnaryOperator rate = looks.byShare(mean);
            return rate.applyAsDouble(Solve.maximum(rate, range.low(), range.high(), 12));
        };
        double mean = Solve.maximum(worstAt, 0, CERTAIN, 28);
        double rate = worstAt.applyAsDouble(mean);
        return rate > levels.design().alpha() + NEGLIGIBLE
                ? row(rate, Solve.maximum(looks.byShare(mean), range.low(), range.high(), 12), mean)
                : row(levels.design().alpha(), (range.low() + range.high()) / 2, Double.POSITIVE_INFINITY);
    }

    /** Whether MaST's levels alone show control, which spares every analysis and size the search. */
    private boolean controlledByItsLevels(Bounds range) {
        SubgroupDesign design = levels.design();
        if (design.procedure() != SubgroupDesign.Procedure.MAST || unknown > 0) {
            return false;
        }
        double first = Objects.requireNonNull(design.alphaPositive());
        return first >= Levels.defaultFor(design.alpha()) || first >= Levels.leastControlling(design.alpha(), range);
    }

    /** O'Brien and Fleming's boundaries keep the control that the levels give. */
    private boolean spendsLate() {
        Monitoring monitoring = levels.design().monitoring();
        return monitoring == null
                || (monitoring.spending() == Monitoring.Spending.OBRIEN_FLEMING && monitoring.truncate() == null);
    }

    private WorstCase.Row row(double rate, double share, double mean) {
        return new WorstCase.Row(
                levels.design().alphaPositive(), rate, rate <= levels.design().alpha() + NEGLIGIBLE, share, mean);
    }

    /** Warns, with the figure, if the chance can exceed alpha. */
    void warn(Bounds range, Narrative narrative) {
        SubgroupDesign design = levels.design();
        WorstCase.Row worst = controlledByItsLevels(range) && spendsLate() ? null : worst(range);
        if (worst == null || worst.controlled()) {
            if (design.procedure() == SubgroupDesign.Procedure.MAST
                    && design.overallTest() == SubgroupDesign.OverallTest.POOLED) {
                narrative.warn(Caution.POOLED_TEST_UNCONTROLLED);
            }
            return;
        }

        narrative.warn(new PlanWarning.FalseClaim(
                worst.errorRate(), design.alpha(), cause(range), Levels.defaultFor(design.alpha())));
    }

    /** A low `alpha_positive` is to blame only if the usual one would keep the control with these looks. */
    private Cause cause(Bounds range) {
        SubgroupDesign design = levels.design();
        if (design.procedure() != SubgroupDesign.Procedure.MAST) {
            return Cause.PROCEDURE;
        }
        if (unknown > 0) {
            return Cause.UNKNOWN_MARKERS;
        }
        if (controlledByItsLevels(range)) {
            return Cause.EARLY_SPENDING;
        }
        Levels usual = Levels.of(design.withAlphaPositive(Levels.defaultFor(design.alpha())));
        return spendsLate() || new FalseClaim(usual, 0).worst(range).controlled()
                ? Cause.ALPHA_POSITIVE
                : Cause.EARLY_SPENDING;
    }

    static WorstCase study(Levels levels, WorstCaseOptions options, Execution execution) {
        SubgroupDesign design = levels.design();
        Bounds range = options.prevalence();
        List<Levels> tried = options.alphaPositive().isEmpty()
                ? List.of(levels)
                : options.alphaPositive().stream()
                        .map(design::withAlphaPositive)
                        .map(Levels::of)
                        .toList();
        WorstCase.Row[] rows = new WorstCase.Row[tried.size()];
        Parallel.run(rows.length, execution, () -> rows, (into, i) -> {
            into[i] = new FalseClaim(tried.get(i), options.unavailable()).worst(range);
        });
        Description words = SubgroupWords.describe(design);
        Narrative narrative = new Narrative(
                words.design(),
                "the treatment has no benefit in marker-negative patients",
                words.test(),
                "docs/methods-subgroup.md, \"A false claim in negatives\"");
        FalseClaim own = new FalseClaim(levels, options.unavailable());
        own.warn(range, narrative);
        narrative.say(new SubgroupFinding.WorstCaseRange(range));
        Double least = null;
        if (design.procedure() == SubgroupDesign.Procedure.MAST && own.unknown == 0) {
            least = Levels.leastControlling(design.alpha(), range);
            narrative.say(new SubgroupFinding.LeastControlling(least));
        }
        if (design.monitoring() != null) {
            narrative.say(Remark.WORST_CASE_WITH_LOOKS);
        }
        levels.show(narrative);
        double middle = Math.max(0.01, Math.min(0.99, (range.low() + range.high()) / 2));
        return new WorstCase(design, narrative.account(), List.of(rows), least, Regions.of(levels, middle));
    }
}
