package org.markertrial.impl.graph.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.data.GraphLook;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.analysis.SummaryData;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.WaldContrast;

/** The results of a real trial so far, by hypothesis and analysis. Each has its look, and any estimate has its standard error. */
final class Findings {
    /** The gap in z between a p-value and its estimate that rounding and the choice of test do not explain. */
    private static final double CONFLICT = 0.5;

    private final Family family;
    private final GraphLook look;
    private final Narrative narrative;
    private final Map<List<Integer>, GraphSummary.Result> results = new LinkedHashMap<>();
    private final List<GraphSummary.Shared> shared = new ArrayList<>();
    private final List<GraphSummary.BandResult> bands = new ArrayList<>();

    /** Starts with what the earlier analyses showed. */
    Findings(Family family, GraphLook look, Narrative narrative) {
        this.family = family;
        this.look = look;
        this.narrative = narrative;
        look.planned().keySet().forEach(name -> place("planned", name));
        add(look.earlier());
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
            WaldContrast wald =
                    SummaryData.contrast("`" + given.hypothesis() + "`", effect, given.scale(), confLevel, narrative);
            double z = Margin.sign(given.benefit()) * wald.z();
            effect = TrialSummary.Effect.of(effect.estimate(), wald.stdError());
            if (p == null) {
                narrative.say(
                        "Where there is no p-value, the test is Wald's of the published estimate, and carries its rounding.");
                p = Normal.above(z);
            } else {
                compare(name, p, z);
            }
        }
        GraphSummary.Result whole = new GraphSummary.Result(
                given.hypothesis(),
                analysis + 1,
                given.events(),
                p,
                given.spendingTime(),
                effect,
                given.scale(),
                given.benefit());
        Require.that(
                results.put(List.of(hypothesis, analysis), whole) == null,
                "results",
                "There are two results for " + name + ". Give each its own `look`.");
    }

    /** A p-value far beyond any boundary is often printed as a bound, so only its side is compared. */
    private void compare(String name, double p, double z) {
        double given = Math.min(z(p), 4);
        if (Math.abs(Math.max(-4, given) - Math.max(-4, Math.min(z, 4))) > CONFLICT) {
            narrative.warn(
                    Notice.Code.RESULTS_CONFLICT,
                    "The p-value of " + name + " is " + Words.number(p) + ", but its estimate would give about "
                            + Words.number(Normal.above(z), 2)
                            + ". The p-value is used. Check that it is one-sided, and check `scale` and `benefit`.");
        }
    }

    /** The z of a one-sided p-value, kept finite at 0 and 1. */
    static double z(double p) {
        return Normal.critical(Math.max(1e-300, Math.min(p, Math.nextDown(1.0))));
    }

    Family family() {
        return family;
    }

    GraphLook look() {
        return look;
    }

    Narrative narrative() {
        return narrative;
    }

    Optional<GraphSummary.Result> of(int hypothesis, int analysis) {
        return Optional.ofNullable(results.get(List.of(hypothesis, analysis)));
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
        return of(hypothesis, analysis).map(GraphSummary.Result::events).orElse(Double.NaN);
    }

    List<GraphSummary.Shared> shared() {
        return shared;
    }

    List<GraphSummary.BandResult> bands() {
        return bands;
    }

    Optional<GraphSummary.BandResult> band(int endpoint, int band, int analysis) {
        return bands.stream()
                .filter(each -> each.look() == analysis + 1
                        && each.endpoint().equals(family.endpoints().get(endpoint))
                        && each.band().equals(family.bands().get(band)))
                .findFirst();
    }
}
