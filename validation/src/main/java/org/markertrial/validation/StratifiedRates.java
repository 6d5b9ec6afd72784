package org.markertrial.validation;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;

/** Stratified comparisons of two rates, as others have published them. */
final class StratifiedRates {
    private static final String TEXT = "stratified-text";

    private static final Analysis.Measure DIFFERENCE = Analysis.Measure.RISK_DIFFERENCE;

    private StratifiedRates() {}

    /** For each stratum: the control responders and patients, then the treated responders and patients. */
    private static TrialData strata(int... counts) {
        int size = counts.length;
        return TrialData.binary(
                        Variable.of("response", size, i -> 1 - i % 2).toArray(),
                        Variable.of("treatment", size, i -> i % 4 < 2 ? 0 : 1).toArray(),
                        Variable.of("marker", size, i -> 1).toArray())
                .withWeights(Variable.of("n", size, i -> i % 2 == 0 ? counts[i] : counts[i] - counts[i - 1]))
                .withStrata(Variable.of("stratum", size, i -> Math.floorDiv(i, 4)));
    }

    private static Analysis.Row analyze(Bench bench, TrialData data, Analysis.Measure measure) {
        return bench.engine()
                .analyze(
                        SubgroupDesign.enrichment(),
                        data,
                        AnalysisOptions.defaults().withMeasure(measure),
                        bench.execution())
                .row(Claims.POSITIVE);
    }

    private static Figure figure(String name, String setting, String printed, @Nullable Double value) {
        return Figure.text(TEXT, name, setting, printed, Objects.requireNonNull(value));
    }

    private static Stream<Figure> interval(
            String setting, Analysis.Row row, String estimate, String lower, String upper) {
        return Stream.concat(
                Stream.of(figure("estimate", setting, estimate, row.estimate())), limits(setting, row, lower, upper));
    }

    private static Stream<Figure> limits(String setting, Analysis.Row row, String lower, String upper) {
        return Stream.of(
                figure("lower_limit", setting, lower, row.confLow()),
                figure("upper_limit", setting, upper, row.confHigh()));
    }

    /** A SAS macro's output, quoted in the tests of the R package metalite.ae. Its limits are good to five decimals. */
    private static Stream<Figure> macro(Bench bench) {
        Analysis.Row three = analyze(bench, strata(16, 40, 24, 39, 16, 39, 23, 39, 17, 40, 23, 38), DIFFERENCE);
        Analysis.Row one = analyze(bench, strata(49, 119, 70, 116), DIFFERENCE);
        String ofThree = "Miettinen-Nurminen, three strata (metalite.ae)";
        String ofOne = "Miettinen-Nurminen, one stratum (metalite.ae)";
        return Stream.of(
                        interval(ofThree, three, "0.1918136", "0.06340", "0.31396"),
                        Stream.of(figure("z", ofThree, "2.9216182", three.statistic())),
                        interval(ofOne, one, "0.1916836", "0.06382", "0.31334"),
                        Stream.of(figure("z", ofOne, "2.9321948", one.statistic())))
                .flatMap(figures -> figures);
    }

    /** Newcombe's (1998) example with an empty cell. An analysis with no strata has Mee's interval. */
    private static Stream<Figure> newcombe(Bench bench) {
        TrialData data = strata(0, 29, 5, 56);
        return Stream.concat(
                limits(
                        "Miettinen-Nurminen, an empty cell (Newcombe)",
                        analyze(bench, data, DIFFERENCE),
                        "-0.0326",
                        "0.1933"),
                limits(
                        "Mee, an empty cell (Newcombe)",
                        analyze(bench, data.withStrata(null), DIFFERENCE),
                        "-0.0313",
                        "0.1926"));
    }

    /** The migraine example in the documentation of SAS's PROC FREQ, stratified by sex. */
    private static Stream<Figure> migraine(Bench bench) {
        TrialData data = strata(5, 25, 16, 27, 7, 26, 12, 28);
        String example = ", the migraine example of PROC FREQ";
        double z = Objects.requireNonNull(analyze(bench, data, DIFFERENCE).statistic());
        return Stream.of(
                        Stream.of(figure("chi_square", "Cochran-Mantel-Haenszel" + example, "8.3052", z * z)),
                        interval(
                                "Mantel-Haenszel odds ratio" + example,
                                analyze(bench, data, Analysis.Measure.ODDS_RATIO),
                                "3.3132",
                                "1.4456",
                                "7.5934"),
                        interval(
                                "Mantel-Haenszel risk ratio" + example,
                                analyze(bench, data, Analysis.Measure.RISK_RATIO),
                                "2.1636",
                                "1.2336",
                                "3.7948"))
                .flatMap(figures -> figures);
    }

    /** Gail and Simon's (1985) critical value for two groups, which does not depend on the estimates. */
    private static Figure gailSimon(Bench bench) {
        TrialSummary estimates = TrialSummary.of(
                TrialSummary.Scale.DIFFERENCE, TrialSummary.Effect.of(1, 1), TrialSummary.Effect.of(-1, 1));
        Analysis analysis = bench.engine()
                .analyze(
                        StratifiedDesign.defaults().withTest(TestMethod.QUALITATIVE),
                        estimates,
                        AnalysisOptions.defaults());
        return figure(
                "critical_value",
                "Gail and Simon, two groups at 5%",
                "2.71",
                analysis.path().get(0).criticalValue());
    }

    static List<Figure> recompute(Bench bench) {
        return Stream.of(macro(bench), newcombe(bench), migraine(bench), Stream.of(gailSimon(bench)))
                .flatMap(figures -> figures)
                .toList();
    }
}
