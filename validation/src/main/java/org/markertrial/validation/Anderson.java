package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Anderson, Guo, Zhao and Sun (2022): the boundaries of each intersection of hypotheses, in two examples. The second is
 * run with the paper's correlation, and again with that of a design's arms.
 */
final class Anderson {
    private static final String TEXT = "anderson2022-text";
    private static final List<String> PRINTED = List.of("p_bonferroni", "p_parametric", "z_bonferroni", "z_parametric");
    /** What an analysis calls the same columns. */
    private static final List<String> OURS = List.of("bonferroni_p", "p_value", "bonferroni_z", "z");

    private Anderson() {}

    static List<Figure> recompute(Bench bench) {
        List<WorkedExample> examples = WorkedExample.load(TEXT, bench);
        List<Figure> figures = new ArrayList<>();
        for (PrintedRow row : PrintedRow.load("anderson2022-bounds", 4)) {
            Map<String, Object> where =
                    Map.of("intersection", row.text("intersection"), "claim", row.text("hypothesis"), "look", (long)
                            row.get("look"));
            WorkedExample example = examples.get((int) row.get("example") - 1);
            for (int i = 0; i < PRINTED.size(); i++) {
                Map<String, Object> place = Map.of("where", where, "column", OURS.get(i));
                double ours = example.with(place).number();
                figures.add(row.figure(PRINTED.get(i), ours, TEXT, PRINTED.get(i), row.setting()));
                if (row.get("example") == 2 && PRINTED.get(i).endsWith("parametric")) {
                    double withArms = examples.get(2).with(place).number();
                    String setting = row.setting() + ", with four equal arms";
                    figures.add(row.figure(PRINTED.get(i), withArms, TEXT, PRINTED.get(i) + "_arms", setting));
                }
            }
        }
        return figures;
    }
}
