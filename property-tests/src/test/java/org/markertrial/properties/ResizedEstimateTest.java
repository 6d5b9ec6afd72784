package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.ResizedTrial.ALPHA;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.fourErrors;
import static org.markertrial.properties.Trials.happens;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;

/**
 * Real trials that take the size which their last interim look asks for. Intervals are at 80%, where a few thousand trials
 * can show a fault, and each tail is checked on its own to within four standard errors.
 */
@Tag("simulates")
class ResizedEstimateTest {
    private static final int TRIALS = 2000;
    private static final int N = 200;
    private static final int EVENTS = 120;
    private static final List<String> BANDS = List.of("high", "low");

    /** Nearly all the planned trial is seen, and unless it is likely to win it grows fivefold. */
    private static final Monitoring HOSTILE =
            Monitoring.at(0.85).withEfficacyAt(List.of(2)).withResize(ResizedTrial.byConditionalPower(0, 0.5, 0.99, 5));

    /** A wide promising zone, after two looks that often stop the trial. */
    private static final Monitoring PROMISING = Monitoring.at(0.3, 0.6)
            .withSpending(Monitoring.Spending.POCOCK, null)
            .withResize(ResizedTrial.byConditionalPower(0.05, 0.9, 0.9, 3));

    private record Ended(Analysis last, boolean raised) {
        Adjusted adjusted(String claim) {
            return last.looks().adjusted().stream()
                    .filter(each -> each.claim().equals(claim))
                    .findFirst()
                    .orElse(null);
        }
    }

    /** A fifth of a standard error of the planned trial, where the hostile rule does harm, or more than one. */
    private static double effect(Endpoint endpoint, boolean hostile) {
        double size = hostile ? 0.04 : 0.25;
        return switch (endpoint) {
            case NORMAL -> size;
            case BINARY -> size / 2;
            case SURVIVAL -> Math.exp(-size);
        };
    }

    private static Analysis analyse(Design design, TrialEvidence data, InterimLook look) {
        return ENGINE.analyze(
                design, data, AnalysisOptions.defaults().withLook(look).withConfLevel(1 - 2 * ALPHA), ONE_THREAD);
    }

    private static Ended follow(Design design, Map<String, Double> shares, Endpoint endpoint, Cohort cohort) {
        boolean survival = endpoint == Endpoint.SURVIVAL;
        boolean enriched =
                design instanceof SubgroupDesign own && !own.procedure().testsOverall();
        Map<String, Double> planned = new TreeMap<>(shares);
        planned.replaceAll((name, share) -> share * (survival ? EVENTS : N));
        InterimLook look =
                InterimLook.of(planned).withAnalysis(1).withRecruitment(new Recruitment(null, N, null, null));
        double factor = 1;
        for (double fraction : design.monitoring().looks()) {
            if (survival) {
                cohort.upTo((int) Math.ceil(factor * N), 1, enriched).untilEvent((int) (factor * fraction * EVENTS));
            } else {
                cohort.upTo((int) Math.ceil(factor * fraction * N), 1, enriched);
            }
            TrialEvidence data = design instanceof GraphDesign
                    ? new BandData(
                            BANDS, List.of(new BandData.Outcome("y", cohort.data(2), AnalysisOptions.Benefit.HIGHER)))
                    : cohort.data(0);
            Analysis analysis = analyse(design, data, look.withLast(fraction == 1));
            if (analysis.interim() == null) {
                return new Ended(analysis, factor > 1);
            }
            look = analysis.interim().nextLook();
            Resize resize = analysis.looks().resize();
            factor = resize == null ? 1 : resize.factor();
        }
        throw new AssertionError("The final analysis did not end the trial.");
    }

    private static List<Ended> trials(LongFunction<Ended> trial) {
        List<Ended> trials = new SplittableRandom(1)
                .longs(TRIALS)
                .parallel()
                .mapToObj(trial)
                .filter(Objects::nonNull)
                .toList();
        assertThat(share(trials, Ended::raised)).isGreaterThan(0.2);
        return trials;
    }

    private static <T> double share(List<T> trials, Predicate<T> holds) {
        return trials.stream().filter(holds).count() / (double) trials.size();
    }

    private static void isExact(List<Ended> trials, String claim, double effect) {
        List<Adjusted> rows = trials.stream().map(each -> each.adjusted(claim)).toList();
        happens(share(rows, row -> row.estimate() < effect), 0.5, rows.size(), 0);
        happens(share(rows, row -> row.confLow() > effect), ALPHA, rows.size(), 0);
        happens(share(rows, row -> row.confHigh() < effect), ALPHA, rows.size(), 0);
    }

    /** The naive interval too often lies wholly on the side of more benefit than there is. */
    private static void naiveFlatters(List<Ended> trials, String claim, Endpoint endpoint, double effect) {
        assertThat(share(
                        trials,
                        each -> endpoint == Endpoint.SURVIVAL
                                ? each.last.row(claim).confHigh() < effect
                                : each.last.row(claim).confLow() > effect))
                .isGreaterThan(ALPHA + fourErrors(ALPHA, trials.size()));
    }

