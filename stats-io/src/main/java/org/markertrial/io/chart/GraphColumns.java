package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Many hypotheses in columns. An arrow drops straight to the box below, or else runs in lanes between the boxes, so that it crosses none.
 * It enters at the top, where arrows of the same share have merged. Lengths are in ems.
 */
final class GraphColumns {
    private static final double LANE = 0.5;

    /** Corners are cut by this much, so that a lane that branches differs from two that cross. */
    private static final double BEVEL = 0.35;

    /** The height above a box that an arrow's head and label take. */
    private static final double ENTRY = 1.5;

    /** Its hypotheses, from the top. */
    record Column(String heading, List<Integer> members) {}

    /** Where the arrows of one share enter a hypothesis. */
    private record Port(int target, String label) {
        static Port of(Arrow arrow) {
            return new Port(arrow.target(), arrow.label());
        }
    }

    private final List<Column> columns;
    private final List<Port> ports;

    /** The sources whose arrows run down or up at the left of each column, and at the right of the last. */
    private final List<List<Integer>> uprights;

    /** The ports to which arrows run above each row. */
    private final List<List<Port>> levels;

    private final double width;
    private final double[] lefts;
    private final double[] tops;
    private final double[] heights;

    private GraphColumns(List<HypothesisBox> boxes, List<Column> columns, List<Arrow> arrows) {
        this.columns = columns;
        int rows =
                columns.stream().mapToInt(column -> column.members.size()).max().orElseThrow();
        ports = arrows.stream().map(Port::of).distinct().toList();
        List<Arrow> routed = arrows.stream().filter(arrow -> !drops(arrow)).toList();
        uprights = IntStream.rangeClosed(0, columns.size())
                .mapToObj(gap -> routed.stream()
                        .filter(arrow -> gap(arrow) == gap)
                        .map(Arrow::source)
                        .distinct()
                        .toList())
                .toList();
        levels = IntStream.range(0, rows)
                .mapToObj(row -> routed.stream()
                        .filter(arrow -> row(arrow.target()) == row)
                        .map(Port::of)
                        .distinct()
                        .toList())
                .toList();
        width = IntStream.range(0, boxes.size())
                .mapToDouble(each -> Math.max(boxes.get(each).width(), room(portsOf(each)) + 1))
                .max()
                .orElseThrow();
        lefts = new double[columns.size() + 1];
        for (int column = 0; column < lefts.length; column++) {
            lefts[column] = (column == 0 ? 0 : lefts[column - 1] + width)
                    + LANE * (2 + uprights.get(column).size());
        }
        heights = new double[rows];
        IntStream.range(0, boxes.size())
                .forEach(each -> heights[row(each)] =
                        Math.max(heights[row(each)], boxes.get(each).height()));
        tops = new double[rows];
        for (int row = 0; row < rows; row++) {
            tops[row] = (row == 0 ? 0 : tops[row - 1] - heights[row - 1])
                    - (arrows.isEmpty() ? LANE : ENTRY)
                    - LANE * (1 + levels.get(row).size());
        }
    }

    static void draw(Chart chart, List<HypothesisBox> boxes, List<Column> columns, List<Arrow> arrows) {
        GraphColumns grid = new GraphColumns(boxes, columns, arrows);
        List<List<String>> headings = columns.stream()
                .map(column -> Lettering.wrap(column.heading, grid.width / Lettering.BOLD))
                .toList();
        double top =
                Lettering.LINE * headings.stream().mapToInt(List::size).max().orElseThrow();
        int last = grid.tops.length - 1;
        Axis x = Axis.hidden(0, grid.lefts[columns.size()]);
        Axis y = Axis.hidden(grid.tops[last] - grid.heights[last] - LANE, top);
        Panel panel = chart.panel("", x, y, new Panel.Room(x.to(), top - y.from(), 0, 0, 0, 1.2));
        for (int column = 0; column < columns.size(); column++) {
            panel.write(
                    new Point(grid.lefts[column] + grid.width / 2, top / 2),
                    0,
                    0.5,
                    headings.get(column),
                    line -> true);
        }
        for (int each = 0; each < boxes.size(); each++) {
            boxes.get(each).draw(panel, grid.centre(each), grid.width, grid.heights[grid.row(each)]);
        }
        arrows.forEach(arrow -> panel.draw(Style.RULE, bevelled(grid.route(arrow))));
        for (Port port : grid.ports) {
            Point tip = grid.tip(port);
            Arrow.head(panel, tip, 0, -1);
            panel.write(new Panel.Label(tip, 0.45, 0.75, port.label, 0, false, Style.INK));
        }
    }

    private int column(int hypothesis) {
        return IntStream.range(0, columns.size())
                .filter(column -> columns.get(column).members.contains(hypothesis))
                .findFirst()
                .orElseThrow();
    }

    private int row(int hypothesis) {
        return columns.get(column(hypothesis)).members.indexOf(hypothesis);
    }

    private Point centre(int hypothesis) {
        return new Point(lefts[column(hypothesis)] + width / 2, tops[row(hypothesis)] - heights[row(hypothesis)] / 2);
    }

    private boolean drops(Arrow arrow) {
        return column(arrow.source()) == column(arrow.target()) && row(arrow.source()) + 1 == row(arrow.target());
    }

    /** The gap into which an arrow leaves: that at its source's left, unless its target lies to the right. */
    private int gap(Arrow arrow) {
        int own = column(arrow.source());
        return column(arrow.target()) > own ? own + 1 : own;
    }

    private List<Port> portsOf(int hypothesis) {
        return ports.stream().filter(port -> port.target == hypothesis).toList();
    }

    private static double room(List<Port> some) {
        return some.stream()
                .mapToDouble(port -> 1 + Lettering.width(port.label))
                .sum();
    }

    /** A lone port is in the middle of its box. Several are centred together, with their labels. */
    private Point tip(Port port) {
        List<Port> own = portsOf(port.target);
        double aside = own.size() == 1 ? 0 : room(own.subList(0, own.indexOf(port))) - room(own) / 2 + LANE;
        return new Point(centre(port.target).x() + aside, tops[row(port.target)]);
    }

    private List<Point> route(Arrow arrow) {
        Point tip = tip(Port.of(arrow));
        Point from = centre(arrow.source());
        if (drops(arrow)) {
            return List.of(new Point(tip.x(), from.y() - heights[row(arrow.source())] / 2), tip);
        }
        int gap = gap(arrow);
        double side = gap > column(arrow.source()) ? 1 : -1;
        // Neighbours leave into one gap at different heights, so that their arrows do not meet.
        Point exit = from.plus(side * width / 2, side * LANE);
        double x = lefts[gap] - LANE * (1.5 + uprights.get(gap).indexOf(arrow.source()));
        double y =
                tip.y() + ENTRY + LANE * (0.5 + levels.get(row(arrow.target())).indexOf(Port.of(arrow)));
        return List.of(exit, new Point(x, exit.y()), new Point(x, y), new Point(tip.x(), y), tip);
    }

    private static List<Point> bevelled(List<Point> corners) {
        List<Point> points = new ArrayList<>(List.of(corners.get(0)));
        for (int i = 1; i < corners.size() - 1; i++) {
            Point corner = corners.get(i);
            for (Point next : List.of(corners.get(i - 1), corners.get(i + 1))) {
                points.add(corner.towards(next, BEVEL / Math.hypot(next.x() - corner.x(), next.y() - corner.y())));
            }
        }
        points.add(corners.get(corners.size() - 1));
        return points;
    }
}
