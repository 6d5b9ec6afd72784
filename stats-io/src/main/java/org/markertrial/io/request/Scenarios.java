package org.markertrial.io.request;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a scenario from a request. */
final class Scenarios {
    private static final List<String> MARKER = List.of("prevalence", "sensitivity", "specificity", "unavailable");
    private static final List<String> SURVIVAL = List.of(
            "hazard_ratio",
            "control_median",
            "control_hazard",
            "accrual_rate",
            "accrual_breaks",
            "accrual_time",
            "follow_up",
            "dropout",
            "censored_share",
            "time_unit",
            "annual_dropout");

    private enum Type {
        BINARY,
        NORMAL,
        SURVIVAL,
        THRESHOLD,
        BANDS
    }

    private Scenarios() {}

    private static List<String> keys(Type type) {
        Stream<List<String>> own =
                switch (type) {
                    case BINARY -> Stream.of(MARKER, List.of("control", "treated"));
                    case NORMAL -> Stream.of(MARKER, List.of("effect", "sd", "control"));
                    case SURVIVAL -> Stream.of(MARKER, SURVIVAL, List.of("hazard_breaks"));
                    case THRESHOLD -> Stream.of(Endpoint.values()).map(Scenarios::thresholdKeys);
                    case BANDS -> Stream.of(BandsReader.KEYS);
                };
        return withCommon(own.flatMap(List::stream));
    }

    private static List<String> withCommon(Stream<String> own) {
        return Stream.concat(Stream.of("type", "vary", "vary_together", "factors", "benefit"), own)
                .distinct()
                .toList();
    }

    private static List<String> thresholdKeys(Endpoint endpoint) {
        Stream<String> own =
                switch (endpoint) {
                    case BINARY -> Stream.of("control", "treated", "prognostic_ratio");
                    case NORMAL -> Stream.of("effect", "sd", "control", "marker_slope");
                    case SURVIVAL -> Stream.concat(SURVIVAL.stream(), Stream.of("prognostic_ratio"));
                };
        return Stream.concat(Stream.of("cutoff", "shape"), own).toList();
    }

    static Scenario read(Fields fields) {
        if (!fields.has("type")) {
            fields.allowing(Arrays.stream(Type.values())
                    .flatMap(type -> keys(type).stream())
                    .distinct()
                    .toList());
        }
        Type type = fields.choice("type", Type.class);
        Require.that(
                type != Type.BANDS || !fields.has("benefit"),
                "benefit",
                "With bands, each endpoint has its own `benefit`.");
        fields.allowing(keys(type));
        return switch (type) {
            case BINARY ->
                new BinaryScenario(
                        fields.number("prevalence"),
                        fields.byMarker("control"),
                        fields.byMarker("treated"),
                        assay(fields),
                        factors(fields),
                        benefit(fields));
            case NORMAL ->
                new NormalScenario(
                        fields.number("prevalence"),
                        fields.byMarker("effect"),
                        fields.number("sd", 1),
                        fields.has("control") ? fields.byMarker("control") : fields.note("control", ByMarker.both(0)),
                        assay(fields),
                        factors(fields),
                        benefit(fields));
            case SURVIVAL ->
                new SurvivalScenario(
                        fields.number("prevalence"),
                        fields.series("hazard_ratio"),
                        fields.has("control_median") ? fields.byMarker("control_median") : null,
                        fields.has("control_hazard") ? fields.series("control_hazard") : null,
                        fields.numbers("hazard_breaks"),
                        timeline(fields),
                        assay(fields),
                        factors(fields),
                        benefit(fields));
            case THRESHOLD -> threshold(fields);
            case BANDS -> BandsReader.read(fields);
        };
    }

