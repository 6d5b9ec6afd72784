package org.markertrial.properties;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Sets;

/** A random graph of four hypotheses on three bands and two endpoints, at up to three analyses, with normal statistics. */
record RandomGraph(GraphDesign design, List<Double> times, List<Double> shares) {
    static final List<String> BANDS = List.of("a", "b", "c");
    static final List<String> ENDPOINTS = List.of("x", "y");
    static final int SIZE = 4;

    static RandomGraph of(Random random) {
        Monitoring plan = Monitoring.at(
                        random.nextBoolean()
                                ? new Double[] {Trials.between(random, 0.3, 0.8)}
                                : new Double[] {Trials.between(random, 0.2, 0.5), Trials.between(random, 0.6, 0.9)})
                .withSpending(
                        random.nextBoolean() ? Monitoring.Spending.OBRIEN_FLEMING : Monitoring.Spending.POCOCK, null);
        List<Hypothesis> hypotheses = IntStream.range(0, SIZE)
                .mapToObj(i -> {
                    int bands = 1 + random.nextInt(7);
                    return Hypothesis.of(
                            "H" + i,
                            ENDPOINTS.get(i < 2 ? 0 : random.nextInt(2)),
                            Sets.names(bands, BANDS).toArray(String[]::new));
                })
                .toList();
        // Each passes something to the next, so that all can be reached.
        GraphDesign design = GraphDesign.of(
                hypotheses,
                shares(random, SIZE, 0, -1),
                IntStream.range(0, SIZE)
                        .mapToObj(from -> shares(random, SIZE, (from + 1) % SIZE, from))
                        .toList());
        double[] raw = random.doubles(3, 0.1, 1).toArray();
        return new RandomGraph(
                design.withBands(BANDS).withMonitoring(plan).withLookBack(random.nextBoolean()),
                plan.looks(),
                Arrays.stream(raw)
                        .mapToObj(share -> share / Arrays.stream(raw).sum())
                        .toList());
    }

    private static List<Double> shares(Random random, int size, int surely, int never) {
        double[] raw = IntStream.range(0, size)
                .mapToDouble(
                        i -> i == surely || (i != never && random.nextBoolean()) ? Trials.between(random, 0.1, 1) : 0)
                .toArray();
        return Arrays.stream(raw)
                .mapToObj(share -> share / Arrays.stream(raw).sum())
                .toList();
    }

    RandomGraph parametric() {
        return new RandomGraph(design.withTest(GraphDesign.Test.PARAMETRIC), times, shares);
    }

    int bands(int hypothesis) {
        return Sets.of(design.hypotheses().get(hypothesis).bands().stream().mapToInt(BANDS::indexOf));
    }

    int endpoint(int hypothesis) {
        return ENDPOINTS.indexOf(design.hypotheses().get(hypothesis).endpoint());
    }

    double events(int bands, int look) {
        return 1000
                * times.get(look)
                * Sets.members(bands).mapToDouble(shares::get).sum();
    }

    /** What each hypothesis's z takes from the score of each endpoint's bands, at full information. */
    double[][] loadings() {
        double[][] loadings = new double[SIZE][6];
        IntStream.range(0, SIZE)
                .forEach(each -> Sets.members(bands(each))
                        .forEach(band -> loadings[each][3 * endpoint(each) + band] =
                                Math.sqrt(events(1 << band, 0) / events(bands(each), 0))));
        return loadings;
    }

    /** By hypothesis and look. Each band's score is a Brownian motion with a drift, and the endpoints have a correlation of 0.6. */
    double[][] statistics(double[][] loadings, double[] drifts, RandomGenerator random) {
        double[] scores = new double[6];
        double[][] z = new double[SIZE][times.size()];
        for (int look = 0; look < times.size(); look++) {
            double step = times.get(look) - (look == 0 ? 0 : times.get(look - 1));
            for (int band = 0; band < 3; band++) {
                double noise = random.nextGaussian();
                scores[band] += drifts[band] * step + Math.sqrt(step) * noise;
                scores[3 + band] +=
                        drifts[3 + band] * step + Math.sqrt(step) * (0.6 * noise + 0.8 * random.nextGaussian());
            }
            for (int each = 0; each < SIZE; each++) {
                for (int place = 0; place < 6; place++) {
                    z[each][look] += loadings[each][place] * scores[place] / Math.sqrt(times.get(look));
                }
            }
        }
        return z;
    }

    /** The p-values of a trial in which about half of the hypotheses fall. */
    double[][] pValues(Random random) {
        return Stream.of(statistics(loadings(), random.doubles(6, 0.5, 2.8).toArray(), random))
                .map(z -> Arrays.stream(z).map(Normal::above).toArray())
                .toArray(double[][]::new);
    }

    Analysis analyze(double[][] p) {
        List<GraphSummary.Result> results = new ArrayList<>();
        List<GraphSummary.Shared> shared = new ArrayList<>();
        for (int look = 0; look < times.size(); look++) {
            for (int each = 0; each < SIZE; each++) {
                results.add(GraphSummary.Result.of("H" + each, look + 1, events(bands(each), look), p[each][look]));
                for (int other = 0; other < each; other++) {
                    if (endpoint(other) == endpoint(each)) {
                        shared.add(new GraphSummary.Shared(
                                "H" + each, "H" + other, look + 1, events(bands(each) & bands(other), look)));
                    }
                }
            }
        }
        return Trials.ENGINE.analyze(
                design,
                GraphSummary.of(results).withShared(shared),
                AnalysisOptions.defaults()
                        .withLook(InterimLook.AS_PLANNED.withPlanned(IntStream.range(0, SIZE)
                                .boxed()
                                .collect(Collectors.toMap(
                                        each -> "H" + each, each -> events(bands(each), times.size() - 1))))));
    }
}
