package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Puts patients into a graph's bands: by a score and its cut points, or by a column that names them. */
public final class BandColumn {
    private static final List<String> GROUPS = List.of("negative", "positive");

    private final GraphDesign design;

    /** The bands that the design names, the lowest first as far as it shows that. */
    private final List<String> named;

    /** The bands met so far. A decoded marker is a place in this list, from 1. */
    private final List<String> found = new ArrayList<>();

    private final Map<String, Double> lowerBounds = new HashMap<>();

    BandColumn(GraphDesign design) {
        this.design = design;
        named = design.namedBands();
    }

    /** The cut points as they are given: a list, or each band's under its name. */
    public static Object cutPoints(Fields columns) {
        if (!(columns.raw("cut_points") instanceof Map)) {
            return columns.numbers("cut_points");
        }
        Map<String, Double> bounds = new TreeMap<>();
        Trees.map(columns.raw("cut_points"))
                .forEach((band, bound) -> bounds.put(band, Fields.toNumber("cut_points", bound)));
        return columns.note("cut_points", bounds);
    }

    Column read(Reading reading) {
        Fields columns = reading.columns;
        int markers = Trees.list(columns.raw("marker")).size();
        Require.that(markers <= 1, "marker", "Only a threshold design takes several markers.");
        Column column = reading.column("marker");
        if (!columns.has("cut_points") && !named.isEmpty() && GROUPS.containsAll(named)) {
            Column flags = Coding.decode(Role.MARKER, column, reading);
            return column.decodedAs(
                    flags.mapped(flag -> flag == 0 || flag == 1 ? place(GROUPS.get((int) flag)) : Double.NaN));
        }
        Require.that(
                !Role.MARKER.isNamedIn(columns.given()),
                "positive",
                "`positive` and `negative` are for bands of those names. Give a column that names each patient's band, or `cut_points`.");
        return column.decodedAs(columns.has("cut_points") ? cut(reading, column) : byName(reading, column));
    }

    private double place(String band) {
        if (!found.contains(band)) {
            found.add(band);
        }
        return found.indexOf(band) + 1.0;
    }

    /** Each band by its lowest score. The band below them all is the one that the design names and the cut points do not. */
    private NavigableMap<Double, String> bands(Fields columns) {
        Map<String, Object> bounds = new LinkedHashMap<>(Trees.map(cutPoints(columns)));
        if (bounds.isEmpty()) {
            List<Double> cuts = columns.numbers("cut_points");
            Require.that(
                    design.bands().size() == cuts.size() + 1,
                    "cut_points",
                    "Give each of the `cut_points` under the name of the band that starts there, such as middle = 1 and high = 10."
                            + " Or list all " + (cuts.size() + 1) + " of the design's `bands`, the lowest first.");
            for (int i = 0; i < cuts.size(); i++) {
                Require.that(i == 0 || cuts.get(i) > cuts.get(i - 1), "cut_points", "`cut_points` must increase.");
                bounds.put(named.get(i + 1), cuts.get(i));
            }
        }
        NavigableMap<Double, String> bands = new TreeMap<>();
        bounds.forEach((band, given) -> {
            double bound = Fields.toNumber("cut_points", given) + 0.0;
            Require.value(bound < Double.POSITIVE_INFINITY, "cut_points", bound, "the lowest score of its band");
            Require.that(
                    bands.put(bound, band) == null,
                    "cut_points",
                    "Two of the `cut_points` are " + Words.exact(bound) + ", which leaves a band empty.");
        });
        List<String> rest =
                named.stream().filter(band -> !bounds.containsKey(band)).toList();
        Require.that(
                rest.size() <= (bands.containsKey(Double.NEGATIVE_INFINITY) ? 0 : 1),
                "cut_points",
                "`cut_points` gives no lowest score for " + Words.quoted(rest)
                        + ". Only the lowest band can go without.");
        bands.values().forEach(this::place);
        rest.forEach(this::place);
        bands.putIfAbsent(
                Double.NEGATIVE_INFINITY, rest.isEmpty() ? "below " + Words.exact(bands.firstKey()) : rest.get(0));
        List<String> rising =
                bands.values().stream().filter(design.bands()::contains).toList();
        List<String> falling = new ArrayList<>(rising);
        Collections.reverse(falling);
        Require.that(
                design.bands().equals(rising) || design.bands().equals(falling),
                "cut_points",
                "`cut_points` puts the bands in the order " + Words.quoted(rising) + ", but the design's `bands` are "
                        + Words.quoted(design.bands()) + ".");
        bands.forEach((bound, band) -> lowerBounds.put(band, bound));
        return bands;
    }

