package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.tree.Trees;

/** A chart as plain data, for R. */
public final class ChartTrees {
    /** ggplot2 leaves more space around things than {@link PageLayout} does, so its text is this much smaller. */
    private static final double LOOSER = 1.1;

    /** A row of a ggplot's data: one point of the mark with this number. */
    record Vertex(double x, double y, @Nullable String series, Panel.Kind kind, int mark) {}

    private ChartTrees() {}

    /** For base graphics: laid out on a page of this many ems, with the axes of its last panel. */
    public static Map<String, Object> onPage(Chart chart, double width, double height) {
        Panel last = chart.panels().get(chart.panels().size() - 1);
        Map<String, Object> tree = Trees.of(PageLayout.of(chart, width, height));
        tree.putAll(Trees.pairs("x", Trees.of(last.x()), "y", Trees.of(last.y()), "unused", chart.unused()));
        return tree;
    }

    /** For ggplot2, which does its own layout: in the data's units, with text wrapped to suit a page of this many ems. */
    public static Map<String, Object> of(Chart chart, double width, double height) {
        double across = PageLayout.of(chart, width, height).width() - 1;
        Map<Style, String> keys = new LinkedHashMap<>();
        List<Map<String, Object>> styles = new ArrayList<>();
        for (Style style : chart.styles()) {
            String label = wrapped(style.label(), across - 6);
            String key = label.isEmpty() || keys.containsValue(label) ? label + " (" + (keys.size() + 1) + ")" : label;
            keys.put(style, key);
            styles.add(Trees.with(Trees.of(style), "key", key));
        }
        List<Map<String, Object>> panels = chart.panels().stream()
                .map(panel -> panel(panel, keys, across / chart.columns()))
                .toList();
        Map<String, Object> tree = Trees.pairs("width", LOOSER * across);
        tree.put("title", wrapped(chart.title(), across / 1.25));
        tree.put("caption", wrapped(chart.caption(), across / 0.8));
        tree.put("columns", (long) chart.columns());
        tree.put("legend_columns", Math.max(1, (long) (across / (3.5 + 0.8 * chart.legendWidth()))));
        tree.put("styles", styles);
        tree.put("panels", panels);
        tree.put("unused", chart.unused());
        return tree;
    }

    private static String wrapped(String text, double width) {
        return String.join("\n", Lettering.wrap(text, width));
    }

    private static Map<String, Object> panel(Panel panel, Map<Style, String> keys, double across) {
        List<Vertex> vertices = new ArrayList<>();
        int number = 0;
        for (Panel.Mark mark : panel.marks()) {
            number++;
            for (Point point : mark.points()) {
                vertices.add(new Vertex(point.x(), point.y(), keys.get(mark.style()), mark.kind(), number));
            }
        }
        List<Map<String, Object>> labels = Trees.rows(Trees.plain(panel.labels()));
        labels.forEach(label -> label.putAll(Trees.map(label.remove("at"))));
        return Trees.pairs(
                "title", wrapped(panel.title(), across / LOOSER),
                "x", axis(panel.x(), across - 3),
                "y", axis(panel.y(), 14),
                "room", Trees.of(panel.room()),
                "marks", Trees.plain(vertices),
                "labels", labels);
    }

    private static Map<String, Object> axis(Axis axis, double width) {
        Map<String, Object> tree = Trees.of(axis.labelled(wrapped(axis.label(), width)));
        tree.putAll(Trees.pairs("ticks", axis.ticks(), "tick_labels", axis.tickLabels()));
        return tree;
    }
}
