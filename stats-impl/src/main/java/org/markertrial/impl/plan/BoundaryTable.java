package org.markertrial.impl.plan;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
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
        return new BoundaryTable(trial.checked().bounds(), trial);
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
        if (trial != null && trial.calendar() && plan.tracked().size() > 1) {
            narrative.say(Remark.GROUPS_AT_EXPECTED_EVENTS);
        }
        return IntStream.range(0, plan.hypotheses().size())
                .filter(each -> !plan.hypotheses().get(each).parts().isEmpty())
                .boxed()
                .flatMap(each -> rows(each).stream())
                .toList();
    }

    private List<Boundaries.Row> rows(int place) {
        Hypothesis own = bounds.plan().hypotheses().get(place);
        if (own.monitored()) {
            Boundary efficacy = bounds.efficacy(place);
            return rows(place, efficacy::at, efficacy, null);
        }
        int last = bounds.information().last();
        double z = (trial == null ? own.level() : bounds.plan().adjusted(place, own.level(), trial.last()::patients))
                .critical();
        return List.of(new Boundaries.Row(
                own.id(),
                last + 1,
                1,
                z,
                Normal.above(z),
                Normal.above(z),
                scale(place, last).map(scale -> scale.effect(z)).orElse(null),
                null,
                null,
                null));
    }

    /** A monitored hypothesis's rows, with these critical values and the level that {@code spending} has spent. */
    public List<Boundaries.Row> rows(
            int place, IntToDoubleFunction critical, Boundary spending, Boundaries.@Nullable Holding holding) {
        Parallel.checkpoint();
        Hypothesis own = bounds.plan().hypotheses().get(place);
        return bounds.information().looks(place).stream()
                .map(look -> {
                    double z = critical.applyAsDouble(look.analysis());
                    Optional<BoundaryEstimates> scale = scale(place, look.analysis());
                    LookBounds bar = own.spending().stopsForInefficacy()
                            ? bounds.bar(place, look.analysis()).orElseThrow()
                            : LookBounds.efficacyOnly(z);
                    Double futileZ = null;
                    Double futileEffect = null;
                    if (bar.advises() && bar.scale() == Monitoring.Scale.Z) {
                        futileZ = bar.inefficacy();
                        futileEffect =
                                scale.map(by -> by.effect(bar.inefficacy())).orElse(null);
                    } else if (bar.advises()) {
                        futileZ = scale.map(by -> by.z(bar.inefficacy())).orElse(null);
                        futileEffect = trial == null
                                ? bar.inefficacy()
                                : EffectScale.estimate(
                                        bar.inefficacy(), own.effect().margin(trial.last()::patients));
                    }
                    return new Boundaries.Row(
                            own.id(),
                            look.analysis() + 1,
                            look.spendingTime(),
                            z,
                            own.test().nullProcess().tail(z),
                            spending.spentBy(look.analysis()),
                            Double.isInfinite(z) && holding != null
                                    ? null
                                    : scale.map(by -> by.effect(z)).orElse(null),
                            futileZ,
                            futileEffect,
                            holding);
                })
                .toList();
    }

    private Optional<BoundaryEstimates> scale(int place, int analysis) {
        TrialPlan plan = bounds.plan();
        Hypothesis own = plan.hypotheses().get(place);
        boolean binary = plan.setting().outcomes().get(own.endpoint()).kind() == Endpoint.BINARY;
        return trial == null || !(own.test() instanceof EffectTest test)
                ? Optional.empty()
                : Optional.of(new BoundaryEstimates(
                        test,
                        binary ? trial.model(own.endpoint(), analysis) : null,
                        () -> trial.scale(place, analysis)));
    }
}
