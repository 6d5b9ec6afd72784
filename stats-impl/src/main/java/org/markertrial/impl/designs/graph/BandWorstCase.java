package org.markertrial.impl.designs.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Schedule;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Walk;
import org.markertrial.impl.text.GraphFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/**
 * The largest chance that claims cover a band without benefit (docs/methods-graph.md, "The worst case"). More benefit
 * elsewhere never removes a rejection, so it is approached as every other band's effect grows. All that is then left to
 * chance is the band's own statistic, and it is covered if that passes some bar at some analysis.
 */
final class BandWorstCase {
    private static final double FAR = 40;

    /** The share of the next analysis's information at one that nothing times: so little that the two are all but independent. */
    private static final double UNTIMED = 0.001;

    private final Family family;
    private final int comparison;
    private final int band;
    private final double[] times;
    private final GraphRule rule;

    private BandWorstCase(Family family, int comparison, int band) {
        this.family = family;
        this.comparison = comparison;
        this.band = band;
        // At cuts, each population has fractions of its own.
        int alone = Sets.of(Sets.members(family.on(comparison)).filter(each -> family.population(each) == 1 << band));
        int timers = family.plan().atCuts() && alone != 0 ? alone : family.on(comparison);
        times = Schedule.shares(family.plan(), timers, analysis -> tested(analysis) ? UNTIMED : 1);
        // The parametric test is at its most lenient when the band makes up nearly all of each population that holds
        // it.
        Information information = Information.asPlanned(family.plan(), (first, second, analysis) -> times[analysis]);
        rule = new GraphRule(family, information);
    }

    /** Whether the comparison has a look at this analysis, and at a later one. */
    private boolean tested(int analysis) {
        int looks = family.plannedOn(comparison);
        return Sets.holds(looks, analysis) && Sets.last(looks) > analysis;
    }

    static GraphWorstCase of(Family family) {
        GraphDesign design = family.design();
        Require.that(
                !design.namedBands().isEmpty(),
                "bands",
                "The design names no band, so there is none to find the worst case for. Give its `bands`.");
        Narrative narrative = new GraphWords(family).narrative();
        List<GraphWorstCase.Row> rows = new ArrayList<>();
        List<BandCoverage> coverage = new ArrayList<>();
        family.tested().forEach(comparison -> {
            for (int band = 0; band < family.bands().size(); band++) {
                double rate = new BandWorstCase(family, comparison, band).chance();
                String name = family.bands().get(band);
                String outcome = family.endpoint(comparison);
                String arm = family.setting().armName(comparison);
                rows.add(new GraphWorstCase.Row(name, outcome, rate, rate <= design.alpha() * (1 + 1e-3), arm));
                coverage.add(new BandCoverage(name, outcome, rate, null, null, false, null, null, arm, null));
            }
        });
        GraphWorstCase.Row worst = Collections.max(rows, Comparator.comparingDouble(GraphWorstCase.Row::errorRate));

        narrative.conclude(new GraphFinding.WorstCoverage(worst.errorRate()));
        if (!worst.controlled()) {
            narrative.warn(new PlanWarning.BandUnprotected(worst, design.alpha()));
        }
        family.unnamed().ifPresent(band -> narrative.say(new GraphFinding.AnyUnnamedBand(band)));
        return new GraphWorstCase(design, narrative.account(), rows, coverage);
    }

    private double chance() {
        if (covered(0, -FAR)) {
            return 1;
        }
        int[] analyses = IntStream.range(0, family.analyses())
                .filter(analysis -> covered(analysis, FAR))
                .toArray();
        Walk running = Walk.START;
        double chance = 0;
        for (int i = 0; i < analyses.length; i++) {
            int analysis = analyses[i];
            double bar = Solve.first(above -> covered(analysis, above - FAR), 1, 2 * FAR) - FAR;
            chance += running.above(times[analysis], bar);
            if (i + 1 < analyses.length) {
                Require.that(
                        times[analyses[i + 1]] > times[analysis],
                        "monitoring",
                        "The hypotheses' looks do not put the analyses in order. Change their `monitoring` or `at`.");
                running = running.between(times[analysis], Double.NEGATIVE_INFINITY, bar, times[analyses[i + 1]]);
            }
        }
        return chance;
    }

    /** Whether the band is covered in the end, if its z has a value at one analysis and is very low at the others. */
    private boolean covered(int when, double z) {
        ScoreTable statistics = new ScoreTable(family.plan(), family.analyses());
        for (int analysis = 0; analysis < family.analyses(); analysis++) {
            double own = analysis == when ? z : -FAR;
            for (int hypothesis = 0; hypothesis < family.size(); hypothesis++) {
                boolean alone = family.comparison(hypothesis) == comparison
                        && family.population(hypothesis) == 1 << band
                        && family.margin(hypothesis) == null;
                statistics.set(hypothesis, analysis, alone ? own : FAR);
            }
            for (Family.GuardedBand other : family.guardedBands()) {
                boolean same = other.comparison() == comparison && other.band() == band;
                statistics.set(family.statistic(other.comparison(), other.band()), analysis, same ? own : FAR);
            }
        }
        int rejected = rule.run(family.analyses() - 1, statistics, rule.bounds().against(statistics), look -> 0);
        return Sets.holds(family.covered(rejected, comparison), band);
    }
}
