package org.markertrial.impl.graph.analysis;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.EffectGroup;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.NamedHypothesis;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.response.NormalData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.BandNames;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.NotAnalysable;

/** One endpoint's patients in a real trial: their tests, estimates and tables. */
final class EndpointData {
    private final Family family;
    private final int endpoint;
    private final BandData.Outcome outcome;
    private final Report report;
    private final AnalysisData observed;
    private final double tail;
    private String obstacle = "";

    EndpointData(Family family, int endpoint, BandData.Outcome outcome, AnalysisOptions options) {
        this.family = family;
        this.endpoint = endpoint;
        this.outcome = outcome;
        TrialData data = outcome.data();
        Variable marker = data.markers().get(0);
        Cohort cohort = new Cohort(
                data,
                row -> Double.isNaN(marker.get(row)),
                row -> Cells.cell(
                        false,
                        Band.numbered((int) marker.get(row) - 1),
                        data.treatment().get(row) == 1));
        BandNames names = new BandNames(family.bands());
        report = Report.of(
                        new GraphWords(family).description().narrative(),
                        cohort,
                        options.withBenefit(outcome.benefit()))
                .naming(names);
        List<Cells> cells = names.known().stream()
                .flatMap(band -> Stream.of(band.cells().treated(), band.cells().control()))
                .toList();
        observed = cohort.observed(family.design().ties(), cells, cells, report);
        tail = report.tail(family.design().alpha());
        if (data.endpoint() == Endpoint.BINARY && !data.covariates().isEmpty()) {
            report.sayStandardised();
        }
        cohort.sayUncompared(
                names.known().stream().map(band -> Arms.within(band.cells())).toList(), report.narrative());
        cells.forEach(cell -> report.checkSize(observed, cell));
        report.sayIntervals(family.design().alpha());
    }

    private NamedHypothesis named(int hypothesis) {
        return NamedHypothesis.of(family, hypothesis, outcome.benefit());
    }

    /** A hypothesis's events, or its patients. */
    double count(int hypothesis) {
        return observed.information(named(hypothesis).population());
    }

    /** A hypothesis's effect. If it is {@code tested} now, anything that undermines its test is warned of. */
    BandEffect of(int hypothesis, boolean tested) {
        NamedHypothesis named = named(hypothesis);
        Diagnostics diagnostics = new Diagnostics(observed, report);
        BandEffect effect =
                effect(named.name(), family.population(hypothesis), () -> named.contrast(observed), failure -> {
                    obstacle = failure.explanation(report.names());
                    diagnostics.untested(tested ? failure : null);
                });
        if (tested && !Double.isNaN(effect.z())) {
            Level level = Level.oneSided(family.design().alpha());
            diagnostics.strata(named.bands());
            named.bands().forEach(band -> diagnostics.pooling(List.of(Arms.within(band.cells())), level));
            diagnostics.level(
                    Arms.within(named.population()),
                    level,
                    false,
                    () -> "Check it with an exact or a permutation test.");
            named.contrast(observed).explain(named.name(), report.narrative());
        }
        return effect;
    }

    /** Why the latest hypothesis that has no test has none. */
    String obstacle() {
        return obstacle;
    }

    /** As it is reported: t, for a normal outcome. */
    double statistic(int hypothesis) {
        return named(hypothesis).statistic(observed, report.sign()).orElseThrow();
    }

    BandEffect band(int band) {
        return effect(
                BandEffect.unknown(endpoint, 1 << band).label(family),
                1 << band,
                () -> observed.effect(Band.numbered(band)),
                failure -> {});
    }

    private BandEffect effect(String name, int bands, Supplier<Contrast> comparison, Consumer<NotAnalysable> untested) {
        Cells cells = Cells.of(Sets.members(bands).mapToObj(Band::numbered).toList());
        OptionalDouble events = observed.events(cells);
        double z = Double.NaN;
        Estimate estimate = null;
        try {
            Contrast contrast = comparison.get();
            z = report.sign() * contrast.z();
            estimate = contrast.estimate(tail);
            EffectGroup group = EffectGroup.of(name, observed, cells);
            // A hypothesis of one band repeats that band's own row, so only the latter is in the partition.
            report.effect(
                    group.in(
                            name.equals(BandEffect.unknown(endpoint, bands).label(family))
                                    ? family.endpoints().get(endpoint)
                                    : null),
                    estimate);
        } catch (NotAnalysable failure) {
            if (Double.isNaN(z)) {
                untested.accept(failure);
            }
            report.sayNoEstimate("`" + name + "`", failure);
        }
        return new BandEffect(
                endpoint,
                bands,
                observed.patients(cells),
                events.isPresent() ? events.getAsDouble() : null,
                estimate,
                Measures.ratio(report.measure()),
                z,
                false);
    }

    /** What a band adds to the variance of a stratified test's score, up to a factor that all the bands share. */
    double information(int index) {
        Band band = Band.numbered(index);
        try {
            observed.requireComparable(band);
        } catch (NotAnalysable uncompared) {
            return 0;
        }
        if (observed instanceof NormalData normal) {
            return family.manyBands()
                    ? normal.balance(band) * Math.pow(normal.pooledSd(band), 2)
                    : normal.effect(band).information();
        }
        return observed instanceof BinaryData rates
                ? rates.balance(band) * rates.variance(band.cells())
                : observed.information(band.cells());
    }

    /** Its tables and words, without any decision. */
    Analysis described() {
        return report.analysis(family.design(), List.of(), null);
    }
}
