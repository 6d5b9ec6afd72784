package org.markertrial.io.request;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.PathPoint;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.io.format.Entries;
import org.markertrial.io.format.LookFormat;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads where a monitored trial stands. */
final class Looks {
    private Looks() {}

    static InterimLook read(Fields look, Design design) {
        look.allowing(
                "planned",
                "earlier",
                "reached",
                "last",
                "positive_crossed",
                "negative_stopped",
                "first",
                "decided",
                "measure",
                "overruled",
                "time",
                "n",
                "accrual_rate",
                "at_risk");
        InterimLook read = new InterimLook(
                one(look, "planned", design),
                look.has("earlier") ? amounts(look, "earlier", design) : new SeriesByMarker(List.of(), List.of()),
                look.has("reached") ? one(look, "reached", design) : null,
                look.flag("last"),
                look.flag("positive_crossed"),
                look.flag("negative_stopped"),
                look.flag("first"),
                look.has("decided") ? rows(look, "decided", Looks::decided, LookFormat::decided) : List.of(),
                look.has("measure") ? look.choice("measure", Analysis.Measure.class) : null,
                new Recruitment(
                        look.optionalNumber("time"),
                        look.optionalInteger("n"),
                        look.optionalNumber("accrual_rate"),
                        look.optionalInteger("at_risk")));
        return look.has("overruled") && look.flag("overruled") ? read.overruled() : read;
    }

    /** Reads a table that an analysis handed on, and notes it as the analysis wrote it. */
    private static <T> List<T> rows(
            Fields from, String key, Function<@Nullable Object, T> reader, Function<T, Entries> format) {
        List<T> rows = Trees.list(from.required(key)).stream().map(reader).toList();
        from.resolved().put(key, Entries.rows(rows, format));
        return rows;
    }

    private static ByMarker one(Fields look, String key, Design design) {
        SeriesByMarker amounts = amounts(look, key, design);
        if (amounts.positive().size() != 1
                || amounts.negative().size() != 1
                || !(DesignType.addsGroups(design) || positivesAlone(look, key, design))) {
            return look.byMarker(key);
        }
        return ByMarker.both(amounts.at(true, 0));
    }

    private static boolean positivesAlone(Fields look, String key, Design design) {
        return DesignType.of(design) == DesignType.ENRICHMENT
                && Trees.map(look.raw(key)).keySet().equals(Set.of("positive"));
    }

    /** Where one test is of all patients, two groups' numbers are added up, and recorded as that one number. */
    private static SeriesByMarker amounts(Fields look, String key, Design design) {
        List<Double> total;
        if (positivesAlone(look, key, design)) {
            total = Fields.toNumbers(key, Trees.map(look.raw(key)).get("positive"));
        } else {
            SeriesByMarker groups = look.series(key);
            if (!DesignType.addsGroups(design)) {
                return groups;
            }
            Require.that(
                    groups.positive().size() == groups.negative().size(),
                    key,
                    "`" + key + "` must have as many values for negatives as for positives.");
            total = look.raw(key) instanceof Map
                    ? IntStream.range(0, groups.positive().size())
                            .mapToObj(i -> groups.at(true, i) + groups.at(false, i))
                            .toList()
                    : groups.positive();
        }
        look.note(key, total);
        return new SeriesByMarker(total, total);
    }

    private static InterimLook.Decided decided(@Nullable Object tree) {
        Fields test = new Fields("decided", tree).allowing("claim", "reason", "look", "adjusted");
        return new InterimLook.Decided(
                test.choice("claim", Claim.class),
                test.choice("reason", InterimLook.Reason.class),
                test.integer("look", 0),
                test.has("adjusted") ? adjusted(test.section("adjusted")) : null);
    }

    private static Adjusted adjusted(Fields row) {
        row.allowing("claim", "estimate", "conf_low", "conf_high", "p_value", "repeated_low", "repeated_high", "exact");
        return new Adjusted(
                row.choice("claim", Claim.class),
                row.optionalNumber("estimate"),
                row.optionalNumber("conf_low"),
                row.optionalNumber("conf_high"),
                row.optionalNumber("p_value"),
                row.number("repeated_low"),
                row.number("repeated_high"),
                row.flag("exact"));
    }

    static Interim interim(Fields interim, Design design) {
        interim.allowing("next_look", "measure", "benefit", "statistics", "reachable");
        return new Interim(
                read(interim.section("next_look"), design),
                interim.choice("measure", Analysis.Measure.class),
                interim.choice("benefit", AnalysisOptions.Benefit.class),
                rows(interim, "statistics", Looks::statistic, LookFormat::statistic),
                interim.has("reachable") ? interim.byMarker("reachable") : null);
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
                        "patients");
        return new Interim.Statistic(
                row.choice("claim", Claim.class),
                row.number("z"),
                row.number("estimate"),
                row.number("std_error"),
                row.number("test_std_error"),
                row.number("null_value"),
                row.number("critical_value"),
                row.number("patients", 0));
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
                                .noneMatch(before -> before.claim() == point.claim()
                                        && Math.abs(before.information() - point.information()) < 1e-9));
        result.put(
                "observed_path",
                Entries.rows(
                        Stream.concat(earlier.stream(), own)
                                .sorted(Comparator.comparing(PathPoint::claim)
                                        .thenComparingDouble(PathPoint::information))
                                .toList(),
                        LookFormat::pathPoint));
    }

    private static PathPoint point(@Nullable Object tree) {
        Fields row = new Fields("earlier_path", tree)
                .allowing("claim", "information", "z", "efficacy_z", "inefficacy_z", "mirrored");
        return new PathPoint(
                row.choice("claim", Claim.class),
                row.number("information"),
                row.optionalNumber("z"),
                row.number("efficacy_z"),
                row.optionalNumber("inefficacy_z"),
                row.flag("mirrored"));
    }
}
