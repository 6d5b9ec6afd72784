package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a scenario with bands. A value by band is one for them all, a list in their order, or one under each band's name. */
record BandsReader(List<String> bands, List<Fields> all, Fields endpoint) {
    private static final String BY_ARM = "by_arm";

    /** The settings that may have a value for each experimental arm. */
    private static final Set<String> TREATED = Set.of(
            "effect", "treated", "hazard_ratio", "treated_median", "treated_death_share", "treated_hazard_after");

    private enum Type {
        NORMAL,
        BINARY,
        SURVIVAL,
        ILLNESS_DEATH
    }

    private static List<String> keys(Type type) {
        Stream<String> own =
                switch (type) {
                    case NORMAL -> Stream.of("effect", "sd", "control", "benefit", "delay");
                    case BINARY -> Stream.of("control", "treated", "benefit", "delay");
                    case SURVIVAL ->
                        Stream.of(
                                "hazard_ratio",
                                "treated_median",
                                "control_median",
                                "control_hazard",
                                "hazard_breaks",
                                "benefit");
                    case ILLNESS_DEATH ->
                        Stream.of(
                                "pfs",
                                "control_median",
                                "treated_median",
                                "hazard_ratio",
                                "death_share",
                                "treated_death_share",
                                "control_hazard_after",
                                "treated_hazard_after",
                                "hazard_breaks");
                };
        return Stream.concat(Stream.of("name", "type"), own).toList();
    }

    static BandsScenario read(Fields fields) {
        Require.that(
                fields.has("bands") || fields.required("share") instanceof Map,
                "share",
                "`share` must have each band's share under its name, such as low = 0.6 and high = 0.4.");
        List<String> bands = fields.has("bands")
                ? fields.texts("bands")
                : fields.note(
                        "bands", List.copyOf(Trees.map(fields.raw("share")).keySet()));
        List<Double> share = Fields.toNumbers("share", Fields.inOrder("share", fields.required("share"), bands));
        fields.note("share", byName(bands, share));
        List<Fields> all = fields.named("endpoints");
        List<BandEndpoint> endpoints = all.stream()
                .map(each -> new BandsReader(bands, all, each).inEachArm())
                .toList();
        BandsScenario scenario = Binder.like(
                        BandsScenario.of(List.of("all"), List.of(1.0), BandEndpoint.Normal.of("y", 0.0)))
                .with("bands", bands)
                .with("share", share)
                .with("endpoints", endpoints)
                .read(fields);
        fields.resolved().remove("censored_share");
        return scenario;
    }

    private static Object byName(List<String> bands, List<?> values) {
        Map<String, Object> named = new LinkedHashMap<>();
        IntStream.range(0, Math.min(bands.size(), values.size()))
                .forEach(band -> named.put(bands.get(band), values.get(band)));
        return values.size() == bands.size() ? named : values.size() == 1 ? values.get(0) : values;
    }

    static boolean byArm(@Nullable Object value) {
        return Trees.map(value).keySet().equals(Set.of(BY_ARM));
    }

    private Map<String, Object> arms(String key) {
        return Fields.toMap(BY_ARM, Trees.map(endpoint.raw(key)).get(BY_ARM));
    }

    /** Reads the endpoint once for each arm that its settings name, if they name any. */
    private BandEndpoint inEachArm() {
        List<String> keys = endpoint.given().keySet().stream()
                .filter(key -> byArm(endpoint.raw(key)))
                .toList();
        if (keys.isEmpty()) {
            return outcome();
        }
        keys.forEach(key -> Require.that(
                TREATED.contains(key),
                key,
                "`" + key + "` cannot be `by_arm()`: only the treated patients' values differ between the arms."));
        List<String> arms = keys.stream()
                .flatMap(key -> arms(key).keySet().stream())
                .distinct()
                .sorted()
                .toList();
        Require.that(
                !arms.contains("control"),
                BY_ARM,
                "`by_arm()` gives the experimental arms' values. The control arm has settings of its own.");
        Map<String, Fields> own = new LinkedHashMap<>();
        for (String arm : arms) {
            Map<String, Object> settings = new LinkedHashMap<>(endpoint.given());
            keys.forEach(key -> settings.put(key, new Fields(key, arms(key)).required(arm)));
            own.put(arm, new Fields(endpoint.name(), settings));
        }
        BandEndpoint read = new BandEndpoint.ByArm(
                arms,
                own.values().stream()
                        .map(each -> new BandsReader(bands, all, each).outcome())
                        .toList());
        endpoint.resolved().putAll(own.values().iterator().next().resolved());
        for (String key : keys) {
            Map<String, Object> values = new LinkedHashMap<>();
            arms(key)
                    .keySet()
                    .forEach(arm -> values.put(
                            arm, Objects.requireNonNull(own.get(arm)).resolved().get(key)));
            endpoint.note(key, Map.of(BY_ARM, values));
        }
        return read;
    }

