package org.markertrial.impl.designs.graph.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.analyze.PublishedContrast;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The results of a real trial so far, by hypothesis and analysis. Each has its look, and any estimate has its standard error. */
final class GraphEvidence {
    /** The gap in z between a p-value and its estimate that rounding and the choice of test do not explain. */
    private static final double CONFLICT = 0.5;

    private final Family family;
    private final InterimLook look;
    private final Narrative narrative;
    private final Map<List<Integer>, GraphSummary.Result> results = new LinkedHashMap<>();
    private final Map<List<Integer>, PublishedContrast> estimates = new HashMap<>();
    private final List<GraphSummary.Shared> shared = new ArrayList<>();
    private final List<GraphSummary.BandResult> bands = new ArrayList<>();

    /** Starts with what the earlier analyses showed. */
    GraphEvidence(Family family, InterimLook look, Narrative narrative) {
        this.family = family;
        this.look = look;
        this.narrative = narrative;
        look.planned().keySet().forEach(name -> place("planned", name));
        look.decided().forEach(test -> place("decided", test.claim()));
        add(look.earlier());
    }

    /** The same, in a trial that cannot have followed advice to stop altogether. */
    static GraphEvidence following(Family family, InterimLook look) {
        Narrative narrative = family.plan().narrative();
        GraphEvidence evidence = new GraphEvidence(family, look, narrative);
        if (look.equals(look.overruled())) {
            return evidence;
        }
        ResultHistory history = new ResultHistory(
                new GraphEvidence(family, look.withLast(false), narrative),
                look.earlier().looks() - 1);
        NumberedLooks before = new NumberedLooks(new Decisions(history, history.statistics()), Map.of());
        return new GraphEvidence(
                family, RealLook.following(look, before.over(before.progress(history.now())), narrative), narrative);
    }

    int place(String argument, String hypothesis) {
        return Require.among(
                argument, "`" + argument + "` names", hypothesis, "the design's hypotheses", family.names());
    }

    void add(GraphSummary summary) {
        summary.results().forEach(result -> add(result, summary.confLevel()));
        shared.addAll(summary.shared());
        bands.addAll(summary.bands());
    }

    private void add(GraphSummary.Result given, double confLevel) {
        int hypothesis = place("results", given.hypothesis());
        Require.that(
                given.look() != null || look.analysis() != null || Integer.bitCount(family.planned(hypothesis)) == 1,
                "look",
                "\"" + given.hypothesis()
                        + "\" has several looks, so say which `look` its result is of, counting from 1.");
        int analysis = given.look() != null
                ? given.look() - 1
                : look.analysis() != null ? look.analysis() - 1 : Sets.last(family.planned(hypothesis));
        String name = "\"" + given.hypothesis() + "\" at look " + (analysis + 1);
        Require.that(
                analysis < family.analyses(),
                "look",
                "There is a result for " + name + ", but the design has only " + Words.count(family.analyses(), "look")
                        + ".");
        TrialSummary.Effect effect = given.effect();
        Double p = given.pValue();
        if (effect != null) {
            PublishedContrast published =
                    PublishedContrast.of("`" + given.hypothesis() + "`", effect, given.scale(), confLevel);
            estimates.put(List.of(hypothesis, analysis), published);
            NullHypothesis none = NullHypothesis.of(
                    family.margin(hypothesis), Measures.of(given.scale()), NullHypothesis.sign(given.benefit()));
            double z = none.sign() * none.test(published).z();
            effect = TrialSummary.Effect.of(effect.estimate(), published.wald().stdError());
            if (p == null) {
                narrative.say(Remark.WALD_TEST_WITHOUT_P_VALUE);
                p = Normal.above(z);
            } else {
                compare(name, p, z);
            }
        }
        GraphSummary.Result whole = given.withLook(analysis + 1).withPValue(p).withEffect(effect);
        Require.that(
                results.put(List.of(hypothesis, analysis), whole) == null,
                "results",
                "There are two results for " + name + ". Give each its own `look`.");
    }

