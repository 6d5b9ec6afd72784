package org.markertrial.io.audit;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.tree.DrawnCurves;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/**
 * Kaplan-Meier curves at round times only, with the different times of several patients between any two. Populations that overlap can be
 * subtracted from each other, so that must hold in every part of a population that the others set apart.
 */
final class CoarseCurves {
    /** A figure has room for the numbers at risk at so many steps. A curve may have four points in each. */
    private static final int MOST_STEPS = 6;

    private final Row result;
    private final DrawnCurves drawn;
    private final Map<String, List<Row>> curves;

    private CoarseCurves(Row result) {
        this.result = result;
        drawn = DrawnCurves.of(result);
        curves = Row.grouped(drawn.points(), CoarseCurves::name);
    }

    /** The curves that an analysis draws, from those and its numbers at risk. */
    static List<Map<String, Object>> of(Row result) {
        CoarseCurves coarse = new CoarseCurves(result);
        return coarse.drawn.followUp().stream()
                .filter(followed -> coarse.curves.containsKey(name(followed)))
                .flatMap(followed -> coarse.curve(followed).stream())
                .toList();
    }

    private static String name(Row row) {
        return row.text("treatment") + " " + row.text("marker");
    }

    private List<Map<String, Object>> curve(Row followed) {
        List<Double> times = followed.numbers("times");
        List<Double> atRisk = followed.numbers("at_risk");
        List<Row> points = curves.getOrDefault(name(followed), List.of());
        NavigableMap<Double, Double> heights = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 1.0));
        points.forEach(point -> heights.put(Digest.rounded(point.number("time")), point.number("survival")));
        boolean monthly = result.text("time_unit").equals("month") && times.contains(1.0) && times.get(1) == 1;
        IntStream steps = monthly ? IntStream.of(3, 6, 12, 24, 48) : IntStream.of(5, 10, 20, 50);
        int step = steps.filter(each -> each * MOST_STEPS >= times.size() - 1)
                .findFirst()
                .orElseThrow();
        List<Set<Integer>> allowed = followed.has("bands")
                ? parts(followed).stream()
                        .map(part -> places(part, result.table("curves"), step))
                        .toList()
                : List.of(places(List.of(followed), points, step));
        // The height just before a time does not show who had an event at that very time.
        DoubleUnaryOperator height =
                time -> heights.headMap(time, false).lastEntry().getValue();
        return IntStream.range(0, times.size())
                .filter(place -> allowed.stream().allMatch(part -> part.contains(place)))
                .mapToObj(place -> Trees.pairs(
                        "marker", followed.text("marker"),
                        "treatment", followed.text("treatment"),
                        "time", times.get(place),
                        "at_risk", atRisk.get(place).longValue(),
                        "survival", height.applyAsDouble(times.get(place)),
                        "labelled", place % step == 0))
                .toList();
    }

    /** The follow-up of a population's bands. Those that lie in the very same populations cannot be told apart, so are one part. */
    private Collection<List<Row>> parts(Row population) {
        return result.table("follow_up").stream()
                .filter(band -> holds(population, band))
                .collect(Collectors.groupingBy(band -> drawn.followUp().stream()
                        .map(other -> holds(other, band))
                        .toList()))
                .values();
    }

    private static boolean holds(Row population, Row band) {
        return population.text("treatment").equals(band.text("treatment"))
                && population.texts("bands").contains(band.text("marker"));
    }

    /** The places among the round times at which the patients of some curves, taken together, may be counted. */
    private static Set<Integer> places(List<Row> followed, List<Row> points, int step) {
        List<Double> times = followed.get(0).numbers("times");
        List<List<Double>> atRisk =
                followed.stream().map(row -> row.numbers("at_risk")).toList();
        List<String> names = followed.stream().map(CoarseCurves::name).toList();
        NavigableSet<Double> own = new TreeSet<>();
        points.stream()
                .filter(point -> names.contains(name(point)))
                .forEach(point -> own.add(Digest.rounded(point.number("time"))));
        followed.forEach(row -> row.numbers("censored").forEach(time -> own.add(Digest.rounded(time))));
        BiPredicate<Integer, Integer> apart =
                (from, to) -> own.subSet(times.get(from), times.get(to)).size() >= Withheld.FEWEST;
        // The whole steps are tried first, then their halves, then their quarters.
        NavigableSet<Integer> kept = new TreeSet<>(Set.of(0));
        for (int parts = 1; parts <= 4; parts *= 2) {
            for (int count = 1; count * step / parts < times.size(); count++) {
                int place = count * step / parts;
                Integer next = kept.higher(place);
                if (atRisk.stream().anyMatch(counts -> counts.get(place) > 0)
                        && apart.test(kept.floor(place), place)
                        && (next == null || apart.test(place, next))) {
                    kept.add(place);
                }
            }
        }
        return kept;
    }
}
