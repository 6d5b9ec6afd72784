package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** Kaplan-Meier curves at round times only, with the different times of several patients between any two. */
final class CoarseCurves {
    /** A figure has room for the numbers at risk at so many steps. A curve may have four points in each. */
    private static final int MOST_STEPS = 6;

    private CoarseCurves() {}

    /** The curves that an analysis draws, from those and its numbers at risk. */
    static List<Map<String, Object>> of(Row result) {
        List<Row> points = result.table(result.has("strategy_curves") ? "strategy_curves" : "curves");
        Map<String, List<Row>> curves = Row.grouped(points, CoarseCurves::name);
        boolean months = result.text("time_unit").equals("month");
        List<Map<String, Object>> coarse = new ArrayList<>();
        for (Row followed : result.table("follow_up")) {
            List<Row> own = curves.get(name(followed));
            if (own != null) {
                coarse.addAll(curve(own, followed, months));
            }
        }
        return coarse;
    }

    private static String name(Row row) {
        return row.text("treatment") + " " + row.text("marker");
    }

    private static List<Map<String, Object>> curve(List<Row> points, Row followed, boolean months) {
        List<Double> times = followed.numbers("times");
        List<Double> atRisk = followed.numbers("at_risk");
        NavigableMap<Double, Double> heights = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 1.0));
        points.forEach(point -> heights.put(Digest.rounded(point.number("time")), point.number("survival")));
        NavigableSet<Double> own = new TreeSet<>(heights.keySet());
        followed.numbers("censored").forEach(time -> own.add(Digest.rounded(time)));
        boolean monthly = months && times.contains(1.0) && times.get(1) == 1;
        IntStream steps = monthly ? IntStream.of(3, 6, 12, 24, 48) : IntStream.of(5, 10, 20, 50);
        int step = steps.filter(each -> each * MOST_STEPS >= times.size() - 1)
                .findFirst()
                .orElseThrow();
        BiPredicate<Integer, Integer> apart =
                (from, to) -> own.subSet(times.get(from), times.get(to)).size() >= Withheld.FEWEST;
        // The whole steps are tried first, then their halves, then their quarters.
        NavigableSet<Integer> kept = new TreeSet<>(Set.of(0));
        for (int parts = 1; parts <= 4; parts *= 2) {
            for (int count = 1; count * step / parts < times.size(); count++) {
                int place = count * step / parts;
                Integer next = kept.higher(place);
                if (atRisk.get(place) > 0
                        && apart.test(kept.floor(place), place)
                        && (next == null || apart.test(place, next))) {
                    kept.add(place);
                }
            }
        }
        // The height just before a time does not show who had an event at that very time.
        DoubleUnaryOperator height =
                time -> heights.headMap(time, false).lastEntry().getValue();
        return kept.stream()
                .map(place -> Trees.pairs(
                        "marker", followed.text("marker"),
                        "treatment", followed.text("treatment"),
                        "time", times.get(place),
                        "at_risk", atRisk.get(place).longValue(),
                        "survival", height.applyAsDouble(times.get(place)),
                        "labelled", place % step == 0))
                .toList();
    }
}
