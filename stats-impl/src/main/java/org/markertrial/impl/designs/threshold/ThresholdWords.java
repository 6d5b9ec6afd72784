package org.markertrial.impl.designs.threshold;

import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.text.MonitoringWords;

/** Describes a threshold design. */
final class ThresholdWords {
    private ThresholdWords() {}

    static Description describe(ThresholdDesign design, Endpoint endpoint) {
        String overall =
                switch (endpoint) {
                    case BINARY -> "z";
                    case NORMAL -> "t";
                    case SURVIVAL -> "Cox likelihood-ratio";
                };
        String model =
                switch (endpoint) {
                    case BINARY -> "logistic";
                    case NORMAL -> "linear-model";
                    case SURVIVAL -> "Cox";
                };
        String alpha = Words.number(design.alpha());
        boolean broad = design.procedure() == ThresholdDesign.Procedure.BROAD;
        String permuted = " (" + Words.count(design.resampling().permutations(), "permutation") + ")";
        return new Description(
                broad ? "broad" : "threshold " + Words.label(design.procedure()),
                (broad
                                ? "broad-eligibility design that ignores the marker"
                                : "biomarker-adaptive threshold design, procedure " + Words.label(design.procedure()))
                        + ", with " + Words.percent(design.pTreated()) + " treated"
                        + MonitoringWords.looks(" and ", design.monitoring()),
                broad
                        ? "the treatment has no effect in all patients together"
                        : "the treatment has no effect, in all patients or beyond any cut-off",
                broad ? overall : "permutation",
                switch (design.procedure()) {
                    case A ->
                        "two-sided " + overall + " test of all patients at " + Words.number(design.alphaOverall())
                                + ", then a permutation test of the best subset from the median up at "
                                + Words.number(design.alpha() - design.alphaOverall()) + permuted;
                    case B ->
                        "two-sided permutation test, at level " + alpha
                                + ", of the largest " + model + " likelihood-ratio statistic over all patients (plus "
                                + Words.exact(design.r()) + ") and every subset" + permuted;
                    case BROAD -> "two-sided " + overall + " test at level " + alpha;
                },
                "docs/methods-threshold.md, \"The procedures\"",
                "Jiang, Freidlin and Simon (2007), Journal of the National Cancer Institute 99:1036-43",
                design.randomization());
    }
}
