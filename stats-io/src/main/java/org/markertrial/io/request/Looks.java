package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.PlannedVariance;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.Resized;
import org.markertrial.api.data.SeenVariance;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.PathPoint;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.io.format.Entries;
import org.markertrial.io.format.LookFormat;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads where a monitored trial stands. */
final class Looks {
    private Looks() {}

    /** A plan's look, by the keys that its design takes; null if it has none. */
    static @Nullable InterimLook read(Fields plan, Design design) {
        DesignType type = DesignType.of(design);
        if (type == DesignType.ADAPTIVE_ENRICHMENT) {
            return EnrichmentReader.look(plan);
        }
        if (!plan.has("look")) {
            return null;
        }
        return type == DesignType.GRAPH
                ? GraphResults.look(plan.section("look"), hypothesis -> AnalysisOptions.Benefit.HIGHER)
                : ofGroups(plan.section("look"), design);
    }

    private static InterimLook ofGroups(Fields look, Design design) {
        look.allowing(
                "planned",
                "earlier",
                "reached",
                "last",
                "positive_crossed",
                "negative_stopped",
                "first",
                "decided",
                "units",
                "measure",
                "overruled",
                "time",
                "n",
                "accrual_rate",
                "at_risk",
                "variances",
                "planned_variances",
                "course",
                "resized");
        InterimLook read = InterimLook.of(one(look, "planned", design))
                .withEarlier(look.has("earlier") ? amounts(look, "earlier", design) : Map.<String, List<Double>>of())
                .withReached(look.has("reached") ? one(look, "reached", design) : Map.of());
        List<InterimLook.Decided> undated = new ArrayList<>();
        if (look.flag("positive_crossed")) {
            undated.add(new InterimLook.Decided(Claims.POSITIVE, InterimLook.Reason.EFFICACY, 0, null));
        }
        if (look.flag("negative_stopped")) {
            undated.add(new InterimLook.Decided(Claims.NEGATIVE, InterimLook.Reason.INEFFICACY, 0, null));
        }
        return completed(
                read.withDecided(undated)
                        .withAnalysis(look.flag("first") ? (Integer) 1 : null)
                        .withMeasures(
                                look.has("measure")
                                        ? Map.of(Claims.OVERALL, look.choice("measure", Analysis.Measure.class))
                                        : Map.of()),
                look);
    }

    /** With the keys that every monitored design's look has. */
    static InterimLook completed(InterimLook given, Fields look) {
        List<InterimLook.Decided> decided = anyRows(look, "decided", Looks::decided, LookFormat::decided);
        InterimLook read = given.withLast(look.flag("last"))
                .withUnits(units(look))
                .withVariances(anyRows(
                        look,
                        "variances",
                        row -> Binder.of(SeenVariance.class).requiring("claim").readWhole(new Fields("variances", row)),
                        LookFormat::seenVariance))
                .withPlannedVariances(anyRows(
                        look,
                        "planned_variances",
                        row -> Binder.of(PlannedVariance.class)
                                .requiring("claim")
                                .readWhole(new Fields("planned_variances", row)),
                        LookFormat::plannedVariance))
                .withDecided(Stream.concat(given.decided().stream(), decided.stream())
                        .toList())
                .withCourse(CalendarReader.course(look))
                .withResized(look.has("resized") ? resized(look.section("resized")) : null)
                .withRecruitment(recruitment(look));
        return look.has("overruled") && look.flag("overruled") ? read.overruled() : read;
    }

    private static Resized resized(Fields resized) {
        return Binder.of(Resized.class)
                .reading(
                        "seen",
                        own -> Binder.of(Resized.Seen.class).requiring("claim").readRows(own, "seen"))
                .readWhole(resized);
    }

    static Recruitment recruitment(Fields look) {
        return new Recruitment(
                look.optionalNumber("time"),
                look.optionalInteger("n"),
                look.optionalNumber("accrual_rate"),
                look.optionalInteger("at_risk"));
    }

    static Map<String, PlannedInformation.Unit> units(Fields look) {
        return byName(look, "units", (named, name) -> named.choice(name, PlannedInformation.Unit.class));
    }

    static Map<String, Double> byName(Fields from, String key) {
        return byName(from, key, Fields::number);
    }

    /** Values under their names; none if the key is absent. */
    static <T> Map<String, T> byName(Fields from, String key, BiFunction<Fields, String, T> reader) {
        Map<String, T> values = new LinkedHashMap<>();
        if (from.has(key)) {
            Fields named = from.section(key);
            named.given().keySet().forEach(name -> values.put(name, reader.apply(named, name)));
        }
        return values;
    }

    /** Reads a table that an analysis handed on, and notes it as the analysis wrote it. */
    private static <T> List<T> rows(
            Fields from, String key, Function<@Nullable Object, T> reader, Function<T, Entries> format) {
        List<T> rows = Trees.list(from.required(key)).stream().map(reader).toList();
        from.resolved().put(key, Entries.rows(rows, format));
        return rows;
    }

    private static <T> List<T> anyRows(
            Fields from, String key, Function<@Nullable Object, T> reader, Function<T, Entries> format) {
        return from.has(key) ? rows(from, key, reader, format) : List.of();
    }

