package org.markertrial.io.audit;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.tree.CutoffProfile;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** A threshold analysis's curves at round values of each marker, with several patients between any two. */
final class CoarseCutoffs {
    private static final int MOST_INTERVALS = 20;

    private CoarseCutoffs() {}

    /** The tables `coarse_profile` and `coarse_benefit`. */
    static Map<String, Object> of(Row result, List<String> markers) {
        List<Map<String, Object>> profile = new ArrayList<>();
        List<Map<String, Object>> benefit = new ArrayList<>();
        for (int m = 0; m < markers.size(); m++) {
            NavigableMap<Double, Double> statistics = CutoffProfile.largest(result, m, "statistic", Digest::rounded);
            List<Double> edges = statistics.isEmpty()
                    ? List.of()
                    : edges(CutoffProfile.largest(result, m, "patients", Digest::rounded));
            for (int i = 1; i < edges.size(); i++) {
                double from = edges.get(i - 1);
                double to = edges.get(i);
                double largest = Collections.max(
                        statistics.subMap(from, i == 1, to, true).values());
                profile.add(Trees.pairs("marker", markers.get(m), "from", from, "to", to, "statistic", largest));
            }
            if (m < result.table("cutoff").size()) {
                benefit.addAll(benefit(result, result.table("cutoff").get(m), edges));
            }
        }
        return Trees.pairs("coarse_profile", profile, "coarse_benefit", benefit);
    }

    /** Each edge is the roundest number in a range that holds several patients, so it says little of any of them. */
    private static List<Double> edges(NavigableMap<Double, Double> patients) {
        double first = patients.firstKey();
        double last = patients.lastKey();
        double fewest = Math.max(
                Withheld.FEWEST,
                Math.abs(patients.getOrDefault(first, 0.0) - patients.getOrDefault(last, 0.0)) / MOST_INTERVALS);
        DoubleUnaryOperator onward = from -> patients.tailMap(from, false).entrySet().stream()
                .filter(next -> Math.abs(next.getValue() - patients.getOrDefault(from, 0.0)) >= fewest)
                .mapToDouble(Map.Entry::getKey)
                .findFirst()
                .orElse(Double.NaN);
        double room = last > first ? (last - first) / MOST_INTERVALS * 2 : Math.max(1, Math.abs(first));
        List<Double> edges = new ArrayList<>(List.of(
                0 - roundest(-first, -(first > 0 ? Math.max(first - room, first / 2) : first - room))));
        for (double start = first; !Double.isNaN(onward.applyAsDouble(start)); ) {
            double end = Objects.requireNonNull(patients.lowerKey(onward.applyAsDouble(start)));
            if (Double.isNaN(onward.applyAsDouble(end))) {
                break;
            }
            edges.add(roundest(end, onward.applyAsDouble(end)));
            start = Objects.requireNonNull(patients.higherKey(edges.get(edges.size() - 1)));
        }
        edges.add(roundest(last, last + room));
        return edges;
    }

    /** The number with the fewest digits from {@code low} up to, but not including, {@code high}. */
    private static double roundest(double low, double high) {
        BigDecimal end = BigDecimal.valueOf(high);
        BigDecimal start = BigDecimal.valueOf(low);
        return IntStream.rangeClosed(-309, start.scale())
                .mapToObj(scale -> start.setScale(scale, RoundingMode.CEILING))
                .filter(round -> round.compareTo(end) < 0)
                .findFirst()
                .orElse(start)
                .doubleValue();
    }

    /** The curve is level between a cut-off and the next one on the side that benefits. */
    private static List<Map<String, Object>> benefit(Row result, Row cutoff, List<Double> edges) {
        NavigableMap<Double, Row> steps = new TreeMap<>();
        result.table("benefit").stream()
                .filter(step -> step.text("marker").equals(cutoff.text("marker")))
                .forEach(step -> steps.put(Digest.rounded(step.number("value")), step));
        return edges.stream()
                .flatMap(edge -> Stream.ofNullable(
                                cutoff.text("side").equals(">") ? steps.ceilingEntry(edge) : steps.floorEntry(edge))
                        .map(step -> Trees.with(step.getValue().values(), "value", edge)))
                .toList();
    }
}
