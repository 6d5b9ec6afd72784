package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandsScenario;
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
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Setting;
import org.markertrial.io.tree.Trees;

/** Reads a scenario from a request. */
final class Scenarios {
    /** The value of a required setting among a scenario's defaults, which is never used. */
    private static final double ANY = 0.5;

    private static final ByMarker BOTH = ByMarker.both(ANY);

    private static final List<String> COMMON = List.of("type", "vary", "vary_together", "prior", "factors", "benefit");

    private enum Type {
        BINARY,
        NORMAL,
        SURVIVAL,
        THRESHOLD,
        BANDS
    }

    private Scenarios() {}

    private static Binder<? extends Scenario> twoGroups(Endpoint endpoint) {
        return switch (endpoint) {
            case BINARY ->
                Binder.like(BinaryScenario.of(ANY, BOTH, BOTH)).requiring("prevalence", "control", "treated");
            case NORMAL -> Binder.like(NormalScenario.of(ANY, BOTH)).requiring("prevalence", "effect");
            case SURVIVAL ->
                Binder.like(SurvivalScenario.ofMedian(ANY, BOTH, BOTH))
                        .requiring("prevalence", "hazard_ratio")
                        .optional("control_median");
        };
    }

    private static Binder<? extends Scenario> continuous(Endpoint endpoint) {
        return switch (endpoint) {
            case BINARY ->
                Binder.like(BinaryThresholdScenario.of(ANY, ANY, ANY)).requiring("cutoff", "control", "treated");
            case NORMAL -> Binder.like(NormalThresholdScenario.of(ANY, ANY, 1)).requiring("cutoff", "effect");
            case SURVIVAL ->
                Binder.like(ThresholdScenario.ofMedian(ANY, ANY, ANY))
                        .requiring("cutoff", "hazard_ratio")
                        .optional("control_median");
        };
    }

    private static List<String> keys(Type type) {
        Stream<String> own =
                switch (type) {
                    case THRESHOLD ->
                        Stream.of(Endpoint.values()).flatMap(endpoint -> continuous(endpoint).keys().stream());
                    case BANDS ->
                        Setting.keys(BandsScenario.class).stream().filter(key -> !key.equals("censored_share"));
                    default -> twoGroups(Endpoint.valueOf(type.name())).keys().stream();
                };
        return Stream.concat(COMMON.stream(), own).distinct().toList();
    }

    /** Whether a scenario that has been read can have a key. */
    static boolean allows(Map<String, Object> resolved, String key) {
        return keys(Fields.toChoice("type", resolved.get("type"), Type.class)).contains(key);
    }

    static Scenario read(Fields fields) {
        Type type = fields.type(Type.class, Scenarios::keys);
        Require.that(
                type != Type.BANDS || !fields.has("benefit"),
                "benefit",
                "With bands, each endpoint has its own `benefit`.");
        fields.allowing(keys(type));
        Require.that(
                fields.given().values().stream().noneMatch(BandsReader::byArm),
                "by_arm",
                "`by_arm()` is for the endpoints of a scenario with bands.");
        Scenario scenario =
                switch (type) {
                    case THRESHOLD -> threshold(fields);
                    case BANDS -> BandsReader.read(fields);
                    default -> twoGroups(Endpoint.valueOf(type.name())).read(fields);
                };
        if (type != Type.BANDS && scenario.endpoint() != Endpoint.SURVIVAL) {
            // Most responses have no calendar, and are clearer without its settings.
            List.of("delay", "dropout", "censored_share", "annual_dropout")
                    .forEach(key -> fields.resolved().remove(key, 0.0));
        }
        return scenario;
    }

    /** The way in which the effect is given says what the outcome is. */
    private static Scenario threshold(Fields fields) {
        long effects = Stream.of("hazard_ratio", "treated", "effect")
                .filter(fields::has)
                .count();
        Require.that(
                effects == 1,
                "hazard_ratio",
                "A threshold scenario needs exactly one of `hazard_ratio` (for survival), `treated` (for a response) and `effect` (for a normal outcome).");
        Endpoint endpoint =
                fields.has("treated") ? Endpoint.BINARY : fields.has("effect") ? Endpoint.NORMAL : Endpoint.SURVIVAL;
        Binder<? extends Scenario> binder = continuous(endpoint);
        List<String> own = binder.keys();
        for (String key : keys(Type.THRESHOLD)) {
            Require.that(
                    !fields.has(key) || COMMON.contains(key) || own.contains(key),
                    key,
                    "`" + key + "` has no use in a threshold scenario with a " + Words.label(endpoint) + " outcome.");
        }
        return binder.read(fields);
    }

    static AnalysisOptions.Benefit benefit(Fields fields) {
        return fields.choice("benefit", AnalysisOptions.Benefit.HIGHER);
    }

    static List<PrognosticFactor> factors(Fields fields) {
        Fields factors = fields.section("factors");
        return factors.given().keySet().stream()
                .map(name -> factor(name, factors.section(name)))
                .toList();
    }

    /** The levels are the names of `shares`. A record lists them as `levels`, since JSON does not keep names in order. */
    private static PrognosticFactor factor(String name, Fields factor) {
        factor.allowing("levels", "shares", "effect");
        Object shares = factor.required("shares");
        List<String> levels = factor.has("levels") ? factor.texts("levels") : factor.note("levels", names(shares));
        return new PrognosticFactor(name, levels, byLevel(factor, "shares", levels), byLevel(factor, "effect", levels));
    }

    /** Shares without names are numbered. */
    private static List<String> names(Object shares) {
        return shares instanceof Map
                ? List.copyOf(Trees.map(shares).keySet())
                : IntStream.rangeClosed(1, Trees.list(shares).size())
                        .mapToObj(String::valueOf)
                        .toList();
    }

    /** Values in the order of the levels, or under their names. */
    private static List<Double> byLevel(Fields factor, String key, List<String> levels) {
        return factor.has(key)
                ? factor.note(key, Fields.toNumbers(key, Fields.inOrder(key, factor.raw(key), levels)))
                : List.of();
    }
}
