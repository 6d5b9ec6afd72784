package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Lays a chart out on a page: its title, its legend, its panels in a grid, and its caption. Lengths are in ems. */
public final class PageLayout {
    private static final double EDGE = 0.7;
    private static final double TITLE = 1.15;
    private static final double SMALL = 0.88;
    private static final double KEY = 2.5;
    private static final double LEAST_WIDTH = 28;
    private static final double PAGE_WIDTH = 50;
    private static final Style GRID =
            Style.line("", "#E8E8E8", Style.Dash.SOLID).thin();

    private final Chart chart;
    private final List<Panel> panels;
    private final double width;
    private final double left;
    private final double right;
    private final double cell;
    private final Pen pen = new Pen();

    private PageLayout(Chart chart, double asked) {
        this.chart = chart;
        panels = chart.panels();
        left = most(panel -> panel.room().left()
                + (panel.y().label().isEmpty() ? 0 : 2.6)
                + (panel.y().scale() == Axis.Scale.HIDDEN
                        ? 0
                        : SMALL * Lettering.widest(panel.y().tickLabels()) + 0.7));
        right = Math.max(1, most(panel -> panel.room().right()));
        width = Math.max(
                asked,
                Math.max(
                        LEAST_WIDTH,
                        2 * EDGE
                                + chart.columns()
                                        * (left
                                                + right
                                                + most(panel -> panel.room().width()))));
        cell = (width - 2 * EDGE) / chart.columns();
    }

    /** At a size that suits a page of a report. */
    public static Drawing of(Chart chart) {
        PageLayout layout = new PageLayout(chart, PAGE_WIDTH);
        return layout.draw(chart.panels().size() == 1 ? 2.2 : 1.5, 0);
    }

    /** On a page of this shape. If the chart needs more ems than these, the drawing has more: its text is smaller. */
    public static Drawing of(Chart chart, double width, double height) {
        Drawing least = new PageLayout(chart, width).draw(1, 0);
        double wide = Math.max(least.width(), least.height() * width / height);
        double tall = wide * height / width;
        PageLayout fitted = new PageLayout(chart, wide);
        double panels =
                fitted.rows().stream().mapToDouble(row -> height(row, 1)).sum();
        double stretch = 1 + Math.max(0, tall - fitted.draw(1, 0).height()) / panels;
        double spare = tall - new PageLayout(chart, wide).draw(stretch, 0).height();
        return new PageLayout(chart, wide).draw(stretch, spare / 2);
    }

    private double most(ToDoubleFunction<Panel> length) {
        return panels.stream().mapToDouble(length).max().orElse(0);
    }

    private List<List<Panel>> rows() {
        return IntStream.iterate(0, first -> first < panels.size(), first -> first + chart.columns())
                .mapToObj(first -> panels.subList(first, Math.min(panels.size(), first + chart.columns())))
                .toList();
    }

    private static double height(List<Panel> row, double stretch) {
        return row.stream()
                .map(Panel::room)
                .mapToDouble(room -> room.height() * Math.min(stretch, room.stretch()))
                .max()
                .orElse(0);
    }

    /** {@code spare} is left empty above and below. */
    private Drawing draw(double stretch, double spare) {
        double top = legend(0.4
                + pen.write(
                        Lettering.wrap(chart.title(), (width - 2 * EDGE) / TITLE / 1.1),
                        EDGE,
                        EDGE + spare,
                        0,
                        TITLE,
                        true));
        List<Drawing.Frame> frames = new ArrayList<>();
        for (List<Panel> row : rows()) {
            double start = top
                    + 0.5
                    + Lettering.LINE
                            * row.stream()
                                    .mapToInt(panel -> heading(panel).size())
                                    .max()
                                    .orElse(0);
            double end = start + height(row, stretch);
            for (int column = 0; column < row.size(); column++) {
                double edge = EDGE + column * cell;
                Panel.Room room = row.get(column).room();
                // Stacked tables of text each reach both edges of the page.
                Drawing.Frame frame = new Drawing.Frame(
                        edge + left - most(panel -> panel.room().left()) + room.left(),
                        edge + cell - Math.max(1, room.right()),
                        start,
                        end);
                frames.add(frame);
                top = Math.max(top, panel(row.get(column), frame, edge) + 0.4);
            }
        }
        top = pen.write(Lettering.wrap(chart.caption(), (width - 2 * EDGE) / SMALL), EDGE, top, 0, SMALL, false);
        return pen.drawing(width, top + EDGE + spare, frames);
    }

