package org.markertrial.io.chart;

/** A transition between two hypotheses, which are counted from 0, with the share that is written beside it. */
record Arrow(int source, int target, String label) {
    /** Draws a head that points along a vector of length 1. */
    static void head(Panel panel, Point tip, double dx, double dy) {
        Point base = tip.plus(-0.7 * dx, -0.7 * dy);
        panel.draw(
                Style.area("", Style.GREY, 1), tip, base.plus(-0.25 * dy, 0.25 * dx), base.plus(0.25 * dy, -0.25 * dx));
    }
}
