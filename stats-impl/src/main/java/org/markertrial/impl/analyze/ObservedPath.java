package org.markertrial.impl.analyze;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.PathPoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.StoppingBounds;

/** Sets a monitored test's statistic beside its boundaries: those of the looks so far, and of the looks still planned. */
record ObservedPath(RealLook look, CountedLooks history, Hypothesis test) {
    List<PathPoint> points() {
        List<Information.Look> looks = history.withPlanned(test, look.before());
        try {
            return points(new StoppingBounds(
                    look.plan(),
                    new Information.Listed(
                            Collections.nCopies(look.plan().hypotheses().size(), looks),
                            looks.get(looks.size() - 1).analysis(),
                            false,
                            Information.Overlap.UNKNOWN)));
        } catch (InvalidInputException nothingLeft) {
            // A truncated boundary can spend the whole level before those looks. This look's analysis still holds.
            return points(look.bounds());
        }
    }

    private List<PathPoint> points(StoppingBounds whole) {
        int place = look.plan().place(test.id());
        return whole.information().looks(place).stream()
                .map(each -> {
                    LookBounds bar = (each.analysis() <= history.now() ? look.bounds() : whole)
                            .bar(place, each.analysis())
                            .orElseThrow();
                    return new PathPoint(
                            test.id(),
                            each.fraction(),
                            each.analysis() == history.now() ? statistic() : null,
                            bar.efficacy(),
                            bar.advises() && bar.scale() == Monitoring.Scale.Z ? bar.inefficacy() : null,
                            test.level().sides() == 2 && test.test() instanceof EffectTest);
                })
                .toList();
    }

    private @Nullable Double statistic() {
        AnalysisData observed = look.data(test).orElseThrow();
        try {
            return history.last() || test.test().testable(observed)
                    ? look.tested(test, test.test().z(observed))
                    : null;
        } catch (NotAnalysable tooFew) {
            return null;
        }
    }
}
