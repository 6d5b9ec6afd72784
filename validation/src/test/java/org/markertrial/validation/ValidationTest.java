package org.markertrial.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.io.request.Document;
import org.markertrial.io.view.TextView;

@Tag("simulates")
class ValidationTest {
    private static final Engine REAL = Engine.load();
    private static final Map<List<Object>, Object> ANSWERS = new HashMap<>();

    /** Answers each request once, as these tests ask for the same sizes and powers, whose checks are slow. */
    private static final Engine ENGINE = (Engine) Proxy.newProxyInstance(
            Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                List<Object> request = Stream.concat(Stream.of(method), Arrays.stream(arguments))
                        .filter(part -> !(part instanceof Execution))
                        .toList();
                if (!ANSWERS.containsKey(request)) {
                    ANSWERS.put(request, method.invoke(REAL, arguments));
                }
                return ANSWERS.get(request);
            });

    @Test
    void everyPublishedFigureAgreesOrDiffersAsKnown() {
        Document validation = Validation.run(ENGINE, true, null, Execution.standard());
        assertThat(validation.rows())
                .filteredOn(row -> Verdicts.NEW.equals(row.get("verdict")))
                .isEmpty();
        assertThat(validation.rows())
                .filteredOn(row -> !row.get("table").toString().endsWith("-text"))
                .hasSize(909);
        assertThat(validation.rows()).hasSize(1700);
        assertThat(validation.rows())
                .filteredOn(row -> Verdicts.NOT_CHECKED.equals(row.get("verdict")))
                .hasSize(12)
                .allMatch(row -> row.get("cause").toString().contains("Andrews and Herzberg"));
        assertThat(validation.rows())
                .filteredOn(row -> row.get("printed").equals(0.9976))
                .anyMatch(row -> String.valueOf(row.get("cause")).startsWith("Misprint"));
        validation.rows().get(0).put("setting", "<script>");
        assertThat(ValidationView.report(validation))
                .contains("&lt;script&gt;", "<svg")
                .doesNotContain("<script", "src=");
    }

    /** Simulates a tenth more patients than asked, and only a few trials. */
    @Test
    void aWrongEngineFailsInAgreeingAndInKnownCells() {
        Engine wrong = (Engine) Proxy.newProxyInstance(
                Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("simulate") && arguments[2] instanceof SimulationOptions options) {
                        TrialSize size = options.sizes().get(0);
                        arguments[2] = options.withSizes(List.of(size.withN(size.n() * 11 / 10)))
                                .withTrials(options.trials() / 20);
                    }
                    return method.invoke(ENGINE, arguments);
                });
        Document validation = Validation.run(wrong, true, null, Execution.standard());
        assertThat(validation.result()).containsEntry("agrees", false);
        assertThat(validation.rows())
                .filteredOn(row -> Verdicts.NEW.equals(row.get("verdict")))
                .anyMatch(row -> row.get("table").equals("zang2016-table1"))
                .anyMatch(row -> row.get("table").equals("han-table4")
                        && row.get("row").equals(1L)
                        && row.get("column").equals("strategy_responders"));
        assertThat(TextView.of(ValidationView.sections(validation, false))).contains("FAILED", "DISAGREES");
    }

    /** An engine that seeks the worst case with this share of alpha given to positives. */
    private static Engine searchingAt(double shareOfAlpha) {
        return (Engine) Proxy.newProxyInstance(
                Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("worstCase") && arguments[0] instanceof SubgroupDesign design) {
                        arguments[0] = design.withAlphaPositive(shareOfAlpha * design.alpha());
                    }
                    return method.invoke(ENGINE, arguments);
                });
    }

    @Test
    void theBoundsOnAFalseClaimFailWhenPositivesGetTooLittleOfTheLevel() {
        assertThat(WorkedExample.recompute(
                        "freidlin2014-text", new Bench(searchingAt(0.7), true, null, Execution.standard())))
                .filteredOn(figure -> figure.column().startsWith("error_0."))
                .hasSize(2)
                .noneMatch(Figure::agrees);
    }

    @Test
    void anEngineThatIgnoresANewSizeAndTheFlatPriorFailsInJustThoseFigures() {
        Engine wrong = (Engine) Proxy.newProxyInstance(
                Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("conditionalPower")
                            && arguments[2] instanceof ConditionalOptions options) {
                        arguments[2] = ConditionalOptions.of(options.effects());
                    }
                    return method.invoke(ENGINE, arguments);
                });
        Bench bench = new Bench(wrong, true, null, Execution.standard());
        Verdicts verdicts = new Verdicts();
        assertThat(Stream.concat(
                        WorkedExample.recompute("reestimation-text", bench).stream(),
                        Assurance.recompute(bench).stream()))
                .filteredOn(figure -> verdicts.judge("", figure).verdict().equals(Verdicts.NEW))
                .extracting(Figure::column)
                .containsExactly("power_335", "flat_predictive_power", "flat_predictive_power");
    }

    @Test
    void unroundedHazardRatiosExplainFreidlinsTable2() {
        PrintedRow row = PrintedRow.load("freidlin2014-table2", 2).get(8);
        Bench bench = new Bench(ENGINE, false, null, Execution.standard());
        assertThat(Freidlin.simulated(bench, row, new ByMarker(Math.pow(0.6, 0.683), Math.pow(0.6, 0.443))))
                .allMatch(Figure::agrees);
        assertThat(Freidlin.simulated(bench, row, row.groups("hr")).allMatch(Figure::agrees))
                .isFalse();
    }
}
