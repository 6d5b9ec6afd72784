package org.markertrial.impl.plan;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.TwoGroupTest;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Tabulates a plan's boundaries. A planned trial puts them at the information that it expects, and on the effect scale too. */
public record BoundaryTable(StoppingBounds bounds, @Nullable PlannedTrial trial) {
    public static BoundaryTable of(PlannedTrial trial) {
        return new BoundaryTable(trial.checkedBounds(), trial);
    }

    /** Each hypothesis at its own level, after saying how they are read. */
    public List<Boundaries.Row> explained(Narrative narrative) {
        TrialPlan plan = bounds.plan();
        Hypothesis lead = plan.hypotheses().get(0);
        narrative.say(new LookFinding.Spending(lead.spending()));
        plan.stopping().ifPresent(narrative::quote);
        narrative.say(
                lead.test() instanceof TwoGroupTest
                        ? Remark.BOUNDARIES_ROOT_OF_CHI_SQUARE
                        : lead.level().sides() == 2
                                ? Remark.BOUNDARIES_IN_EACH_DIRECTION
                                : Remark.BOUNDARIES_ONE_SIDED);
        if (trial != null && trial.countsEvents() && plan.tracked().size() > 1) {
            narrative.say(Remark.GROUPS_AT_EXPECTED_EVENTS);
        }
        return levels().stream().flatMap(level -> level.rows().stream()).toList();
    }

    /** Each hypothesis that has a boundary, at its own level. */
    List<BoundsTable.Level> levels() {
        List<Hypothesis> all = bounds.plan().hypotheses();
        return IntStream.range(0, all.size())
                .filter(each -> !all.get(each).parts().isEmpty())
                .mapToObj(each -> {
                    List<Boundaries.Row> rows = rows(each);
                    // Rounded, so that a level reads as it was given.
                    double level = new BigDecimal(rows.get(rows.size() - 1).alphaSpent())
                            .round(new MathContext(8))
                            .doubleValue();
                    return new BoundsTable.Level(each, level, rows);
                })
                .toList();
    }

    private List<Boundaries.Row> rows(int place) {
        Hypothesis own = bounds.plan().hypotheses().get(place);
        if (own.monitored()) {
            Boundary efficacy = bounds.efficacy(place);
            return rows(place, efficacy::at, efficacy, null);
        }
        int last = bounds.information().last();
        double z = (trial == null ? bounds : trial.inZ(bounds))
                .bar(place, last)
                .orElseThrow()
                .efficacy();
        double p = Normal.above(z);
        return List.of(new Boundaries.Row(own.id(), last + 1, 1, z, p, p, effect(place, last, z), null, null, null));
    }

    /** A monitored hypothesis's rows, with these critical values and the level that {@code spending} has spent. */
    public List<Boundaries.Row> rows(
            int place, IntToDoubleFunction critical, Boundary spending, Boundaries.@Nullable Holding holding) {
        Parallel.checkpoint();
        Hypothesis own = bounds.plan().hypotheses().get(place);
        List<Boundaries.Row> rows = new ArrayList<>();
        for (Information.Look look : bounds.information().looks(place)) {
            int analysis = look.analysis();
            double z = critical.applyAsDouble(analysis);
            LookBounds bar = own.spending().stopsForInefficacy()
                    ? bounds.bar(place, analysis).orElseThrow()
                    : LookBounds.efficacyOnly(z);
            Double futileZ = null;
            Double futileEffect = null;
            if (bar.advises() && bar.scale() == Monitoring.Scale.Z) {
                futileZ = bar.inefficacy();
                futileEffect = effect(place, analysis, bar.inefficacy());
            } else if (bar.advises() && trial == null) {
                futileEffect = bar.inefficacy();
            } else if (bar.advises() && trial != null) {
                EffectTest test = own.effect();
                futileEffect = EffectScale.estimate(bar.inefficacy(), test.margin(trial.last()::patients));
                futileZ = binary(own)
                        ? where(test, trial.model(own.comparison(), analysis), test::estimate, futileEffect, test::z)
                        : Double.valueOf(trial.scale(place, analysis).zOfBound(bar.inefficacy()));
            }
            rows.add(new Boundaries.Row(
                    own.id(),
                    analysis + 1,
                    look.spendingTime(),
                    z,
                    own.test().nullProcess().tail(z),
                    spending.spentBy(analysis),
                    Double.isInfinite(z) ? null : effect(place, analysis, z),
                    futileZ,
                    futileEffect,
                    holding));
        }
        return rows;
    }

    /** The standard error of a difference of rates changes with the difference, so there the test itself is made. */
    private boolean binary(Hypothesis hypothesis) {
        return bounds.plan().setting().outcome(hypothesis.comparison()).kind() == Endpoint.BINARY;
    }

    /** The estimate at which a planned trial would just reach a z (docs/methods-monitoring.md, "The effect scale"); null if there is none. */
    private @Nullable Double effect(int place, int analysis, double z) {
        Hypothesis own = bounds.plan().hypotheses().get(place);
        if (trial == null || !(own.test() instanceof EffectTest test)) {
            return null;
        }
        if (!binary(own)) {
            return trial.scale(place, analysis).effect(z);
        }
        AsymptoticModel rates = trial.model(own.comparison(), analysis);
        int sign = test.margin(rates::patients).sign();
        return where(test, rates, data -> sign * test.z(data), sign * z, test::estimate);
    }

    /** One figure of the expected counts, at the rate where another, which rises with that rate, has a value; null if no rate gives it. */
    private static @Nullable Double where(
            EffectTest test,
            AsymptoticModel rates,
            ToDoubleFunction<AnalysisData> given,
            double value,
            ToDoubleFunction<AnalysisData> wanted) {
        DoubleUnaryOperator excess = by -> given.applyAsDouble(BinaryData.expected(rates, test.moved(), by)) - value;
        try {
            int side = excess.applyAsDouble(0) < 0 ? 1 : -1;
            double by = side * Solve.firstReach(size -> side * excess.applyAsDouble(side * size), 1.0 / 64, 1);
            return Double.isFinite(by) ? wanted.applyAsDouble(BinaryData.expected(rates, test.moved(), by)) : null;
        } catch (NotAnalysable noStatistic) {
            return null;
        }
    }
}
