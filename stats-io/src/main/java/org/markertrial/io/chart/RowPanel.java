package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A panel with a row for each item: its name at the left, what is drawn for it, and columns of text at the right. */
final class RowPanel {
    private static final double WIDEST_NAME = 17;
    private static final double LEAST_PLOT = 12;
    private static final double GAP = 1.3;
    private static final double PADDING = 0.3;

    /** Draws one row, at a height at which a line of text is 1 high. */
    interface Painter {
        void paint(Panel panel, double y);
    }

    private record Item(
            String name, List<String> cells, @Nullable Painter painter) {}

    private final List<String> columns;
    private final List<Item> items = new ArrayList<>();

    /** A column that is empty in every row is left out. */
    RowPanel(String... columns) {
        this.columns = List.of(columns);
    }

    void heading(String text) {
        items.add(new Item(text, List.of(), null));
    }

    void add(String name, List<String> cells, Painter painter) {
        items.add(new Item(name, cells, painter));
    }

    void addBar(String name, List<String> cells, Style style, double length) {
        add(name, cells, (panel, y) -> panel.draw(style, Point.rectangle(0, length, y - 0.42, y + 0.42)));
    }

    private List<String> cells(int column) {
        return items.stream()
                .filter(item -> item.painter != null)
                .map(item -> item.cells.get(column))
                .toList();
    }

    /** {@code guides} are drawn down the rows, each at its value, and break at the headings. */
    Panel draw(Chart chart, String title, Axis x, Map<Style, Double> guides) {
        double left = GAP
                + Math.min(
                        WIDEST_NAME,
                        Lettering.widest(items.stream()
                                .filter(item -> item.painter != null)
                                .map(Item::name)
                                .toList()));
        Map<Integer, Double> ends = new LinkedHashMap<>();
        double right = 0;
        for (int column = 0; column < columns.size(); column++) {
            double widest = Lettering.widest(cells(column));
            if (widest > 0) {
                right += GAP + Math.max(widest, 1.1 * Lettering.width(columns.get(column)));
                ends.put(column, right);
            }
        }
        double whole = (left + LEAST_PLOT + right) / 1.1;
        List<List<String>> names = items.stream()
                .map(item -> Lettering.wrap(item.name, item.painter == null ? whole : WIDEST_NAME))
                .toList();
        double height = 1
                + PADDING
                + names.stream()
                        .mapToDouble(lines -> Math.max(1, lines.size()) + PADDING)
                        .sum();
        Panel panel = chart.panel(
                title,
                x,
                Axis.hidden(-height, 0),
                new Panel.Room(LEAST_PLOT, height * Lettering.LINE, left, right, 0, 1.35));
        ends.forEach((column, end) ->
                panel.write(cell(panel, columns.get(column), end, -0.5).bold(true)));
        double top = -1;
        double guided = top;
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            double bottom = top - Math.max(1, names.get(i).size()) - PADDING;
            double middle = (top + bottom) / 2;
            panel.write(
                    new Point(panel.x().from(), middle),
                    -left,
                    names.get(i),
                    (label, line) -> label.aligned(0).bold(item.painter == null));
            if (item.painter == null) {
                guide(panel, guides, guided, top);
                guided = bottom;
            } else {
                item.painter.paint(panel, middle);
                ends.forEach((column, end) -> panel.write(cell(panel, item.cells.get(column), end, middle)));
            }
            top = bottom;
        }
        guide(panel, guides, guided, -height);
        return panel;
    }

    private static Panel.Label cell(Panel panel, String text, double end, double y) {
        return Panel.Label.of(panel.x().to(), y, text).moved(end, 0).aligned(1);
    }

    private static void guide(Panel panel, Map<Style, Double> guides, double top, double bottom) {
        if (top > bottom) {
            guides.forEach((style, at) -> panel.draw(style, new Point(at, top), new Point(at, bottom)));
        }
    }

    /** A count as a cell; empty if it is not known. */
    static String whole(double count) {
        return Double.isNaN(count) ? "" : Long.toString(Math.round(count));
    }

    /** A chance as a cell. Only a certainty is shown as 0% or 100%. */
    static String percent(double chance) {
        return Double.isNaN(chance)
                ? ""
                : chance > 0 && chance < 0.0005
                        ? "<0.1%"
                        : chance < 1 && chance >= 0.9995
                                ? ">99.9%"
                                : String.format(Locale.ROOT, "%.1f%%", 100 * chance);
    }

    static Axis chance(String label) {
        return Axis.chance(label).between(0, 1);
    }
}
