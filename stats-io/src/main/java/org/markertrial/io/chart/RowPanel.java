package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A panel with a row for each item: its name at the left, what is drawn for it, and columns of text at the right. */
final class RowPanel {
    private static final double WIDEST_NAME = 17;
    private static final double LEAST_PLOT = 12;
    private static final double GAP = 1.3;
    private static final double PADDING = 0.3;

    /** The painter draws the row at a height, on a scale on which a line of text is 1 high. A heading has none. */
    private record Item(
            String name, List<String> cells, @Nullable ObjDoubleConsumer<Panel> painter) {}

    private final List<String> columns;
    private final List<Item> items = new ArrayList<>();

    /** A column that is empty in every row is left out. */
    RowPanel(String... columns) {
        this.columns = List.of(columns);
    }

    void heading(String text) {
        items.add(new Item(text, List.of(), null));
    }

    void add(String name, List<String> cells, ObjDoubleConsumer<Panel> painter) {
        items.add(new Item(name, cells, painter));
    }

    /** Draws something more in the latest row. */
    void overlay(ObjDoubleConsumer<Panel> more) {
        Item last = items.remove(items.size() - 1);
        add(last.name, last.cells, (panel, y) -> {
            Objects.requireNonNull(last.painter).accept(panel, y);
            more.accept(panel, y);
        });
    }

    void addBar(String name, List<String> cells, Style style, double length) {
        add(name, cells, (panel, y) -> panel.draw(style, Point.rectangle(0, length, y - 0.42, y + 0.42)));
    }

    private double widest(Function<Item, String> text) {
        return Lettering.widest(
                items.stream().filter(item -> item.painter != null).map(text).toList());
    }

    /** {@code guides} are drawn down the rows, each at its value, and break at the headings. */
    void draw(Chart chart, String title, Axis x, Map<Style, Double> guides) {
        double left = GAP + Math.min(WIDEST_NAME, widest(Item::name));
        Map<Integer, Double> ends = new LinkedHashMap<>();
        double right = 0;
        for (int column = 0; column < columns.size(); column++) {
            int index = column;
            double widest = widest(item -> item.cells.get(index));
            if (widest > 0) {
                right += GAP + Math.max(widest, Lettering.BOLD * Lettering.width(columns.get(column)));
                ends.put(column, right);
            }
        }
        // A tall panel can afford to be wide, which spares its headings some lines.
        double headings = Lettering.BOLD
                * Lettering.widest(items.stream()
                        .filter(item -> item.painter == null)
                        .map(Item::name)
                        .toList());
        double plot = Math.max(LEAST_PLOT, Math.min(items.size(), headings + GAP - left - right));
        double whole = (left + plot + right) / Lettering.BOLD;
        Function<Item, List<String>> name =
                item -> Lettering.wrap(item.name, item.painter == null ? whole : WIDEST_NAME);
        ToDoubleFunction<Item> depth = item -> Math.max(1, name.apply(item).size()) + PADDING;
        double height = 1 + PADDING + items.stream().mapToDouble(depth).sum();
        Panel.Room room = new Panel.Room(plot, height * Lettering.LINE, left, right, 0, 1.35);
        Panel panel = chart.panel(title, x, Axis.hidden(-height, 0), room);
        cells(panel, ends, columns, -0.5, true);
        double top = -1;
        double guided = top;
        for (Item item : items) {
            double bottom = top - depth.applyAsDouble(item);
            double middle = (top + bottom) / 2;
            panel.write(new Point(panel.x().from(), middle), -left, 0, name.apply(item), line -> item.painter == null);
            if (item.painter == null) {
                guide(panel, guides, guided, top);
                guided = bottom;
            } else {
                item.painter.accept(panel, middle);
                cells(panel, ends, item.cells, middle, false);
            }
            top = bottom;
        }
        guide(panel, guides, guided, -height);
    }

    private static void cells(Panel panel, Map<Integer, Double> ends, List<String> texts, double y, boolean bold) {
        Point at = new Point(panel.x().to(), y);
        ends.forEach((column, end) -> panel.write(new Panel.Label(at, end, 0, texts.get(column), 1, bold, Style.INK)));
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
        if (chance > 0 && chance < 1 && (chance < 0.0005 || chance >= 0.9995)) {
            return chance < 0.5 ? "<0.1%" : ">99.9%";
        }
        return Double.isNaN(chance) ? "" : String.format(Locale.ROOT, "%.1f%%", 100 * chance);
    }
}