    private double delay() {
        return Objects.requireNonNullElse(endpoint.optionalNumber("delay"), 0.0);
    }

    private BandEndpoint outcome() {
        Type type = endpoint.choice("type", Type.class);
        endpoint.allowing(keys(type));
        return switch (type) {
            case NORMAL ->
                new BandEndpoint.Normal(
                        endpoint.name(),
                        values("effect"),
                        endpoint.number("sd", 1),
                        endpoint.has("control") ? values("control") : List.of(endpoint.number("control", 0)),
                        Scenarios.benefit(endpoint),
                        delay());
            case BINARY ->
                new BandEndpoint.Binary(
                        endpoint.name(), values("control"), values("treated"), Scenarios.benefit(endpoint), delay());
            case SURVIVAL -> survival();
            case ILLNESS_DEATH -> illnessDeath();
        };
    }

    private List<?> byBand(String key, @Nullable Object value) {
        Set<String> names = Trees.map(value).keySet();
        Require.that(
                names.isEmpty() || !TREATED.contains(key) || !Collections.disjoint(names, bands),
                key,
                "`" + key + "` names " + Words.quoted(List.copyOf(names)) + ", but the bands are " + Words.quoted(bands)
                        + ". For a value in each arm, use `by_arm()`.");
        return Fields.inOrder(key, value, bands);
    }

    private List<Double> values(String key) {
        List<Double> values = Fields.toNumbers(key, byBand(key, endpoint.required(key)));
        Require.byBand(key, endpoint.name(), values, bands.size());
        endpoint.note(key, byName(bands, values));
        return values;
    }

    private @Nullable List<Double> optional(String key) {
        return endpoint.has(key) ? values(key) : null;
    }

    /** Where hazards change with time, a plain list is by period, as it is in a scenario without bands. */
    private List<List<Double>> series(String key, List<Double> breaks) {
        if (breaks.isEmpty()) {
            return values(key).stream().map(List::of).toList();
        }
        if (!(endpoint.required(key) instanceof Map)) {
            return List.of(endpoint.numbers(key));
        }
        List<List<Double>> series = byBand(key, endpoint.raw(key)).stream()
                .map(own -> Fields.toNumbers(key, own))
                .toList();
        endpoint.note(key, byName(bands, series));
        return series;
    }

    private @Nullable List<List<Double>> optionalSeries(String key, List<Double> breaks) {
        return endpoint.has(key) ? series(key, breaks) : null;
    }

    /** Each band's control median over its value of another setting: the ratio of exponential times, or the treated median. */
    private List<Double> controlMedianOver(String key) {
        List<Double> control = values("control_median");
        List<Double> other = values(key);
        control.forEach(value -> Require.positive("control_median", value));
        other.forEach(value -> Require.positive(key, value));
        return IntStream.range(0, bands.size())
                .mapToObj(band -> BandEndpoint.in(control, band) / BandEndpoint.in(other, band))
                .toList();
    }

    private void requireOneEffect() {
        Require.that(
                endpoint.has("hazard_ratio") != endpoint.has("treated_median"),
                "hazard_ratio",
                "\"" + endpoint.name() + "\" needs either `hazard_ratio` or `treated_median`.");
    }

    private BandEndpoint survival() {
        requireOneEffect();
        List<Double> breaks = endpoint.numbers("hazard_breaks");
        Require.that(
                breaks.isEmpty() || endpoint.has("hazard_ratio"),
                "treated_median",
                "With `hazard_breaks`, give `hazard_ratio` in place of `treated_median`.");
        return new BandEndpoint.Survival(
                endpoint.name(),
                endpoint.has("hazard_ratio")
                        ? series("hazard_ratio", breaks)
                        : controlMedianOver("treated_median").stream()
                                .map(List::of)
                                .toList(),
                optional("control_median"),
                optionalSeries("control_hazard", breaks),
                breaks,
                Scenarios.benefit(endpoint));
    }

