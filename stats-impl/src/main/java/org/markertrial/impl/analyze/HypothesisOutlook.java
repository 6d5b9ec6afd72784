package org.markertrial.impl.analyze;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.Narrative;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;

/**
 * The outlook of a trial whose information is counted by hypothesis. Each statistic grows by its own information, and the
 * bands, which set their correlations, share that out.
 */
final class HypothesisOutlook extends Outlook {
    /** Enough for proportional fitting to settle. */
    private static final int ROUNDS = 200;

    private final List<Hypothesis> live;
    private final Map<Integer, Map<Band, double[]>> gains = new LinkedHashMap<>();

    HypothesisOutlook(
            LookHistory history,
            List<LookHistory.Future> future,
            Interim interim,
            Map<String, Double> effects,
            List<Hypothesis> live) {
        super(history, future, interim, effects);
        this.live = live;
        requireAmong(plan.statistics().stream().map(Hypothesis::id).toList());
        Require.that(
                !effects.containsKey(Claims.EVERY)
                        || live.stream()
                                        .map(this::outcome)
                                        .map(Setting.Outcome::measure)
                                        .distinct()
                                        .count()
                                == 1,
                "effect",
                "The hypotheses are on different scales, so give each one's `effect` under its name.");
        List<Hypothesis> tested = live.stream().filter(Hypothesis::monitored).toList();
        tested.forEach(
                test -> Require.that(
                        statistic(test.id()).information() > 0
                                && future.get(0).amounts().containsKey(test.id()),
                        "planned",
                        "A conditional power needs the information that `" + test.id()
                                + "` has now, and is to have in the end. Give the look its size as `planned`, or each hypothesis's final events under its name."));
        tested.stream()
                .map(Hypothesis::endpoint)
                .distinct()
                .forEach(endpoint -> gains.put(
                        endpoint,
                        gains(tested.stream()
                                .filter(test -> test.endpoint() == endpoint)
                                .toList())));
    }

    /** What each band gains by each look, such that every hypothesis gains its own. A band starts from the information that it has. */
    private Map<Band, double[]> gains(List<Hypothesis> tests) {
        Map<Band, double[]> gains = new LinkedHashMap<>();
        for (Band band : plan.setting().bands().known()) {
            double[] start = new double[future.size()];
            Arrays.fill(
                    start,
                    plan.statistics().stream()
                            .filter(own -> own.endpoint() == tests.get(0).endpoint()
                                    && own.population().equals(band.cells()))
                            .flatMap(own -> seen(own.id()).stream())
                            .mapToDouble(Interim.Statistic::information)
                            .findFirst()
                            .orElse(statistic(tests.get(0).id()).information()));
            gains.put(band, start);
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Hypothesis test : tests) {
                List<double[]> own = gains.entrySet().stream()
                        .filter(band -> band.getKey().cells().within(test.population()))
                        .map(Map.Entry::getValue)
                        .toList();
                for (int k = 0; k < future.size(); k++) {
                    int look = k;
                    double factor = gain(test, look)
                            / own.stream().mapToDouble(band -> band[look]).sum();
                    own.forEach(band -> band[look] = Math.max(1e-9, band[look] * factor));
                }
            }
        }
        gains.values().forEach(band -> Arrays.parallelPrefix(band, Math::max));
        return gains;
    }

    private double gain(Hypothesis test, int look) {
        return history.amount(test, future.get(look).amounts())
                - statistic(test.id()).information();
    }

    @Override
    double[] growth(Hypothesis test) {
        Map<Band, double[]> bands = Objects.requireNonNull(gains.get(test.endpoint()));
        return IntStream.range(0, future.size())
                .mapToDouble(look -> 1
                        + (test.monitored()
                                        ? gain(test, look)
                                        : Objects.requireNonNull(bands.get(
                                                Cells.band(test.population().first())))[look])
                                / statistic(test.id()).information())
                .toArray();
    }

    @Override
    double effect(Hypothesis test) {
        return given(test.id(), test).orElse(statistic(test.id()).estimate());
    }

    @Override
    Map<Integer, Map<Band, double[]>> variances() {
        return gains;
    }

    @Override
    void explain(Progress progress, Narrative narrative) {
        narrative.say("It goes on until "
                + Words.list(
                        live.stream()
                                .filter(Hypothesis::monitored)
                                .map(test -> "`" + test.id() + "` has "
                                        + Words.count(
                                                Math.round(history.amount(
                                                        test,
                                                        future.get(Sets.last(test.analyses()) - history.now() - 1)
                                                                .amounts())),
                                                outcome(test).kind() == Endpoint.SURVIVAL ? "event" : "patient"))
                                .toList(),
                        "and")
                + (live.stream()
                                .anyMatch(test ->
                                        test.monitored() && test.spending().stopsForInefficacy())
                        ? ", whatever this look advised, and follows its inefficacy boundaries."
                        : "."));
        if (gains.size() > 1) {
            narrative.say("What is still to come is taken to be independent between endpoints.");
        }
    }
}
