package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;

/** Says in plain words which design does best under each null hypothesis (docs/comparing.md, "The recommendation"). */
final class Recommendation {
    /** Powers nearer than this are called equal, as each may be a point or so out. */
    private static final double POWER_TIE = 0.01;

    private static final double CLEARLY = 1.05;
    private static final double LEAST_POWER = 0.5;

    private final boolean bySize;
    private final List<Map<String, Object>> rows;

    /** Those of every hypothesis: a design's note may stand under another, as that of a false claim in negatives does. */
    private final List<Map<String, Object>> all;

    private Recommendation(boolean bySize, List<Map<String, Object>> rows, List<Map<String, Object>> all) {
        this.bySize = bySize;
        this.all = all;
        this.rows = rows;
    }

    /** Nothing, if the designs were compared at several sizes or powers. */
    static List<String> of(Document comparison) {
        boolean bySize = comparison.request().get("n") == null;
        if (Trees.list(comparison.request().get(bySize ? "power" : "n")).size() > 1) {
            return List.of();
        }
        Map<String, List<Map<String, Object>>> groups = comparison.rows().stream()
                .filter(row -> row.get("n") != null && row.get("power") != null)
                .collect(Collectors.groupingBy(
                        row -> String.valueOf(row.get("hypothesis")), LinkedHashMap::new, Collectors.toList()));
        // Designs are not sized for their negatives, and a claim there may be a false one.
        groups.keySet().removeIf(hypothesis -> hypothesis.endsWith("in marker-negative patients"));
        return groups.entrySet().stream()
                .filter(group -> group.getValue().size() > 1)
                .map(group -> "To test the null hypothesis that " + group.getKey() + ", "
                        + new Recommendation(bySize, group.getValue(), comparison.rows()).choice())
                .toList();
    }

    private static double number(Map<String, Object> row, String column) {
        return row.get(column) instanceof Number value ? value.doubleValue() : Double.NaN;
    }

    private double cost(Map<String, Object> row) {
        return bySize ? number(row, "n") : -number(row, "power");
    }

    private String name(Map<String, Object> row) {
        boolean shared = rows.stream()
                        .filter(other -> Objects.equals(other.get("design"), row.get("design")))
                        .count()
                > 1;
        return "`" + row.get("design") + "`" + (shared ? " (" + row.get("test") + ")" : "");
    }

    private String figure(Map<String, Object> row) {
        return bySize ? String.valueOf(row.get("n")) : Words.percent(number(row, "power"));
    }

    private boolean unnoted(Map<String, Object> row) {
        return all.stream()
                .noneMatch(other -> other.get("note") != null
                        && Stream.of("design", "test").allMatch(key -> Objects.equals(other.get(key), row.get(key))));
    }

    private String choice() {
        if (rows.stream().map(row -> row.get("alpha")).distinct().count() > 1) {
            return "first give the designs one `alpha`: they cannot be ranked at different levels.";
        }
        List<Map<String, Object>> sound = rows.stream()
                .filter(this::unnoted)
                .sorted(Comparator.comparingDouble(this::cost))
                .toList();
        if (sound.isEmpty()) {
            return "read the notes first: each design has one.";
        }
        Map<String, Object> best = sound.get(0);
        if (!bySize && number(best, "power") < LEAST_POWER) {
            return "choose none of these: the best " + (sound.size() < rows.size() ? "without a note " : "")
                    + "has a power of only " + figure(best) + ".";
        }
        if (sound.size() == 1) {
            return "choose " + name(best) + ": it is the only design without a note against it." + caveats(best, "it");
        }
        List<Map<String, Object>> tied = sound.stream()
                .filter(row -> cost(row) - cost(best) <= (bySize ? 0 : POWER_TIE))
                .toList();
        String against = tied.size() == sound.size()
                ? ""
                : ", against " + figure(sound.get(tied.size())) + " for " + name(sound.get(tied.size()));
        return "choose " + Words.list(tied.stream().map(this::name).toList(), "or")
                + (tied.size() == 1 ? ": it " : ": each ")
                + (bySize
                        ? "randomises " + figure(best) + " patients"
                        : "has a power of " + (tied.size() > 1 ? "about " : "") + figure(best))
                + against + "."
                + (sound.size() < rows.size() ? " Designs with a note are passed over." : "")
                + tied.stream()
                        .map(row -> caveats(row, tied.size() == 1 ? "it" : name(row)))
                        .collect(Collectors.joining());
    }

    /** The design with the least of something, if that is clearly less than this one's. */
    private Optional<Map<String, Object>> lower(Map<String, Object> row, String column) {
        return rows.stream()
                .filter(other -> number(row, column) > CLEARLY * number(other, column))
                .min(Comparator.comparingDouble(other -> number(other, column)));
    }

    /** What a design gives up for its size or its power. */
    private String caveats(Map<String, Object> row, String subject) {
        List<String> caveats = new ArrayList<>();
        lower(row, "screened")
                .ifPresent(other -> caveats.add("screens " + row.get("screened") + " patients, where " + name(other)
                        + " screens " + other.get("screened")));
        lower(row, "duration").ifPresent(other -> caveats.add("takes longer than " + name(other)));

        return caveats.isEmpty() ? "" : " But " + subject + " " + Words.list(caveats, "and") + ".";
    }
}
