package org.markertrial.io.chart;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chart as it lies on a page: nothing but paths and text. Lengths are in ems, from the top left corner.
 *
 * @param frame that of the last panel
 */
public record Drawing(double width, double height, List<Path> paths, List<Text> texts, Frame frame) {
    /** Pieces that are drawn alike, each ended by NaN. They are closed if they have a fill; {@code width} is in points. */
    public record Path(
            String colour, @Nullable String fill, Style.Dash dash, double width, List<Double> x, List<Double> y) {}

    /** A line of text, with its middle at {@code y} and the share {@code align} of its width to the left of {@code x}. */
    public record Text(
            double x, double y, String text, double align, double size, boolean bold, String colour, boolean upright) {}

    /** Where a panel's axes lie. */
    public record Frame(double left, double right, double top, double bottom) {
        Point place(Point share) {
            return new Point(left + share.x() * (right - left), bottom - share.y() * (bottom - top));
        }
    }
}
