package org.markertrial.impl.interim;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.PathPoint;
import org.markertrial.impl.monitoring.Bar;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.NotAnalysable;

/** Sets a monitored test's statistic beside its boundaries: those of the looks so far, and of the looks still planned. */
record ObservedPath(LookHistory history, AnalysisData observed) {
    /** {@code sofar} ends with the present look, whose boundaries are {@code bar}. */
    List<PathPoint> of(MonitoredTest test, Boundary sofar, Bar bar) {
        int now = sofar.looks() - 1;
        Boundary whole = withLaterLooks(test, sofar);
        boolean mirrored = test.level().sides() == 2 && test instanceof EffectTest;
        List<PathPoint> points = new ArrayList<>();
        double[] spent = whole.looks() > now + 2 ? history.spentBounds(test, whole) : new double[0];
        for (int look = 0; look < whole.looks(); look++) {
            double efficacy = (look <= now ? sofar : whole).critical(look);
            Bar own = look == now
                    ? bar
                    : look > now && look < whole.looks() - 1
                            ? history.interimBar(test, efficacy, whole.fraction(look), spent[look])
                            : Bar.efficacyOnly(efficacy);
            points.add(new PathPoint(
                    test.claim(),
                    whole.fraction(look),
                    look == now ? statistic(test) : null,
                    efficacy,
                    own.advises() && own.scale() == Monitoring.Scale.Z ? own.inefficacy() : null,
                    mirrored));
        }
        return points;
    }

    private @Nullable Double statistic(MonitoredTest test) {
        try {
            return history.last() || test.testable(observed) ? test.z(observed) : null;
        } catch (NotAnalysable tooFew) {
            return null;
        }
    }

    private Boundary withLaterLooks(MonitoredTest test, Boundary sofar) {
        List<Double> later = history.plannedAfter(test);
        if (later.isEmpty()) {
            return sofar;
        }
        List<Double> looks = Stream.concat(IntStream.range(0, sofar.looks()).mapToObj(sofar::fraction), later.stream())
                .toList();
        try {
            return new Boundary(history.monitoring(), test, test.alpha(), looks, true);
        } catch (InvalidInputException nothingLeft) {
            // A truncated boundary can spend the whole level before those looks. This look's analysis still holds.
            return sofar;
        }
    }
}
