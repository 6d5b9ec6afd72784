package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.mapped;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

@Tag("simulates")
class ThresholdTest {
    private static final ThresholdDesign B = ThresholdDesign.defaults().withResampling(new Resampling(99, 0, 0));
    private static final ThresholdScenario NULL =
            ThresholdScenario.ofHazard(0.5, 1, 1).withTimeline(Timeline.over(1, 1));

    /** Four of the eight combinations, in which every pair of choices still occurs. */
    @Property
    void bothProceduresHoldTheirSize(@ForAll boolean first, @ForAll boolean prognostic) {
        boolean monitored = first != prognostic;
        Design design = B.withProcedure(first ? ThresholdDesign.Procedure.A : ThresholdDesign.Procedure.B)
                .withMonitoring(monitored ? Monitoring.at(0.5) : null);
        ClaimRate.of(design, NULL.withPrognosticRatio(prognostic ? 8 : 1), Claims.ANY, 80, 1)
                .isControlledAt(0.05, 0.025);
    }

    /** A permutation test is exact at any level, and a high one shows an excess of a tenth in fewer trials. */
    @Property
    void andWithAHeavilyTiedMarker(@ForAll boolean first) {
        ThresholdDesign wide = B.withAlpha(0.2);
        Design design = first ? wide.withProcedure(ThresholdDesign.Procedure.A).withAlphaOverall(0.1) : wide;
        LongPredicate rejects = seed -> {
            TrialData data = ENGINE.generate(design, NULL.withPrognosticRatio(4), TrialSize.of(100), seed)
                    .data();
            TrialData graded = data.withMarkers(List.of(mapped(data.markers().get(0), value -> Math.floor(4 * value))));
            return ENGINE.analyze(design, graded, AnalysisOptions.defaults().withSeed(seed), ONE_THREAD)
                    .row(Claims.ANY)
                    .rejected();
        };
        ClaimRate.of(rejects, 1).isControlledAt(0.2, 0.14);
    }

    @Property(tries = 15, seed = "1")
    void neitherAnIncreasingTransformationNorThreadsChangeAnything(@ForAll long seed, @ForAll boolean deciles) {
        ThresholdDesign design = B.withResampling(new Resampling(999, 30, 5))
                .withSearch(B.search().withCutoffs(deciles ? List.of(0.2, 0.4, 0.6, 0.8) : List.of()));
        TrialData data = ENGINE.generate(design, NULL.withHazardRatio(0.5), TrialSize.of(90), seed)
                .data();
        BiFunction<TrialData, Integer, Analysis> on = (rows, threads) -> ENGINE.analyze(
                design, rows, AnalysisOptions.defaults(), Execution.standard().withThreads(threads));
        Analysis plain = on.apply(data, 1);
        Analysis cubed =
                on.apply(data.withMarkers(List.of(mapped(data.markers().get(0), value -> Math.pow(value, 3)))), 1);
        assertThat(on.apply(data, 4)).isEqualTo(plain);
        assertThat(cubed.rows()).isEqualTo(plain.rows());
        assertThat(cubed.details(Threshold.class).cutoff().get(0).confLow())
                .isEqualTo(
                        Math.pow(plain.details(Threshold.class).cutoff().get(0).confLow(), 3));
    }
}