    private BandEndpoint illnessDeath() {
        String pfs = endpoint.has("pfs") ? Objects.requireNonNull(endpoint.text("pfs")) : endpoint.note("pfs", "pfs");
        if (endpoint.has("control_median")) {
            requireOneEffect();
        }
        Require.that(
                !endpoint.has("hazard_ratio") || !endpoint.has("death_share"),
                "hazard_ratio",
                "With `death_share` the hazards of death are not proportional, so give `treated_median` in place of `hazard_ratio`.");
        List<Double> own = endpoint.numbers("hazard_breaks");
        List<Double> breaks = own.isEmpty() ? breaksOf(pfs) : own;
        List<List<Double>> share = optionalSeries("death_share", breaks);
        boolean ratioGivesMedian = endpoint.has("hazard_ratio") && breaks.isEmpty();
        return new BandEndpoint.IllnessDeath(
                endpoint.name(),
                pfs,
                new BandEndpoint.IllnessDeath.Arm(
                        optional("control_median"), null, share, optionalSeries("control_hazard_after", breaks)),
                new BandEndpoint.IllnessDeath.Arm(
                        ratioGivesMedian ? controlMedianOver("hazard_ratio") : optional("treated_median"),
                        ratioGivesMedian ? null : optionalSeries("hazard_ratio", breaks),
                        endpoint.has("treated_death_share") ? series("treated_death_share", breaks) : share,
                        optionalSeries("treated_hazard_after", breaks)),
                own);
    }

    /** Another endpoint's breaks. They are not noted as this one's, so that a grid which moves them moves both. */
    private List<Double> breaksOf(String name) {
        return all.stream()
                .filter(other -> other.name().equals(name) && other.has("hazard_breaks"))
                .findFirst()
                .map(other -> Fields.toNumbers("hazard_breaks", other.raw("hazard_breaks")))
                .orElse(List.of());
    }

    /**
     * Sets one value of a resolved scenario: `share_low`, `os_control_median`, `os_hazard_ratio_low`, or with arms `os_hazard_ratio_mono` and `os_hazard_ratio_mono_low`. With one endpoint
     * its name may be left out. False if the name is none of these.
     */
    static boolean set(Map<String, Object> scenario, String name, double value) {
        List<String> bands =
                Trees.list(scenario.get("bands")).stream().map(String::valueOf).toList();
        List<Map<String, Object>> endpoints = new ArrayList<>(Trees.rows(scenario.get("endpoints")));
        for (int place = 0; place < endpoints.size(); place++) {
            Map<String, Object> own = new LinkedHashMap<>(endpoints.get(place));
            String prefix = own.get("name") + "_";
            List<String> keys = keys(Fields.toChoice("type", own.get("type"), Type.class));
            if ((name.startsWith(prefix) && set(own, keys, bands, name.substring(prefix.length()), value))
                    || (endpoints.size() == 1 && set(own, keys, bands, name, value))) {
                endpoints.set(place, own);
                scenario.put("endpoints", endpoints);
                return true;
            }
        }
        return !endpoints.isEmpty() && set(scenario, List.of("share"), bands, name, value);
    }

    private static boolean set(
            Map<String, Object> settings, List<String> keys, List<String> bands, String name, double value) {
        if (keys.contains(name)) {
            settings.put(name, value);
            return true;
        }
        for (String key : keys) {
            String band = name.startsWith(key + "_") ? name.substring(key.length() + 1) : "";
            Object given = settings.get(key);
            if (byArm(given)) {
                Map<String, Object> arms =
                        new LinkedHashMap<>(Trees.map(Trees.map(given).get(BY_ARM)));
                if (set(arms, List.copyOf(arms.keySet()), bands, band, value)) {
                    settings.put(key, Map.of(BY_ARM, arms));
                    return true;
                }
            } else if (bands.contains(band) && given != null) {
                Object each = given instanceof Map ? given : byName(bands, Collections.nCopies(bands.size(), given));
                settings.put(key, Trees.with(Trees.map(each), band, value));
                return true;
            }
        }
        return false;
    }
}
