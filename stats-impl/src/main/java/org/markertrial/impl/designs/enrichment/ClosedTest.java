package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.SurvivalTest;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmStatistic;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.text.Narrative;

/** The inverse-normal combination of two stages, in a closed test of two hypotheses (docs/methods-enrichment.md, "The test"). */
final class ClosedTest {
    /** Beyond this z a p-value is about to underflow, and doubling it lowers z by log(2)/z. */
    private static final double FAR = 30;

    private static final Quadrature UNIT = Quadrature.over(0, 1, 1);

    static final List<String> HYPOTHESES = List.of(Claims.POSITIVE, Claims.OVERALL);
    static final List<String> POPULATIONS = List.of(Claims.POSITIVE, Claims.NEGATIVE, Claims.OVERALL);

    /** That on which the trial is planned, whatever an analysis asks for. */
    final NullHypothesis scale;

    final DefaultTest byDefault;
    final StageLevels levels;
    private final AdaptiveEnrichmentDesign.IntersectionTest test;
    private final double firstWeight;
    private final double secondWeight;
    private final List<TreatmentEffect> effects;

    ClosedTest(AdaptiveEnrichmentDesign design, Setting setting) {
        CriticalValue level = CriticalValue.oneSided(design.alpha());
        SurvivalTest survival = TreatmentEffect.survivalTest(design.test());
        scale = new NullHypothesis(
                survival == null ? Measures.usual(setting.endpoint()) : Measures.of(survival),
                setting.outcomes().get(0).sign(),
                0);
        byDefault = DefaultTest.of(design.test() != TwoArmTest.SCORE, level, HYPOTHESES.size(), design.pTreated());
        levels = StageLevels.of(design, setting);
        test = design.intersectionTest();
        firstWeight = Math.sqrt(design.interim());
        secondWeight = Math.sqrt(1 - design.interim());
        effects = Stream.of(List.of(Band.POSITIVE), List.of(Band.NEGATIVE), Band.KNOWN)
                .map(bands -> TreatmentEffect.in(bands, scale, byDefault, survival))
                .toList();
    }

    /** The design's test of one of the {@link #POPULATIONS}. That of all patients is stratified by marker. */
    TreatmentEffect in(String population) {
        return effects.get(POPULATIONS.indexOf(population));
    }

    /** What all of those are computed from. */
    ArmStatistic statistic() {
        return effects.get(0).statistic();
    }

    @Nullable
    SurvivalTest survivalTest() {
        return effects.get(0).survivalTest();
    }

    /** A stage's statistics, of the hypotheses that are in play. */
    StageScores scores(AnalysisData stage, Selection inPlay) {
        return scores(stage, inPlay, UnaryOperator.identity(), failure -> {});
    }

    /** The same, by another {@code version} of each test, such as its classical one. */
    StageScores scores(
            AnalysisData stage, Selection inPlay, UnaryOperator<Contrast> version, Consumer<NotAnalysable> failures) {
        ToDoubleFunction<String> z = claim -> {
            try {
                return inPlay.keeps(claim)
                        ? scale.sign()
                                * version.apply(in(claim).contrast(stage)).z()
                        : Double.NEGATIVE_INFINITY;
            } catch (NotAnalysable failure) {
                failures.accept(failure);
                return Double.NEGATIVE_INFINITY;
            }
        };
        boolean correlated = test == AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS;
        return new StageScores(
                z.applyAsDouble(Claims.POSITIVE),
                z.applyAsDouble(Claims.OVERALL),
                correlated ? StageScores.correlation(statistic().view(stage)) : Double.NaN);
    }

    double combined(double first, double second) {
        return firstWeight * first + secondWeight * second;
    }

    /** The second stage's z above which a first stage's gives a rejection. */
    double needed(double first) {
        return (levels.last() - firstWeight * first) / secondWeight;
    }

    /** The normal deviate that has the p-value of the intersection of the hypotheses in play. */
    double intersection(StageScores stage, Selection inPlay) {
        if (inPlay != Selection.BOTH) {
            return inPlay == Selection.POSITIVE ? stage.positive() : stage.overall();
        }
        double larger = Math.max(stage.positive(), stage.overall());
        return switch (test) {
            case BONFERRONI -> doubled(larger);
            case SIMES -> Math.max(doubled(larger), Math.min(stage.positive(), stage.overall()));
            case SPIESSENS_DEBOIS -> ofMaximum(larger, stage.correlation());
        };
    }

    private static double doubled(double z) {
        return z <= 0
                ? Double.NEGATIVE_INFINITY
                : z > FAR ? z - Math.log(2) / z : Normal.roughCritical(2 * Normal.above(z));
    }

    /** Two standard normals are not both below z with chance Q(z) + 2T(z, a), where T is Owen's function and a² = (1 − ρ)/(1 + ρ). */
    private static double ofMaximum(double z, double correlation) {
        if (Math.abs(z) > FAR) {
            return doubled(z);
        }
        double reach = Math.min(Math.sqrt((1 - correlation) / (1 + correlation)), 7 / Math.abs(z));
        double integral = UNIT.integrate(at -> {
            double square = 1 + reach * reach * at * at;
            return Math.exp(-z * z * square / 2) / square;
        });
        double p = Normal.above(z) + reach / Math.PI * integral;
        return p >= 1 ? Double.NEGATIVE_INFINITY : Normal.roughCritical(p);
    }

    /** The smaller of a hypothesis's own combined statistic and the intersection's: it is rejected if this is significant. */
    double statistic(String hypothesis, StageScores first, StageScores second, Selection selection) {
        return Math.min(
                combined(first.of(hypothesis), second.of(hypothesis)),
                combined(intersection(first, Selection.BOTH), intersection(second, selection)));
    }

    /** Shows the working. */
    void show(StageScores first, StageScores second, Narrative narrative) {
        narrative.show("weight of each stage's z; critical value", firstWeight, secondWeight, levels.last());
        if (test == AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS) {
            narrative.show(
                    "correlation of the two statistics in each stage", first.correlation(), second.correlation());
        }
    }

    /** The same at the interim look, from stage 1 alone. */
    double early(String hypothesis, StageScores first) {
        return Math.min(first.of(hypothesis), intersection(first, Selection.BOTH));
    }

    /** The {@link Sets set} of the hypotheses that the interim look rejects. */
    int earlyRejections(StageScores first) {
        int claims = 0;
        for (int place = 0; place < HYPOTHESES.size(); place++) {
            String hypothesis = HYPOTHESES.get(place);
            claims |=
                    first.of(hypothesis) > levels.early() && early(hypothesis, first) > levels.early() ? 1 << place : 0;
        }
        return claims;
    }

    /** The same in some patients. */
    int earlyRejections(AnalysisData stage) {
        return levels.claimsEarly() ? earlyRejections(scores(stage, Selection.BOTH)) : 0;
    }

    /** The {@link Sets set} of the hypotheses that are rejected in the end. */
    int rejections(StageScores first, StageScores second, Selection selection) {
        int claims = 0;
        for (int place = 0; place < HYPOTHESES.size(); place++) {
            String hypothesis = HYPOTHESES.get(place);
            // The intersection costs far more than a hypothesis's own test, which must pass anyway.
            if (selection.keeps(hypothesis)
                    && combined(first.of(hypothesis), second.of(hypothesis)) > levels.last()
                    && statistic(hypothesis, first, second, selection) > levels.last()) {
                claims |= 1 << place;
            }
        }
        return claims;
    }
}