    private double[] cut(Reading reading, Column column) {
        NavigableMap<Double, String> bands = bands(reading.columns);
        Column scores = reading.numbers(column, " With `cut_points`, the marker is a score.");
        double[] places = new double[reading.table.size()];
        for (int row : reading.filter.rows()) {
            double score = scores.at(row) + 0.0;
            places[row] = Double.isNaN(score)
                    ? Double.NaN
                    : place(Objects.requireNonNull(bands.floorEntry(score)).getValue());
        }
        StringJoiner ranges = new StringJoiner("; ", "Bands of " + column + ": ", ".");
        bands.forEach((from, band) -> {
            if (found.contains(band)) {
                ranges.add("\"" + band + "\" is " + range(from, bands.higherKey(from)));
            }
        });
        reading.say(ranges.toString());
        return places;
    }

    private static String range(double from, @Nullable Double to) {
        if (Double.isInfinite(from)) {
            return to == null ? "any score" : "below " + Words.exact(to);
        }
        return Words.exact(from) + " or more" + (to == null ? "" : ", and below " + Words.exact(to));
    }

    private double[] byName(Reading reading, Column column) {
        Categories categories = new Categories(column, reading);
        List<Double> values = reading.distinct(column);
        Lookup lookup = new Lookup(column, reading::say);
        List<String> levels = column.levels(values);
        Map<Double, String> names = new HashMap<>();
        for (String band : named) {
            List<Double> own = lookup.find("bands", band);
            Require.that(
                    !own.isEmpty() || (!design.bands().isEmpty() && named.containsAll(levels)),
                    "marker",
                    "The design names the band \"" + band + "\", but " + column + " holds " + column.list(values)
                            + ". For a score, give `cut_points`.");
            own.forEach(value -> Require.that(
                    names.put(value, band) == null,
                    "bands",
                    "Two bands both name " + column.show(value) + " of " + column + "."));
        }
        Require.that(
                levels.size() <= Limits.BANDS,
                "marker",
                column + " has more than " + Limits.BANDS
                        + " values, too many for bands. For a score, give `cut_points`.");
        double[] places = new double[column.values().length];
        for (int row : reading.filter.rows()) {
            double value = column.at(row);
            String own = categories.at(row);
            places[row] = own == null
                    ? Double.NaN
                    : place(names.getOrDefault(value, column.labels().getOrDefault(value, own)));
        }
        reading.say("Each value of " + column + " is a band.");
        return places;
    }

    /** In an order that does not depend on that of the rows, so that a record replays from any copy of the data. */
    List<String> bands() {
        List<String> unknown =
                found.stream().filter(band -> !named.contains(band)).sorted().toList();
        unknown.forEach(band -> Require.that(
                named.stream().map(Lookup::likeness).noneMatch(Lookup.likeness(band)::equals),
                "marker",
                "The data have the band \"" + band
                        + "\", which differs from one of the design's only in how it is written. Write them alike."));
        Require.that(
                unknown.isEmpty() || design.bands().isEmpty(),
                "marker",
                "The data have the band" + (unknown.size() > 1 ? "s " : " ") + Words.quoted(unknown)
                        + ", but the design's `bands` are " + Words.quoted(design.bands()) + ".");
        return Stream.concat(unknown.stream(), named.stream())
                .sorted(Comparator.comparingDouble(band -> lowerBounds.getOrDefault(band, 0.0)))
                .toList();
    }

    /** The data with their marker as places in {@link #bands}. */
    TrialData renumbered(TrialData data) {
        int[] places = found.stream().mapToInt(bands()::indexOf).toArray();
        Variable marker = data.markers().get(0);
        IntToDoubleFunction place =
                row -> Double.isNaN(marker.get(row)) ? Double.NaN : places[(int) marker.get(row) - 1] + 1;
        return data.withMarkers(List.of(Variable.of(marker.name(), marker.size(), place)));
    }
}
