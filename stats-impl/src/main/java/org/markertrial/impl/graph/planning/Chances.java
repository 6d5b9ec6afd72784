package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphBounds;
import org.markertrial.impl.graph.Information;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.simulation.Rejections;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Narrative;

/** How often a graph's trial of one size rejects each set of hypotheses, and what follows from that. */
record Chances(PlannedTrial trial, Rejections rejections, SizeOptions.Method method) {
    /** What a large-sample chance may be out by, from its integration alone. */
    private static final double INTEGRATION_ERROR = 0.001;

    private Family family() {
        return trial.family();
    }

    @Nullable
    Double stdError(double chance) {
        return method == SizeOptions.Method.SIMULATION ? MonteCarlo.stdError(chance, rejections.trials()) : null;
    }

    double covered(int band, int endpoint) {
        int covering = family().covering(band, endpoint);
        return rejections.share(rejected -> (rejected & covering) != 0);
    }

    /** {@code design} names the design in a comparison. */
    List<BandCoverage> bands(@Nullable String design) {
        List<BandCoverage> rows = new ArrayList<>();
        family().tested().forEach(endpoint -> {
            BandEffects effects = new BandEffects(trial, endpoint);
            for (int band = 0; band < family().bands().size(); band++) {
                double chance = covered(band, endpoint);
                rows.add(new BandCoverage(
                        family().bands().get(band),
                        family().endpoints().get(endpoint),
                        chance,
                        stdError(chance),
                        effects.effect(band),
                        effects.benefits(band),
                        (int) Solve.ceiling(trial.last().n()),
                        design));
            }
        });
        return rows;
    }

    /** Warns of the bands without benefit that are covered more often than the level, beyond what chance explains. */
    void warn(Narrative narrative) {
        double alpha = family().design().alpha();
        double bar = alpha + Objects.requireNonNullElse(stdError(alpha), INTEGRATION_ERROR / 3) * 3;
        List<BandCoverage> bands = bands(null);
        List<String> overclaimed = bands.stream()
                .filter(band -> !band.benefits() && band.probability() > bar)
                .map(band ->
                        "\"" + band.band() + "\" on " + band.endpoint() + " in " + Words.percent(band.probability()))
                .toList();
        if (!overclaimed.isEmpty()) {
            narrative.warn(
                    Notice.Code.BAND_WITHOUT_BENEFIT,
                    "Claims reach patients who gain nothing. With "
                            + Words.count(Solve.ceiling(trial.last().n()), "patient") + ", a claim covers the band "
                            + Words.list(overclaimed, "and") + " of trials, against an `alpha` of "
                            + Words.percent(alpha)
                            + (bands.stream().anyMatch(BandCoverage::benefits)
                                    ? ". The family-wise level protects populations, not the bands inside them. A `guard` on the wider hypotheses limits this to about the guard's value."
                                    : ". No band benefits, so the tests do not hold their level in a trial of this size."));
        }
    }

    /** {@code size} counts the sizes from 1. */
    List<PlannedLook> looks(int size) {
        GraphBounds bounds = trial.bounds();
        List<PlannedLook> rows = new ArrayList<>();
        family().hypotheses().forEach(hypothesis -> {
            double power = 0;
            int looks = trial.information().analyses(hypothesis);
            for (int analysis = Integer.numberOfTrailingZeros(looks); analysis < family().analyses(); analysis++) {
                power += rejections.fellAt(hypothesis, analysis);
                // After its last look, a hypothesis can still fall to the weight that another passes on.
                int latest = Sets.last(looks & Sets.all(analysis + 1));
                Information.Look look = trial.information().look(hypothesis, latest);
                double z = bounds.critical(family().all(), hypothesis, latest);
                boolean bounded = latest == analysis && Double.isFinite(z);
                rows.add(new PlannedLook(
                        analysis + 1,
                        look.spendingTime(),
                        trial.survival(family().endpoint(hypothesis)) ? look.count() : null,
                        trial.enrolled(analysis),
                        trial.time(analysis),
                        bounded ? z : null,
                        null,
                        power,
                        bounded ? Normal.above(z) : null,
                        bounded ? BandEffects.atBoundary(trial, hypothesis, analysis, z) : null,
                        null,
                        null,
                        null,
                        Claim.NAMED,
                        size,
                        family().name(hypothesis)));
            }
        });
        return rows;
    }

    /** Nothing without interim analyses. */
    Optional<ExpectedSize> expected(int size) {
        int last = family().analyses() - 1;
        return last == 0
                ? Optional.empty()
                : Optional.of(new ExpectedSize(
                        ExpectedSize.Under.ALTERNATIVE,
                        average(trial::enrolled),
                        trial.events(last) == null
                                ? null
                                : average(analysis -> Objects.requireNonNull(trial.events(analysis))),
                        trial.time(last) == null
                                ? null
                                : average(analysis -> Objects.requireNonNull(trial.time(analysis))),
                        1 - rejections.endedAt(last),
                        size));
    }

    private double average(IntToDoubleFunction value) {
        return IntStream.range(0, family().analyses())
                .mapToDouble(analysis -> rejections.endedAt(analysis) * value.applyAsDouble(analysis))
                .sum();
    }

    /** Where the patients are expected to go, with the outcome of the endpoint that times the analyses. */
    List<ExpectedCell> cells() {
        AsymptoticModel model = trial.last();
        return IntStream.range(0, family().bands().size())
                .boxed()
                .flatMap(band -> Stream.of(
                                Band.numbered(band).cells().treated(),
                                Band.numbered(band).cells().control())
                        .map(set -> new ExpectedCell(
                                null,
                                family().bands().get(band),
                                set.treatment(),
                                model.population().share(set),
                                model.patients(set),
                                model.mean(set))))
                .toList();
    }
}
