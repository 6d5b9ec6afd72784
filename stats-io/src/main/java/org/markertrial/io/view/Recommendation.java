package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Compared;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Row;

/** Says in plain words which design does best under each null hypothesis (docs/comparing.md, "The recommendation"). */
record Recommendation(Compared comparison, List<Row> rows) {
    /** Powers nearer than this are called equal, as each may be a point or so out. */
    private static final double POWER_TIE = 0.01;

    private static final double CLEARLY = 1.05;
    private static final double LEAST_POWER = 0.5;

    /** Nothing, if the designs were compared at several sizes or powers. */
    static List<String> of(Document document) {
        Compared comparison = new Compared(new Row(document.request()), new Row(document.result()).table("rows"));
        // Under a prior, the one-sided designs are ranked by more than one hypothesis.
        List<String> ranked = new Row(document.result())
                .table("right_claims").stream().map(row -> row.text("design")).toList();
        List<Row> working = comparison.ranked().stream()
                .filter(row -> ranked.size() < 2
                        || ranked.stream()
                                .noneMatch(name ->
                                        name.equals(row.text("design")) || name.startsWith(row.text("design") + " (")))
                .filter(row -> row.has("n") && row.has("power"))
                .toList();
        List<String> advice = new ArrayList<>();
        new Row(document.result())
                .table("right_claims").stream()
                        .filter(any -> ranked.size() > 1)
                        .max(Comparator.comparingDouble(row -> row.number("probability")))
                        .ifPresent(best -> advice.add("To claim benefit in just the patients who have it, choose `"
                                + best.text("design") + "`."));
        Row.grouped(working, "hypothesis").forEach((hypothesis, rows) -> {
            if (rows.size() > 1 && !comparison.atSeveral()) {
                String choice = new Recommendation(comparison, rows).choice();
                advice.add("To test the null hypothesis that " + hypothesis + ", " + choice);
            }
        });
        return advice;
    }

    private double cost(Row row) {
        return comparison.bySize() ? row.number("n") : -row.number("power");
    }

    private String name(Row row) {
        return "`" + row.text("design") + "`" + comparison.qualifier(row);
    }

    private String figure(Row row) {
        return comparison.bySize() ? row.text("n") : Words.percent(row.number("power"));
    }

    private String choice() {
        if (Row.varies(rows, "alpha")) {
            return "first give the designs one `alpha`: they cannot be ranked at different levels.";
        }
        List<Row> sound = rows.stream()
                .filter(row -> !comparison.noted(row))
                .sorted(Comparator.comparingDouble(this::cost))
                .toList();
        if (sound.isEmpty()) {
            return "read the notes first: each design has one.";
        }
        Row best = sound.get(0);
        boolean bySize = comparison.bySize();
        if (!bySize && best.number("power") < LEAST_POWER) {
            return "choose none of these: the best " + (sound.size() < rows.size() ? "without a note " : "")
                    + "has a power of only " + figure(best) + ".";
        }
        if (sound.size() == 1) {
            return "choose " + name(best) + ": it is the only design without a note against it." + caveats(best, "it");
        }
        List<Row> tied = sound.stream()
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
    private Optional<Row> lower(Row row, String column) {
        return rows.stream()
                .filter(other -> row.number(column) > CLEARLY * other.number(column))
                .min(Comparator.comparingDouble(other -> other.number(column)));
    }

    /** What a design gives up for its size or its power. */
    private String caveats(Row row, String subject) {
        List<String> caveats = new ArrayList<>();
        lower(row, "screened")
                .ifPresent(other -> caveats.add("screens " + row.text("screened") + " patients, where " + name(other)
                        + " screens " + other.text("screened")));
        lower(row, "duration").ifPresent(other -> caveats.add("takes longer than " + name(other)));
        return caveats.isEmpty() ? "" : " But " + subject + " " + Words.list(caveats, "and") + ".";
    }
}
