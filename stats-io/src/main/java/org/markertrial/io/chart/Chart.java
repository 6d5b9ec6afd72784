package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.chart.Style.Symbol;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** One figure: some panels under a title, with one legend. It applies the user's choices as it is built. */
public final class Chart {
    /** Okabe and Ito's colours, which colour-blind readers can tell apart. Their yellow is too faint for a line. */
    private static final List<String> PALETTE =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

    private static final List<Dash> DASHES = List.of(Dash.SOLID, Dash.DASHED, Dash.DOTTED);
    private static final List<Symbol> SYMBOLS =
            List.of(Symbol.CIRCLE, Symbol.TRIANGLE, Symbol.SQUARE, Symbol.DIAMOND, Symbol.RING, Symbol.BOX);

    private final Fields options;
    private final List<String> colours;
    private final List<Panel> panels = new ArrayList<>();
    private final Map<String, Style> series = new HashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> unused = new LinkedHashSet<>();
    private String title = "";

    /** The options are named as in R: {@code main}, {@code xlab}, {@code ylab}, {@code xlim}, {@code ylim}, {@code col}. */
    Chart(Map<String, Object> given) {
        options = new Fields("plot", given).allowing("main", "xlab", "ylab", "xlim", "ylim", "col");
        colours = options.has("col") ? Require.some("col", options.texts("col"), Limits.POINTS) : PALETTE;
        colours.forEach(colour -> Require.that(
                colour.matches("#\\p{XDigit}{6}"),
                "col",
                "`col` is " + Trees.show(colour) + ", but must look like \"#0072B2\"."));
    }

    public String title() {
        return Objects.requireNonNullElse(options.text("main"), title);
    }

    void title(String text) {
        title = text;
    }

    /** What a reader must know to read it. */
    public String caption() {
        return String.join(" ", notes);
    }

    void note(String sentence) {
        notes.add(sentence);
    }

    public List<Panel> panels() {
        return List.copyOf(panels);
    }

    /** The options that mean nothing for this figure. */
    public List<String> unused() {
        return List.copyOf(unused);
    }

    /** Panels with text beside them are stacked; others make a grid. */
    int columns() {
        if (panels.stream().anyMatch(panel -> panel.room().left() > 0)) {
            return 1;
        }
        return panels.size() <= 3 ? panels.size() : (int) Math.ceil(Math.sqrt(panels.size()));
    }

    /** Those that are drawn, in the order of their first use. */
    List<Style> styles() {
        return panels.stream()
                .flatMap(panel -> panel.marks().stream())
                .map(Panel.Mark::style)
                .distinct()
                .toList();
    }

    public List<Style> legend() {
        return styles().stream().filter(style -> !style.label().isEmpty()).toList();
    }

    /** The width of the legend's longest label. */
    double legendWidth() {
        return Lettering.widest(legend().stream().map(Style::label).toList());
    }

    String colour(int index) {
        return colours.get(index % colours.size());
    }

    /** A line with symbols, which keeps its look in every panel. */
    Style series(String label) {
        int index = series.size();
        return series.computeIfAbsent(label, key -> series(label, index));
    }

    /** The one that has this place among them. */
    Style series(String label, int index) {
        return Style.line(label, colour(index))
                .with(dash(index / colours.size()))
                .with(SYMBOLS.get(index % SYMBOLS.size()));
    }

    static Dash dash(int index) {
        return DASHES.get(index % DASHES.size());
    }

    /** Draws a line for each group of rows. One with no name is left out of the legend. */
    void lines(Panel panel, Map<String, List<Row>> groups, String x, String y) {
        List<List<Point>> drawn = new ArrayList<>();
        groups.forEach((name, rows) -> {
            List<Point> points = Point.along(rows, x, y);
            panel.draw(series(name), points);
            if (drawn.stream().anyMatch(other -> coincide(panel.y(), other, points))) {
                note("Some lines lie on top of others.");
            }
            drawn.add(points);
        });
    }

    private static boolean coincide(Axis y, List<Point> first, List<Point> second) {
        IntPredicate close =
                i -> Math.abs(y.share(first.get(i).y()) - y.share(second.get(i).y())) < 0.005;
        return first.size() == second.size() && IntStream.range(0, first.size()).allMatch(close);
    }

    Panel panel(String heading, Axis x, Axis y) {
        return panel(heading, x, y, Panel.Room.USUAL);
    }

    Panel panel(String heading, Axis x, Axis y, Panel.Room room) {
        Axis across = chosen(x, "xlab", "xlim");
        Axis up = chosen(y, "ylab", "ylim");
        Panel panel = new Panel(heading, across, up, room, new ArrayList<>(), new ArrayList<>());
        panels.add(panel);
        return panel;
    }

    private Axis chosen(Axis own, String label, String limits) {
        Axis axis = own.labelled(Objects.requireNonNullElse(options.text(label), own.label()));
        if (!options.has(limits)) {
            return axis;
        }
        if (axis.scale() == Axis.Scale.HIDDEN) {
            unused.add(limits);
            return axis;
        }
        List<Double> ends = options.numbers(limits);
        double from = ends.size() == 2 ? ends.get(0) : Double.NaN;
        double to = ends.size() == 2 ? ends.get(1) : Double.NaN;
        boolean apart = Double.isFinite(to - from) && to - from > 1e-9 * Math.abs(from) + 1e-100;
        Require.that(apart, limits, "`" + limits + "` must be two finite numbers, the lower first.");
        boolean log = axis.scale() == Axis.Scale.LOG;
        Require.value(!log || from > 0, limits, from, "above 0, as that axis has a log scale");
        return axis.between(from, to);
    }
}
