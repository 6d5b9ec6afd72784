package org.markertrial.impl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Result;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;

/** Shared inputs. The 80 patients come from whole-number formulas, so that R can make the same ones for reference. */
public final class Fixtures {
    public static final Engine ENGINE = Engine.load();
    public static final Execution ONE = Execution.standard().withThreads(1);
    public static final double K80 = Math.pow(1.959963984540054 + 0.8416212335729143, 2);
    public static final BinaryScenario ERCC1 =
            BinaryScenario.of(0.58, new ByMarker(0.33, 0.47), new ByMarker(0.53, 0.23));
    public static final BinaryScenario OVARIAN = BinaryScenario.of(0.5, new ByMarker(0.1, 0.5), ByMarker.both(0.3));

    public static final Variable TREATED = column("trt", i -> i * 7 % 11 % 2);
    public static final Variable MARKER = column("m", i -> i * 3 % 7 < 3 ? 1 : 0);
    public static final Variable AGE = column("age", i -> i * 13 % 29);
    public static final Variable SITE = column("site", i -> i % 3);
    public static final Variable LEVEL = column("v", i -> i * 17 % 31);
    public static final Variable OTHER = column("w", i -> i * 11 % 13);
    public static final Variable TIME =
            column("time", i -> i * 37 % 23 + (TREATED.get(i) == 1 && LEVEL.get(i) > 14 ? 9 : 0));
    public static final Variable EVENT = column("ev", i -> i * 7 % 10 < 8 ? 1 : 0);

    private Fixtures() {}

    public static Variable column(String name, IntToDoubleFunction value) {
        return Variable.of(name, 80, value);
    }

    public static TrialData survival(Variable... markers) {
        return TrialData.survival(TIME.toArray(), EVENT.toArray(), TREATED.toArray(), MARKER.toArray())
                .withMarkers(List.of(markers));
    }

    /** Responders then patients, for treated and control positives, then treated and control negatives. */
    public static TrialData counts(int... cells) {
        return TrialData.binary(
                        new double[] {1, 0, 1, 0, 1, 0, 1, 0},
                        new double[] {1, 1, 0, 0, 1, 1, 0, 0},
                        new double[] {1, 1, 1, 1, 0, 0, 0, 0})
                .withWeights(Variable.of("n", 8, i -> i % 2 == 0 ? cells[i] : cells[i] - cells[i - 1]));
    }

    /** The same counts, with the control positives and treated negatives standing for the unguided arm. */
    public static TrialData withArms(int... cells) {
        return counts(cells).withGuided(Variable.of("strategy", 1, 1, 0, 0, 0, 0, 1, 1));
    }

    public static Analysis analyze(Design design, TrialData data, AnalysisOptions options) {
        return ENGINE.analyze(design, data, options, ONE);
    }

    public static List<Double> working(Result result, String name) {
        return result.account().working().stream()
                .filter(quantity -> quantity.name().contains(name))
                .findFirst()
                .orElseThrow()
                .values();
    }

    public static String conclusion(Result result) {
        return result.account().statements().get(0);
    }

    public static void near(Double actual, double expected, double tolerance) {
        assertThat(actual).isCloseTo(expected, within(tolerance));
    }

    public static void refused(Runnable call, String words) {
        assertThatThrownBy(call::run).isInstanceOf(InvalidInputException.class).hasMessageContaining(words);
    }

    /** The size for 80% by the papers' formula. */
    public static Size byFormula(Design design, Scenario scenario) {
        return ENGINE.size(
                design, scenario, SizeOptions.of(0.8).withMethod(SizeOptions.Method.FORMULA), Execution.standard());
    }

    /** Each marker group's information at the earlier looks. */
    public static Map<String, List<Double>> earlier(List<Double> positive, List<Double> negative) {
        return Map.of(Claims.POSITIVE, positive, Claims.NEGATIVE, negative);
    }

    /** Whether the positives had crossed, and the negatives had stopped, at some earlier look. */
    public static List<InterimLook.Decided> undated(boolean crossed, boolean stopped) {
        return Stream.of(
                        new InterimLook.Decided(Claims.POSITIVE, InterimLook.Reason.EFFICACY, 0, null),
                        new InterimLook.Decided(Claims.NEGATIVE, InterimLook.Reason.INEFFICACY, 0, null))
                .filter(test -> test.claim().equals(Claims.POSITIVE) ? crossed : stopped)
                .toList();
    }
}
