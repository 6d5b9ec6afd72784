package org.markertrial.impl.monitoring;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.AsymptoticModel;

/** A stopping rule's boundaries in a planned trial. Given a model, each test has them at the share of its own information that it expects at each look. */
public final class PlannedLooks {
    private final StoppingRule rule;
    private final Monitoring monitoring;
    /** A search for a size asks for the same boundaries again and again. */
    private final Map<Map.Entry<Claim, List<Double>>, TestBounds> known = new HashMap<>();

    /** One test's efficacy boundary, and its bar at each look. */
    public record TestBounds(Boundary efficacy, List<Bar> bars) {}

    /** It is for one thread. */
    public PlannedLooks(StoppingRule rule, Monitoring monitoring) {
        this.rule = rule;
        this.monitoring = monitoring;
    }

    public StoppingRule rule() {
        return rule;
    }

    public Monitoring monitoring() {
        return monitoring;
    }

    /** The first look by which a quarter of the level is spent. Its counts are the ones that must be ample. */
    public double firstToMatter() {
        Boundary boundary = of(rule.lead(), null).efficacy();
        return boundary.fraction(IntStream.range(0, boundary.looks())
                .filter(look -> boundary.spent(look) >= rule.lead().alpha() / 4)
                .findFirst()
                .orElseThrow());
    }

    /** Looks are kept the least distance apart, even for a group whose information hardly grows between them. */
    List<Double> fractions(Cells cells, @Nullable AsymptoticModel model) {
        if (model == null || model.population().cells().within(cells)) {
            return monitoring.looks();
        }
        List<Double> own = new ArrayList<>();
        for (double look : monitoring.looks()) {
            double least = (own.isEmpty() ? 0 : own.get(own.size() - 1)) + Monitoring.LEAST_GAP;
            double most = 1 - (monitoring.looks().size() - 1 - own.size()) * Monitoring.LEAST_GAP;
            own.add(Math.min(most, Math.max(least, model.fractionAt(look, cells))));
        }
        return own;
    }

    public TestBounds of(MonitoredTest test, @Nullable AsymptoticModel model) {
        return known.computeIfAbsent(
                Map.entry(test.claim(), fractions(test.population(), model)), key -> bounds(test, key.getValue()));
    }

    private TestBounds bounds(MonitoredTest test, List<Double> fractions) {
        Boundary efficacy = new Boundary(monitoring, test, test.alpha(), fractions, true);
        double[] spent = monitoring.inefficacySpending() == null
                ? null
                : BetaSpending.meeting(monitoring, efficacy).bounds(efficacy);
        List<Bar> bars = new ArrayList<>();
        for (int look = 0; look < efficacy.looks() - 1; look++) {
            Bar bar = Bar.interim(
                    monitoring,
                    test.claim(),
                    efficacy.critical(look),
                    look,
                    spent == null ? Double.NEGATIVE_INFINITY : spent[look]);
            if (bar.scale() == Monitoring.Scale.Z) {
                requireApart(bar, test, look, "");
            }
            bars.add(bar);
        }
        bars.add(Bar.last(efficacy.latest()));
        return new TestBounds(efficacy, bars);
    }

    private void requireApart(Bar bar, MonitoredTest test, int look, String cause) {
        Require.that(
                bar.inefficacy() < bar.efficacy(),
                monitoring.inefficacy() != null ? "inefficacy" : "inefficacy_spending",
                "The boundaries cross: at look " + (look + 1) + " " + MonitoringWords.test(test)
                        + " has an inefficacy boundary of z = " + Words.number(bar.inefficacy())
                        + ", which is not below its efficacy boundary of " + Words.number(bar.efficacy())
                        + ". No trial could go on from there." + cause);
    }

    /** Refuses an inefficacy boundary on the effect scale that lies beyond the efficacy boundary in a trial of this size. */
    public void requireApart(AsymptoticModel model) {
        List<Bar> bars = inZ(rule.lead(), model);
        String cause = " That z is what the `inefficacy` estimate comes to with "
                + Words.count(Math.round(model.n()), "patient")
                + ". An estimate near or beyond the assumed effect stops most trials, so sizes grow until this happens.";
        IntStream.range(0, bars.size() - 1).forEach(look -> requireApart(bars.get(look), rule.lead(), look, cause));
    }

    /** A test's bars, with any on the effect scale as the z values that they are expected to have. */
    List<Bar> inZ(MonitoredTest test, AsymptoticModel model) {
        TestBounds bounds = of(test, model);
        return IntStream.range(0, bounds.bars.size())
                .mapToObj(look -> bounds.bars
                        .get(look)
                        .inZ(() -> EffectScale.of((EffectTest) test, model, bounds.efficacy.fraction(look))))
                .toList();
    }

    /** The looks at which the monitored tests have these bars. */
    List<Look> looks(Function<MonitoredTest, List<Bar>> bars) {
        int count = monitoring.looks().size();
        List<Look> looks = IntStream.range(0, count)
                .mapToObj(look -> new Look(new EnumMap<>(Claim.class), look == count - 1))
                .toList();
        for (MonitoredTest test : rule.monitored()) {
            List<Bar> own = bars.apply(test);
            IntStream.range(0, count).forEach(look -> looks.get(look).bars().put(test.claim(), own.get(look)));
        }
        return looks;
    }

    /** The looks as a simulated trial makes them. */
    List<Look> looks(AsymptoticModel model) {
        if (monitoring.inefficacy() != null) {
            requireApart(model);
        }
        return looks(test -> of(test, model).bars);
    }

    /** Every test's boundaries as a table. A model puts them on the effect scale too. */
    public List<Boundaries.Row> rows(@Nullable AsymptoticModel model) {
        return rule.tests().stream().flatMap(test -> rows(test, model).stream()).toList();
    }

    public List<Boundaries.Row> rows(MonitoredTest test, @Nullable AsymptoticModel model) {
        if (!rule.monitors(test.claim())) {
            double z = (model == null ? test.level() : test.level(model::patients)).critical();
            return List.of(new Boundaries.Row(
                    test.claim(),
                    monitoring.looks().size(),
                    1,
                    z,
                    Normal.above(z),
                    Normal.above(z),
                    model == null ? null : new BoundaryEstimates((EffectTest) test, model, 1, 1).effect(z),
                    null,
                    null));
        }
        TestBounds bounds = of(test, model);
        return IntStream.range(0, bounds.bars.size())
                .mapToObj(look -> row(test, look, bounds, model))
                .toList();
    }

    private Boundaries.Row row(MonitoredTest test, int look, TestBounds bounds, @Nullable AsymptoticModel model) {
        double fraction = bounds.efficacy.fraction(look);
        Bar bar = bounds.bars.get(look);
        BoundaryEstimates scale = model != null && test instanceof EffectTest one
                ? new BoundaryEstimates(one, model, monitoring.looks().get(look), fraction)
                : null;
        Double z = null;
        Double effect = null;
        if (bar.advises() && bar.scale() == Monitoring.Scale.Z) {
            z = bar.inefficacy();
            effect = scale == null ? null : scale.effect(z);
        } else if (bar.advises()) {
            z = scale == null ? null : scale.z(bar.inefficacy());
            effect = scale == null ? bar.inefficacy() : EffectScale.estimate(bar.inefficacy(), scale.margin());
        }
        return new Boundaries.Row(
                test.claim(),
                look + 1,
                fraction,
                bar.efficacy(),
                test.nullProcess().tail(bar.efficacy()),
                bounds.efficacy.spent(look),
                scale == null ? null : scale.effect(bar.efficacy()),
                z,
                effect);
    }
}