    private static Map<String, Double> one(Fields look, String key, Design design) {
        Map<String, List<Double>> amounts = amounts(look, key, design);
        if (amounts.values().stream().anyMatch(each -> each.size() != 1)
                || !(DesignType.addsGroups(design) || positivesAlone(look, key, design))) {
            look.byMarker(key);
        }
        return amounts.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().get(0)));
    }

    private static boolean positivesAlone(Fields look, String key, Design design) {
        return DesignType.of(design) == DesignType.ENRICHMENT
                && Trees.map(look.raw(key)).keySet().equals(Set.of("positive"));
    }

    /** Where one test is of all patients, two groups' numbers are added up, and recorded as that one number. */
    private static Map<String, List<Double>> amounts(Fields look, String key, Design design) {
        if (positivesAlone(look, key, design)) {
            List<Double> own = look.note(
                    key, Fields.toNumbers(key, Trees.map(look.raw(key)).get("positive")));
            return Map.of(Claims.POSITIVE, own, Claims.NEGATIVE, own);
        }
        SeriesByMarker groups = look.series(key);
        if (DesignType.of(design).hasContinuousMarker()) {
            Require.that(
                    groups.positive().equals(groups.negative()),
                    key,
                    "A threshold design has no marker groups, so `" + key + "` is of all patients.");
            return Map.of(Claims.OVERALL, groups.positive());
        }
        if (!DesignType.addsGroups(design)) {
            return Map.of(Claims.POSITIVE, groups.positive(), Claims.NEGATIVE, groups.negative());
        }
        Require.that(
                groups.positive().size() == groups.negative().size(),
                key,
                "`" + key + "` must have as many values for negatives as for positives.");
        return Map.of(
                Claims.OVERALL,
                look.note(
                        key,
                        look.raw(key) instanceof Map
                                ? IntStream.range(0, groups.positive().size())
                                        .mapToObj(i -> groups.at(true, i) + groups.at(false, i))
                                        .toList()
                                : groups.positive()));
    }

    private static String claim(Fields row) {
        return Fields.toText("claim", row.required("claim"));
    }

    private static InterimLook.Decided decided(@Nullable Object tree) {
        Fields test = new Fields("decided", tree).allowing("claim", "reason", "look", "adjusted");
        int look = test.integer("look", 0);
        Require.between("decided", look, 1, Limits.LOOKS);
        return new InterimLook.Decided(
                claim(test),
                test.choice("reason", InterimLook.Reason.class),
                look,
                test.has("adjusted") ? adjusted(test.section("adjusted")) : null);
    }

    private static Adjusted adjusted(Fields row) {
        row.allowing("claim", "estimate", "conf_low", "conf_high", "p_value", "repeated_low", "repeated_high", "exact");
        return new Adjusted(
                claim(row),
                row.optionalNumber("estimate"),
                row.optionalNumber("conf_low"),
                row.optionalNumber("conf_high"),
                row.optionalNumber("p_value"),
                row.number("repeated_low"),
                row.number("repeated_high"),
                row.flag("exact"));
    }

    static Interim interim(Fields interim, Design design) {
        DesignType type = DesignType.of(design);
        if (type == DesignType.ADAPTIVE_ENRICHMENT || type == DesignType.GRAPH) {
            return type == DesignType.GRAPH ? GraphResults.interim(interim) : EnrichmentReader.interim(interim);
        }
        interim.allowing("next_look", "measure", "benefit", "statistics", "reachable");
        InterimLook next = ofGroups(interim.section("next_look"), design);
        Map<String, Double> reachable = byName(interim, "reachable");
        return new Interim(
                next,
                List.of(new Interim.Scale(
                        "outcome",
                        interim.choice("measure", Analysis.Measure.class),
                        interim.choice("benefit", AnalysisOptions.Benefit.class))),
                statistics(interim),
                next.planned().containsKey(Claims.OVERALL) && !reachable.isEmpty()
                        ? Map.of(Claims.OVERALL, interim.byMarker("reachable").positive())
                        : reachable);
    }

    static List<Interim.Statistic> statistics(Fields interim) {
        return rows(interim, "statistics", Looks::statistic, LookFormat::statistic);
    }

    private static Interim.Statistic statistic(@Nullable Object tree) {
        Fields row = new Fields("statistics", tree)
                .allowing(
                        "claim",
                        "z",
                        "estimate",
                        "std_error",
                        "test_std_error",
                        "null_value",
                        "critical_value",
                        "patients",
                        "information");
        return new Interim.Statistic(
                claim(row),
                row.number("z"),
                row.number("estimate"),
                row.number("std_error"),
                row.number("test_std_error"),
                row.number("null_value"),
                row.number("critical_value"),
                row.number("patients", 0),
                row.number("information", 0));
    }

    /** Puts the statistics that earlier looks handed on into an analysis's path, in place of its bare boundaries there. */
    static void joinPath(Fields plan, Map<String, Object> result) {
        if (!plan.has("earlier_path")) {
            return;
        }
        List<PathPoint> earlier = rows(plan, "earlier_path", Looks::point, LookFormat::pathPoint);
        Stream<PathPoint> own = Trees.rows(result.get("observed_path")).stream()
                .map(Looks::point)
                .filter(point -> point.z() != null
                        || earlier.stream()
                                .noneMatch(before -> before.claim().equals(point.claim())
                                        && Math.abs(before.information() - point.information()) < 1e-9));
        List<PathPoint> all = Stream.concat(earlier.stream(), own).toList();
        List<String> claims = all.stream().map(PathPoint::claim).toList();
        result.put(
                "observed_path",
                Entries.rows(
                        all.stream()
                                .sorted(Comparator.<PathPoint>comparingInt(point -> claims.indexOf(point.claim()))
                                        .thenComparingDouble(PathPoint::information))
                                .toList(),
                        LookFormat::pathPoint));
    }

    private static PathPoint point(@Nullable Object tree) {
        Fields row = new Fields("earlier_path", tree)
                .allowing("claim", "information", "z", "efficacy_z", "inefficacy_z", "mirrored");
        return new PathPoint(
                claim(row),
                row.number("information"),
                row.optionalNumber("z"),
                row.number("efficacy_z"),
                row.optionalNumber("inefficacy_z"),
                row.flag("mirrored"));
    }
}
