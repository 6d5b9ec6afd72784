package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/** A chart as plain data, for R. */
public final class ChartTrees {
    /** ggplot2 leaves more space around things than {@link PageLayout} does, so its text is this much smaller. */
    private static final double LOOSER = 1.1;

    private ChartTrees() {}

    /** For base graphics: laid out on a page of this many ems. A path's pieces are parted by missing values. */
    public static Map<String, Object> onPage(Chart chart, double width, double height) {
        Drawing drawing = PageLayout.of(chart, width, height);
        Panel last = chart.panels().get(chart.panels().size() - 1);
        return Trees.pairs(
                "width",
                drawing.width(),
                "height",
                drawing.height(),
                "paths",
                drawing.paths().stream()
                        .map(path -> Trees.pairs(
                                "colour",
                                path.colour(),
                                "fill",
                                path.fill(),
                                "dash",
                                Words.label(path.dash()),
                                "width",
                                path.width(),
                                "x",
                                parted(path, Point::x),
                                "y",
                                parted(path, Point::y)))
                        .toList(),
                "texts",
                Trees.plain(drawing.texts()),
                "frame",
                Trees.plain(drawing.frames().get(drawing.frames().size() - 1)),
                "x",
                Trees.plain(last.x()),
                "y",
                Trees.plain(last.y()),
                "unused",
                chart.unused());
    }

    private static List<Double> parted(Drawing.Path path, ToDoubleFunction<Point> coordinate) {
        return path.pieces().stream()
                .flatMapToDouble(piece ->
                        DoubleStream.concat(piece.stream().mapToDouble(coordinate), DoubleStream.of(Double.NaN)))
                .boxed()
                .toList();
    }

    /** For ggplot2, which does its own layout: in the data's units, with text wrapped to suit a page of this many ems. */
    public static Map<String, Object> of(Chart chart, double width, double height) {
        double across = PageLayout.of(chart, width, height).width() - 1;
        Map<Style, String> keys = new LinkedHashMap<>();
        for (Style style : chart.styles()) {
            String label = wrapped(style.label(), across - 6);
            keys.put(
                    style,
                    label.isEmpty() || keys.containsValue(label) ? label + " (" + (keys.size() + 1) + ")" : label);
        }
        double entry = 3.5
                + 0.8
                        * Lettering.widest(
                                chart.legend().stream().map(Style::label).toList());
        return Trees.pairs(
                "width",
                LOOSER * across,
                "title",
                wrapped(chart.title(), across / 1.25),
                "caption",
                wrapped(chart.caption(), across / 0.8),
                "columns",
                (long) chart.columns(),
                "legend_columns",
                Math.max(1, (long) (across / entry)),
                "styles",
                keys.entrySet().stream()
                        .map(key -> Trees.with(Trees.of(key.getKey()), "key", key.getValue()))
                        .toList(),
                "panels",
                chart.panels().stream()
                        .map(panel -> panel(panel, keys, across / chart.columns()))
                        .toList(),
                "unused",
                chart.unused());
    }

    private static String wrapped(String text, double width) {
        return String.join("\n", Lettering.wrap(text, width));
    }

    private static Map<String, Object> panel(Panel panel, Map<Style, String> keys, double across) {
        List<Map<String, Object>> points = new ArrayList<>();
        long number = 0;
        for (Panel.Mark mark : panel.marks()) {
            number++;
            for (Point point : mark.points()) {
                points.add(Trees.pairs(
                        "x",
                        point.x(),
                        "y",
                        point.y(),
                        "series",
                        keys.get(mark.style()),
                        "kind",
                        Words.label(mark.kind()),
                        "mark",
                        number));
            }
        }

        return Trees.pairs(
                "title",
                wrapped(panel.title(), across / LOOSER),
                "x",
                axis(panel.x(), across - 3),
                "y",
                axis(panel.y(), 14),
                "room",
                Trees.plain(panel.room()),
                "marks",
                points,
                "labels",
                panel.labels().stream()
                        .map(label -> {
                            Map<String, Object> row = Trees.of(label);
                            row.putAll(Trees.map(row.remove("at")));
                            return row;
                        })
                        .toList());
    }

    private static Map<String, Object> axis(Axis axis, double width) {
        Map<String, Object> tree = Trees.of(axis.labelled(wrapped(axis.label(), width)));
        tree.putAll(Trees.pairs("ticks", axis.ticks(), "tick_labels", axis.tickLabels()));
        return tree;
    }
}