    @Property
    void anEnrichmentTrialsAdjustedEstimatesAreExact(@ForAll Endpoint endpoint, @ForAll boolean hostile) {
        Design design = SubgroupDesign.enrichment().withAlpha(ALPHA).withMonitoring(hostile ? HOSTILE : PROMISING);
        double effect = effect(endpoint, hostile);
        Map<String, Double> shares = Map.of(Claims.POSITIVE, 1.0, Claims.NEGATIVE, 1.0);
        List<Ended> trials = trials(seed -> follow(design, shares, endpoint, new Cohort(endpoint, effect, seed)));
        isExact(trials, Claims.POSITIVE, effect);
        if (hostile) {
            naiveFlatters(trials, Claims.POSITIVE, endpoint, effect);
        }
    }

    /** The rule wants the precision of half as many patients again as were planned. */
    @Example
    void soTheyAreAfterABlindedChange() {
        ResizeRule rule = ResizeRule.of(ResizeRule.By.BLINDED).withStdError(2 / Math.sqrt(1.5 * N));
        Design design = SubgroupDesign.enrichment().withAlpha(ALPHA).withMonitoring(PROMISING.withResize(rule));
        double effect = effect(Endpoint.NORMAL, false);
        Map<String, Double> shares = Map.of(Claims.POSITIVE, 1.0, Claims.NEGATIVE, 1.0);
        isExact(
                trials(seed -> follow(design, shares, Endpoint.NORMAL, new Cohort(Endpoint.NORMAL, effect, seed))),
                Claims.POSITIVE,
                effect);
    }

    @Example
    void soAreThoseOfBothGroupsInMast() {
        Design design = SubgroupDesign.mast().withAlpha(ALPHA).withMonitoring(HOSTILE);
        double effect = effect(Endpoint.NORMAL, true);
        Map<String, Double> shares = Map.of(Claims.POSITIVE, 0.5, Claims.NEGATIVE, 0.5);
        List<Ended> trials =
                trials(seed -> follow(design, shares, Endpoint.NORMAL, new Cohort(Endpoint.NORMAL, effect, seed)));
        isExact(trials, Claims.POSITIVE, effect);
        isExact(trials, Claims.NEGATIVE, effect);
        naiveFlatters(trials, Claims.POSITIVE, Endpoint.NORMAL, effect);
    }

    /** The rule serves the first hypothesis, whose patients are among those of the second. */
    @Example
    void soAreThoseOfAGraphsNestedHypotheses() {
        Endpoint endpoint = Endpoint.NORMAL;
        Design design = GraphDesign.of(
                        GraphDesign.Shortcut.HOLM, Hypothesis.of("top", "y", "high"), Hypothesis.of("all", "y"))
                .withBands(BANDS)
                .withAlpha(2 * ALPHA)
                .withMonitoring(HOSTILE);
        double effect = effect(endpoint, true);
        Map<String, Double> shares = Map.of("top", 0.5, "all", 1.0);
        List<Ended> trials = trials(seed -> follow(design, shares, endpoint, new Cohort(endpoint, effect, seed)));
        isExact(trials, "top", effect);
        isExact(trials, "all", effect);
        naiveFlatters(trials, "top", endpoint, effect);
    }

    /** The estimates are conditional on the selection, so each hypothesis is judged in the trials that go on with it. */
    @Example
    void soAreThoseOfAdaptiveEnrichment() {
        Design design = AdaptiveEnrichmentDesign.defaults()
                .withAlpha(ALPHA)
                .withMonitoring(Monitoring.at(0.6).withResize(ResizedTrial.byConditionalPower(0.02, 0.5, 0.9, 3)));
        double effect = effect(Endpoint.NORMAL, true);
        List<Ended> trials = trials(seed -> {
            Cohort cohort = new Cohort(Endpoint.NORMAL, effect, seed).upTo(120, 1, false);
            Analysis first = analyse(design, cohort.inStages(), InterimLook.AS_PLANNED);
            if (first.interim() == null) {
                return null;
            }
            int n = first.looks().resize().n();
            cohort.upTo(n, 2, first.details(EnrichmentAnalysis.class).selected() == Selection.POSITIVE);
            return new Ended(analyse(design, cohort.inStages(), first.interim().nextLook()), n > N);
        });
        Map<Boolean, List<Ended>> enriched =
                trials.stream().collect(Collectors.partitioningBy(each -> each.adjusted(Claims.POSITIVE) != null));
        isExact(enriched.get(true), Claims.POSITIVE, effect);
        isExact(enriched.get(false), Claims.OVERALL, effect);
        assertThat(share(
                        enriched.get(true),
                        each -> each.last.row(Claims.POSITIVE).estimate() < effect))
                .isLessThan(0.5 - fourErrors(0.5, enriched.get(true).size()));
    }
}
