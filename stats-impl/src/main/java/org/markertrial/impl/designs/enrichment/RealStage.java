package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Warning;

/** One stage of a real trial, counted from 1, on the scale on which it is planned. */
record RealStage(int number, Cohort cohort, AnalysisData data, int sign, ClosedTest test) {
    static final List<String> POPULATIONS = List.of(Claims.POSITIVE, Claims.NEGATIVE, Claims.OVERALL);

    /** The patients who have a marker, from the stages that pass a test. */
    static Cohort cohort(TrialData data, DoublePredicate stages) {
        Variable marker = Cohort.binaryMarker(data);
        Variable stage = Objects.requireNonNull(data.stage());
        return new Cohort(
                data,
                row -> Double.isNaN(marker.get(row)) || !stages.test(stage.get(row)),
                row -> Cells.cell(
                        false, Band.of(marker.get(row)), data.treatment().get(row) == 1));
    }

    /** Empty if the data hold nobody from this stage who can be analysed. Its warnings join the narrative. */
    static Optional<RealStage> of(
            int number,
            AdaptiveEnrichmentDesign design,
            TrialData data,
            IntPredicate setAside,
            AnalysisOptions options,
            Narrative narrative) {
        Variable stage = Objects.requireNonNull(data.stage());
        if (IntStream.range(0, data.size())
                .noneMatch(row -> stage.get(row) == number
                        && data.weight(row) > 0
                        && !setAside.test(row)
                        && !Double.isNaN(data.markers().get(0).get(row)))) {
            return Optional.empty();
        }
        Cohort cohort = cohort(data, value -> value == number).without(setAside, "set aside");
        Report own = Report.of(EnrichmentWords.describe(design).narrative(), cohort, options.withMeasure(null));
        AnalysisData observed = cohort.observed(design.ties(), List.of(), List.of(), own);
        RealStage real = new RealStage(number, cohort, observed, own.sign(), new ClosedTest(design));
        Cells.split(Cells.KNOWN).forEach(pool -> own.checkSize(observed, pool));
        // A model says that it cannot be fitted only when it is asked for.
        real.rows(Selection.BOTH);
        own.narrative().account().warnings().forEach(warning -> narrative.warn(new Warning.InStage(number, warning)));
        return Optional.of(real);
    }

    boolean has(String population) {
        return data.patients(StageScores.cells(population)) > 0;
    }

    Optional<Estimate> estimate(String population, double tail) {
        return computed(population, contrast -> contrast.estimate(tail));
    }

    private <T> Optional<T> computed(String population, Function<Contrast, T> figure) {
        try {
            return Optional.of(figure.apply(test.contrast(data, population, sign)));
        } catch (NotAnalysable none) {
            return Optional.empty();
        }
    }

    /** By the classical tests, whichever the design makes. */
    StageScores classical(Selection inPlay) {
        return test.scores(data, inPlay, sign, Contrast::classical, failure -> {});
    }

    StageScores scores(Selection inPlay, Narrative narrative) {
        for (String claim : StageScores.HYPOTHESES) {
            computed(claim, contrast -> {
                if (inPlay.keeps(claim) && contrast.z() != contrast.classical().z()) {
                    contrast.explain("stage " + number + ", " + claim, narrative);
                }
                return contrast;
            });
        }
        return test.scores(
                data,
                inPlay,
                sign,
                failure -> narrative.warn(new DataWarning.StageTestNotMade(number, failure.explanation())));
    }

    /** A row for each population that the stage was to enrol. */
    List<EnrichmentAnalysis.Stage> rows(Selection selection) {
        return POPULATIONS.stream()
                .filter(population -> selection != Selection.POSITIVE || population.equals(Claims.POSITIVE))
                .map(population -> {
                    Cells cells = StageScores.cells(population);
                    OptionalDouble events = data.events(cells);
                    Optional<Double> z = computed(population, contrast -> sign * contrast.z());
                    return new EnrichmentAnalysis.Stage(
                            number,
                            population,
                            (long) data.patients(cells),
                            events.isPresent() ? (long) events.getAsDouble() : null,
                            computed(population, Contrast::value)
                                    .map(value -> data.inHazardRatios() ? Math.exp(value) : value)
                                    .orElse(null),
                            z.orElse(null),
                            z.map(Normal::above).orElse(null));
                })
                .toList();
    }

    /** What it shows of each population; nothing unless each has a finite estimate that varies. */
    List<EnrichmentInterim.Seen> seen() {
        List<EnrichmentInterim.Seen> seen = POPULATIONS.stream()
                .flatMap(population ->
                        computed(population, contrast -> seen(population, contrast)).flatMap(each -> each).stream())
                .toList();
        return seen.size() == POPULATIONS.size() ? seen : List.of();
    }

    private Optional<EnrichmentInterim.Seen> seen(String population, Contrast contrast) {
        Estimate estimate = contrast.estimate(0.025);

        if (!Double.isFinite(estimate.value()) || !(estimate.stdError() > 0)) {
            return Optional.empty();
        }
        Cells cells = StageScores.cells(population);
        return Optional.of(new EnrichmentInterim.Seen(
                data.information(cells),
                sign * contrast.z(),
                estimate.value(),
                estimate.stdError(),
                data.patients(cells),
                data.patients(cells.treated()) / data.patients(cells),
                controlRate(cells, estimate.value())));
    }

    /** A hazard is estimated from both arms' events, given their ratio. */
    private @Nullable Double controlRate(Cells cells, double effect) {
        if (data instanceof BinaryData rates) {
            return rates.mean(cells.control());
        }
        double exposure = data.inHazardRatios()
                ? cohort.exposure(cells.control()) + Math.exp(effect) * cohort.exposure(cells.treated())
                : 0;
        return exposure > 0 ? data.information(cells) / exposure : null;
    }
}
