package org.markertrial.io.chart;

import java.util.List;
import java.util.stream.Stream;
import org.markertrial.io.tree.Row;

/** A hypothesis in a diagram: its words, of which the first {@code named} lines are its name, and its look. Lengths are in ems. */
record HypothesisBox(List<String> lines, int named, Style style) {
    private static final double WIDEST_LINE = 12.5;

    /** Where a heading gives its arm and its endpoint, it is {@code headed}, and leaves them out. */
    static HypothesisBox of(Subject subject, Chart chart, Row hypothesis, boolean headed) {
        String name = hypothesis.text("name");
        String population = hypothesis.has("bands") ? String.join(", ", hypothesis.texts("bands")) : "all patients";
        String level = "alpha " + subject.firstAlpha(name)
                + (hypothesis.has("guard") ? ", guard " + hypothesis.text("guard") : "");
        Row decision = Row.find(subject.rows(), "claim", name).orElse(null);
        String fate = "";
        Style style = Style.area("", chart.colour(0), 0.1);
        if (decision != null && decision.flag("rejected")) {
            fate = "rejected at analysis " + decision.text("rejected_at");
            style = Style.area("Rejected", chart.colour(0), 0.3);
        } else if (decision != null && subject.kind().equals("analysis")) {
            fate = decision.text("basis").equals("guarded") ? "held by its guard" : "";
            style = Style.area("Not rejected", Style.GREY, 0.08);
        }
        String comparison = headed ? "" : Subject.comparison(hypothesis) + ": ";
        boolean together = Lettering.width(comparison + population) <= WIDEST_LINE;
        List<String> lines = Stream.of(
                        name,
                        together ? comparison + population : comparison,
                        together ? "" : population,
                        hypothesis.has("margin") ? "margin " + hypothesis.text("margin") : "",
                        level,
                        fate)
                .flatMap(line -> Lettering.wrap(line, WIDEST_LINE).stream())
                .toList();
        return new HypothesisBox(lines, Lettering.wrap(name, WIDEST_LINE).size(), style);
    }

    double width() {
        return 0.8 + Math.max(Lettering.BOLD * Lettering.widest(lines.subList(0, named)), Lettering.widest(lines));
    }

    double height() {
        return 0.6 + Lettering.LINE * lines.size();
    }

    void draw(Panel panel, Point centre, double width, double height) {
        Point corner = centre.plus(-width / 2, -height / 2);
        panel.draw(style, Point.rectangle(corner.x(), corner.x() + width, corner.y(), corner.y() + height));
        panel.write(centre, 0, 0.5, lines, line -> line < named);
    }
}
