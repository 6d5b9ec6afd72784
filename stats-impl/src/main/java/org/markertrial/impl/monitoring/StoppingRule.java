package org.markertrial.impl.monitoring;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.Claims;

/**
 * A design's tests, and what follows from them over its looks. Simulation, integration and analysis all decide through
 * {@link #advance}. By default each test makes its own claim, and its patients leave the trial when it ends.
 */
public interface StoppingRule {
    /** The test that the trial is sized for comes first. */
    List<MonitoredTest> tests();

    static StoppingRule of(MonitoredTest... independent) {
        List<MonitoredTest> tests = List.of(independent);
        return () -> tests;
    }

    default MonitoredTest lead() {
        return tests().get(0);
    }

    default MonitoredTest test(Claim claim) {
        for (MonitoredTest test : tests()) {
            if (test.claim() == claim) {
                return test;
            }
        }
        throw new IllegalArgumentException(claim.name());
    }

    /** The {@link Claims} that are made. {@code passes} is asked about a test only if the rule reaches it. */
    default int claims(Predicate<Claim> passes) {
        int made = Claims.NONE;
        for (MonitoredTest test : tests()) {
            made |= passes.test(test.claim()) ? Claims.of(test.claim()) : Claims.NONE;
        }
        return made;
    }

    /** Whether a test has boundaries, and is not left to the final analysis. */
    default boolean monitors(Claim test) {
        return true;
    }

    default List<MonitoredTest> monitored() {
        return tests().stream().filter(test -> monitors(test.claim())).toList();
    }

    /** Whether a test is made only once the first has crossed. */
    default boolean waits(Claim test) {
        return false;
    }

    /** Whether nothing but a test's own statistic, or that of other patients, can end it. */
    default boolean endsAlone(Claim test) {
        return true;
    }

    /** Whether each test has a final analysis of its own, when its information is complete. */
    default boolean independent() {
        return true;
    }

    /** Whether a test that has not ended can still be made. */
    default boolean allows(Claim test, Progress progress) {
        return true;
    }

    /** The patients who are no longer enrolled or followed: all of them, once the trial is over. */
    default Cells closed(Progress progress) {
        Cells closed = Cells.NONE;
        boolean over = true;
        for (MonitoredTest test : tests()) {
            closed = progress.ended(test.claim()) ? closed.or(test.population()) : closed;
            over &= progress.ended(test.claim());
        }
        return over ? Cells.ALL : closed;
    }

    default boolean over(Progress progress) {
        return closed(progress).equals(Cells.ALL);
    }

    /** What the boundaries stop, where there are several tests. */
    default Optional<String> words() {
        return tests().size() == 1 ? Optional.empty() : Optional.of("Each marker group stops at its own boundaries.");
    }

    /** What a look shows. */
    interface Evidence {
        boolean crosses(MonitoredTest test);

        boolean futile(MonitoredTest test);
    }

    /** Where the tests stand after a look. */
    default Progress advance(Progress before, Look look, Evidence evidence) {
        Progress[] now = {before};
        claims(claim -> {
            if (before.ended(claim) || !allows(claim, before) || !(look.last() || monitors(claim))) {
                return before.crossed(claim);
            }
            boolean crosses = evidence.crosses(test(claim));
            now[0] = crosses ? now[0].crossing(claim) : look.completes(claim) ? now[0].stopping(claim) : now[0];
            return crosses;
        });
        if (!look.last()) {
            for (MonitoredTest test : tests()) {
                if (monitors(test.claim()) && !now[0].ended(test.claim()) && evidence.futile(test)) {
                    now[0] = now[0].stopping(test.claim());
                }
            }
        }
        return now[0];
    }
}
