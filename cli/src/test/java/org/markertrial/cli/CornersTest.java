package org.markertrial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Engine;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

/** Ordinary corners in which a size, power or test can go wrong without a sign. The plans are in {@code corners/}. */
@Tag("simulates")
class CornersTest {
    /** Two points, which is five standard errors of a simulation of 10,000 trials at 80%. */
    private static final Offset<Double> TWO_POINTS = within(0.02);

    private static String run(String line, int status) {
        StringWriter out = new StringWriter();
        String[] arguments = line.replaceAll("[\\w-]+\\.(yaml|csv)", "src/test/resources/corners/$0")
                .split(" ");
        assertThat(Main.run(
                        new Terminal(Engine.load(), new PrintWriter(out), new PrintWriter(new StringWriter()), false),
                        arguments))
                .isEqualTo(status);
        return out.toString();
    }

    private static Document result(String line) {
        return new Document(Map.of(), Json.read(run(line + " --format json", 0), "output"), Map.of());
    }

    private static double number(Document result, int row, String column) {
        return Fields.toNumber(column, result.rows().get(row).get(column));
    }

    private static double simulated(String plan, Document size, int row) {
        return number(
                result("simulate " + plan + " --seed 5 --n "
                        + size.rows().get(0).get("n")),
                row,
                "probability");
    }

    private static List<Object> warnings(Document result) {
        return result.warnings().stream().map(warning -> warning.get("code")).toList();
    }

    @Test
    void aGroupWithFewRespondersDoesNotOutvoteTheOther() {
        Document analysis = result("analyze overall.yaml rare-negatives.csv");
        assertThat(number(analysis, 2, "statistic")).isCloseTo(2.887, within(5e-4));
        assertThat(number(analysis, 2, "conf_low")).isCloseTo(0.0174, within(5e-5));
        Document size = result("size overall.yaml");
        assertThat(number(size, 0, "n")).isCloseTo(850, within(15.0));
        assertThat(simulated("overall.yaml", size, 2)).isCloseTo(0.8, TWO_POINTS);
    }

    @ParameterizedTest
    @CsvSource({"opposite.yaml, 0.8, moments", "rare-events.yaml, 0.9, simulation"})
    void aSurvivalSizeDeliversItsPower(String plan, double power, String method) {
        Document size = result("size " + plan);
        assertThat(size.rows().get(0)).containsEntry("method", method);
        assertThat(simulated(plan, size, 2)).isCloseTo(power, TWO_POINTS);
    }

    @Test
    void theFormulaKeepsItsFigureAndTheMomentsShowItsPower() {
        Document formula = result("size opposite.yaml --method formula");
        assertThat(number(formula, 0, "n")).isEqualTo(3017);
        assertThat(warnings(formula)).contains("rough_formula");
        assertThat(number(result("power opposite.yaml --n 3017 --method moments"), 2, "probability"))
                .isCloseTo(0.59, within(0.005));
    }

    @Test
    void aSimulatedSizePowersTheSameTestAsTheFormula() {
        assertThat(simulated("per-group.yaml", result("size per-group.yaml --method simulation --seed 1"), 1))
                .isCloseTo(0.8, TWO_POINTS);
        assertThat(number(result("size mast-size.yaml --method formula"), 0, "n"))
                .isEqualTo(727);
        // Two points of power are 7% of the size here.
        assertThat(number(result("size mast-size.yaml --method simulation --seed 1"), 0, "n"))
                .isCloseTo(727, within(50.0));
        assertThat(run("size mast-size.yaml", 0)).contains("powers the marker-positive patients' own test");
    }

    @Test
    void aTrialGivenOnlyItsEventsReachesThem() {
        Document simulation = result("simulate events-alone.yaml --seed 1");
        assertThat(Trees.list(simulation.result().get("failures"))).isEmpty();
        assertThat(number(simulation, 0, "probability")).isCloseTo(0.88, TWO_POINTS);
    }

    @Test
    void aLookShowsItsBoundary() {
        assertThat(run("analyze-summary last-look.yaml", 0).replaceAll("\\s+", " "))
                .contains("z = 2.065", "50% and 75% are assumed");
        assertThat(run("analyze-summary first-look.yaml", 0))
                .containsPattern("critical_value .* information\\npositive .* 3.036 .* no +0.5\\n");
    }

    @Test
    void aTestThatDoesNotHoldItsLevelSaysSo() {
        assertThat(warnings(result("power uneven.yaml --n 150"))).contains("level_inflated");
        assertThat(warnings(result("power uneven.yaml --n 600"))).contains("level_inflated");
        assertThat(result("analyze uneven.yaml one-responder.csv").warnings().toString())
                .contains("level_inflated", "auto");
    }

    @Test
    void aClaimThatCoversAHarmedGroupSaysSo() {
        Document analysis = result("analyze overall.yaml harmed-negatives.csv");
        assertThat(warnings(analysis)).contains("harm");
        assertThat(analysis.rows().get(1)).containsEntry("rejected", true).containsEntry("basis", "overall_test");
    }

    @Test
    void aCorrectedRecordExitsWithOne() {
        assertThat(run("replay ../stats-io/src/test/resources/corrected/opposite.json", 1))
                .contains("3017", "formula_check");
    }
}
