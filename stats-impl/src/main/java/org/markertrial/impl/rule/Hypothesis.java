package org.markertrial.impl.rule;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Cells;

/**
 * A null hypothesis about one endpoint in one population, with its test and its looks.
 *
 * @param endpoint its place in the {@link Setting}
 * @param population the patients whose events, or number, measure its information
 * @param level the critical value that it would have without interim looks, and without any level that is passed to it
 * @param monitoring how it spends its level; null if it is tested only at the final analysis
 * @param analyses the set of the planned analyses at which a monitored one is tested
 */
public record Hypothesis(
        String id,
        int endpoint,
        Cells population,
        TestStatistic test,
        CriticalValue level,
        @Nullable Monitoring monitoring,
        int analyses) {
    /** On the first endpoint, and tested at every look of a plan if there is one. */
    public static Hypothesis of(
            String id, Cells population, TestStatistic test, CriticalValue level, @Nullable Monitoring monitoring) {
        return new Hypothesis(id, 0, population, test, level, monitoring, Sets.all(DefaultTest.looks(monitoring)));
    }

    public boolean monitored() {
        return monitoring != null;
    }

    public Monitoring spending() {
        return Objects.requireNonNull(monitoring);
    }

    /** Its own level on each side. */
    public double alpha() {
        return test.nullProcess().tail(level.critical());
    }

    /** Its test, which must be of one effect. */
    public EffectTest effect() {
        return (EffectTest) test;
    }

    /** The hypotheses of single effects that its statistic is made of. */
    public List<Hypothesis> parts() {
        return test instanceof TwoGroupTest both
                ? both.parts()
                : test instanceof EffectTest ? List.of(this) : List.of();
    }

    /** Which of its plan's looks an analysis is. A plan with more looks than it has is the whole trial's. */
    public int place(int analysis) {
        return spending().looks().size() > Integer.bitCount(analyses) && Integer.bitCount(analyses) > 1
                ? analysis
                : Integer.bitCount(analyses & Sets.all(analysis));
    }

    /** The share of its final information that the plan gives it at one of its analyses. */
    public double fraction(int analysis) {
        List<Double> looks = spending().looks();
        return analysis >= Sets.last(analyses) ? 1 : looks.get(place(analysis)) / looks.get(place(Sets.last(analyses)));
    }

    /** Those shares at all of them. */
    public List<Double> fractions() {
        return Sets.members(analyses).mapToObj(this::fraction).toList();
    }
}