    /** The way in which the effect is given says what the outcome is. */
    private static Scenario threshold(Fields fields) {
        Require.that(
                Stream.of("hazard_ratio", "treated", "effect")
                                .filter(fields::has)
                                .count()
                        == 1,
                "hazard_ratio",
                "A threshold scenario needs exactly one of `hazard_ratio` (for survival), `treated` (for a response) and `effect` (for a normal outcome).");
        Endpoint endpoint =
                fields.has("treated") ? Endpoint.BINARY : fields.has("effect") ? Endpoint.NORMAL : Endpoint.SURVIVAL;
        List<String> own = withCommon(thresholdKeys(endpoint).stream());
        for (String key : keys(Type.THRESHOLD)) {
            Require.that(
                    !fields.has(key) || own.contains(key),
                    key,
                    "`" + key + "` has no use in a threshold scenario with a " + Words.label(endpoint) + " outcome.");
        }
        double cutoff = fields.number("cutoff");
        return switch (endpoint) {
            case BINARY ->
                new BinaryThresholdScenario(
                        cutoff,
                        fields.number("control"),
                        fields.number("treated"),
                        shape(fields),
                        fields.number("prognostic_ratio", 1),
                        factors(fields),
                        benefit(fields));
            case NORMAL ->
                new NormalThresholdScenario(
                        cutoff,
                        fields.number("effect"),
                        fields.number("sd", 1),
                        fields.number("control", 0),
                        shape(fields),
                        fields.number("marker_slope", 0),
                        factors(fields),
                        benefit(fields));
            case SURVIVAL ->
                new ThresholdScenario(
                        cutoff,
                        fields.number("hazard_ratio"),
                        shape(fields),
                        fields.optionalNumber("control_median"),
                        fields.optionalNumber("control_hazard"),
                        fields.number("prognostic_ratio", 1),
                        timeline(fields),
                        factors(fields),
                        benefit(fields));
        };
    }

    private static ThresholdScenario.Shape shape(Fields fields) {
        return fields.choice("shape", ThresholdScenario.Shape.STEP);
    }

    static AnalysisOptions.Benefit benefit(Fields fields) {
        return fields.choice("benefit", AnalysisOptions.Benefit.HIGHER);
    }

    private static Assay assay(Fields fields) {
        return new Assay(
                fields.number("sensitivity", 1), fields.number("specificity", 1), fields.number("unavailable", 0));
    }

    static Timeline timeline(Fields fields) {
        return new Timeline(
                fields.numbers("accrual_rate"),
                fields.numbers("accrual_breaks"),
                fields.optionalNumber("accrual_time"),
                fields.optionalNumber("follow_up"),
                fields.number("dropout", 0),
                fields.number("censored_share", 0),
                fields.has("time_unit") ? fields.choice("time_unit", Timeline.Unit.class) : null,
                fields.number("annual_dropout", 0));
    }

    static List<PrognosticFactor> factors(Fields fields) {
        if (!fields.has("factors")) {
            return List.of();
        }
        Fields factors = fields.section("factors");
        return Trees.map(fields.raw("factors")).keySet().stream()
                .map(name -> factor(name, factors.section(name)))
                .toList();
    }

    /** The levels are the names of `shares`. A record lists them as `levels`, since JSON does not keep names in order. */
    private static PrognosticFactor factor(String name, Fields factor) {
        factor.allowing("levels", "shares", "effect");
        Object shares = factor.required("shares");
        List<String> levels = factor.has("levels")
                ? factor.texts("levels")
                : shares instanceof Map
                        ? List.copyOf(Trees.map(shares).keySet())
                        : IntStream.rangeClosed(1, Trees.list(shares).size())
                                .mapToObj(String::valueOf)
                                .toList();
        return new PrognosticFactor(
                name,
                factor.note("levels", levels),
                byLevel(factor, "shares", levels),
                byLevel(factor, "effect", levels));
    }

    /** Values in the order of the levels, or under their names. */
    private static List<Double> byLevel(Fields factor, String key, List<String> levels) {
        return factor.has(key)
                ? factor.note(key, Fields.toNumbers(key, Fields.inOrder(key, factor.raw(key), levels)))
                : List.of();
    }
}