    /** A p-value far beyond any boundary is often printed as a bound, so only its side is compared. */
    private static void compare(String name, double p, double z) {
        Require.that(
                Math.abs(Math.max(-4, Math.min(z(p), 4)) - Math.max(-4, Math.min(z, 4))) <= CONFLICT,
                "p_value",
                "The p-value of " + name + " is " + Words.number(p)
                        + ", but its estimate gives a one-sided p-value for benefit of about "
                        + Words.number(Normal.above(z), 3)
                        + ". Check that it is one-sided, and check `scale` and `benefit`. Or give only one of the two.");
    }

    /** A published estimate, with an interval that leaves {@code tail} on each side; null if there is none. */
    @Nullable
    Estimate estimate(GraphSummary.Result result, double tail) {
        PublishedContrast published = estimates.get(
                List.of(place("results", result.hypothesis()), Objects.requireNonNull(result.look()) - 1));
        return published == null ? null : published.estimate(tail);
    }

    Optional<PublishedContrast> published(int hypothesis, int analysis) {
        return Optional.ofNullable(estimates.get(List.of(hypothesis, analysis)));
    }

    /** The z of a one-sided p-value, kept finite at 0 and 1. */
    static double z(double p) {
        return Normal.critical(Math.max(1e-300, Math.min(p, Math.nextDown(1.0))));
    }

    Family family() {
        return family;
    }

    InterimLook look() {
        return look;
    }

    /** Each hypothesis's final information, where the look gives it or the design's cuts do. */
    Map<String, Double> planned() {
        Map<String, Double> planned = new HashMap<>(look.planned());
        family.hypotheses()
                .filter(each -> Integer.bitCount(family.planned(each)) > 1)
                .forEach(each -> {
                    double last = family.atCut(each, Sets.last(family.planned(each)));
                    if (last > 0) {
                        planned.putIfAbsent(family.name(each), last);
                    }
                });
        return planned;
    }

    Narrative narrative() {
        return narrative;
    }

    Optional<GraphSummary.Result> of(int hypothesis, int analysis) {
        return Optional.ofNullable(results.get(List.of(hypothesis, analysis)));
    }

    /** The scale that the first result names, whether or not it has an estimate. */
    Analysis.Measure statedMeasure() {
        return Measures.of(results.values().iterator().next().scale());
    }

    /** Every result in a comparison. */
    Stream<GraphSummary.Result> on(int comparison) {
        return results.entrySet().stream()
                .filter(each -> family.comparison(each.getKey().get(0)) == comparison)
                .map(Map.Entry::getValue);
    }

    /** The set of the analyses at which a hypothesis has a result. */
    int reported(int hypothesis) {
        return Sets.of(IntStream.range(0, family.analyses())
                .filter(analysis -> of(hypothesis, analysis).isPresent()));
    }

    /** The set of the analyses at which any has. */
    int reported() {
        return family.hypotheses().map(this::reported).reduce(0, (a, b) -> a | b);
    }

    /** NaN if they are not given. */
    double events(int hypothesis, int analysis) {
        return of(hypothesis, analysis).map(GraphSummary.Result::count).orElse(Double.NaN);
    }

    List<GraphSummary.Shared> shared() {
        return shared;
    }

    List<GraphSummary.BandResult> bands() {
        return bands;
    }

    /** Those of one comparison. */
    Stream<GraphSummary.BandResult> bands(int comparison) {
        return bands.stream()
                .filter(each -> each.endpoint().equals(family.endpoint(comparison))
                        && Objects.equals(each.arm(), family.setting().armName(comparison)));
    }

    Optional<GraphSummary.BandResult> band(int comparison, String band, int analysis) {
        return bands(comparison)
                .filter(each -> each.look() == analysis + 1 && each.band().equals(band))
                .findFirst();
    }
}