    /** Its entries flow in columns of one width. Returns where it ends. */
    private double legend(double top) {
        List<Style> styles = chart.legend();
        double column = Math.min(
                width - 2 * EDGE,
                KEY
                        + 1
                        + SMALL
                                * Lettering.widest(
                                        styles.stream().map(Style::label).toList()));
        int across = Math.max(1, (int) ((width - 2 * EDGE) / column));
        double start = top;
        double end = top;
        for (int i = 0; i < styles.size(); i++) {
            start = i % across == 0 ? end : start;
            double x = EDGE + i % across * column;
            pen.key(styles.get(i), new Point(x, start + SMALL * Lettering.LINE / 2));
            end = Math.max(
                    end,
                    0.15
                            + pen.write(
                                    Lettering.wrap(styles.get(i).label(), (column - KEY) / SMALL),
                                    x + KEY,
                                    start,
                                    0,
                                    SMALL,
                                    false));
        }
        return end;
    }

    private List<String> heading(Panel panel) {
        return Lettering.wrap(panel.title(), (panel.room().left() > 0 ? cell : cell - left) / 1.1);
    }

    /** Returns where what is written under it ends. */
    private double panel(Panel panel, Drawing.Frame frame, double edge) {
        List<String> heading = heading(panel);
        pen.write(
                heading,
                panel.room().left() > 0 ? edge : frame.left(),
                frame.top() - 0.2 - Lettering.LINE * heading.size(),
                0,
                1,
                true);
        double bottom = axes(panel, frame, edge);
        panel.marks()
                .forEach(mark -> pen.draw(
                        mark.kind(),
                        mark.style(),
                        mark.points().stream()
                                .map(point -> frame.place(panel.share(point)))
                                .toList()));
        for (Panel.Label label : panel.labels()) {
            Point at = frame.place(panel.share(label.at())).plus(label.right(), -label.up());
            pen.write(new Drawing.Text(
                    at.x(), at.y(), label.text(), label.align(), 1, label.bold(), label.colour(), false));
        }
        return bottom + panel.room().below();
    }

    private double axes(Panel panel, Drawing.Frame frame, double edge) {
        Axis x = panel.x();
        Axis y = panel.y();
        List<Double> yTicks = y.ticks();
        List<String> yLabels = y.tickLabels();
        for (int i = 0; i < yLabels.size(); i++) {
            Point at = frame.place(new Point(0, y.share(yTicks.get(i))));
            pen.line(GRID, at, new Point(frame.right(), at.y()));
            pen.line(Style.RULE, at, at.plus(-0.3, 0));
            pen.write(new Drawing.Text(at.x() - 0.5, at.y(), yLabels.get(i), 1, SMALL, false, Style.INK, false));
        }
        List<Double> xTicks = x.ticks();
        List<String> xLabels = x.tickLabels();
        boolean crowded = SMALL * (Lettering.widest(xLabels) + 0.4) * xLabels.size() > frame.right() - frame.left();
        for (int i = 0; i < xLabels.size(); i++) {
            Point at = frame.place(new Point(x.share(xTicks.get(i)), 0));
            pen.line(Style.RULE, at, at.plus(0, 0.3));
            pen.write(
                    crowded && i % 2 == 1 ? List.of() : List.of(xLabels.get(i)),
                    at.x(),
                    at.y() + 0.35,
                    0.5,
                    SMALL,
                    false);
        }
        Point corner = frame.place(new Point(0, 0));
        if (y.scale() != Axis.Scale.HIDDEN) {
            pen.line(Style.RULE, corner, frame.place(new Point(0, 1)));
        }
        if (x.scale() != Axis.Scale.HIDDEN) {
            pen.line(Style.RULE, corner, frame.place(new Point(1, 0)));
        }
        List<String> upright = Lettering.wrap(
                y.label(), Math.max(frame.bottom() - frame.top() + 2, 0.65 * Lettering.width(y.label())));
        for (int i = 0; i < upright.size(); i++) {
            pen.write(new Drawing.Text(
                    edge + 1.7 - 1.1 * (upright.size() - 1 - i),
                    (frame.top() + frame.bottom()) / 2,
                    upright.get(i),
                    0.5,
                    1,
                    false,
                    Style.INK,
                    true));
        }
        return pen.write(
                Lettering.wrap(x.label(), frame.right() - frame.left() + 2 * Math.min(left, right)),
                (frame.left() + frame.right()) / 2,
                frame.bottom() + (xLabels.isEmpty() ? 0 : 1.6),
                0.5,
                1,
                false);
    }
}
