package org.markertrial.io.report;

import java.util.List;
import java.util.Map;

/** The publications behind a result's methods, chosen by the settings that it was asked for with. */
final class References {
    /** A publication, and a pattern that a line of the settings, as in "design, type: mast", matches if it applies. */
    private record Publication(String applies, String citation) {}

    private static final String TYPE = "designs?.*, type: ";

    private static final List<Publication> ALL = List.of(
            new Publication(
                    TYPE + "(strategy|stratified)",
                    "Zang, Liu and Yuan (2016). Optimal marker-strategy clinical trial design to detect predictive markers for targeted therapy. Biostatistics 17:549-560."),
            new Publication(
                    ".*unguided: reverse",
                    "Eng (2014). Randomized reverse marker strategy design for prospective biomarker validation. Statistics in Medicine 33:3089-3099."),
            new Publication(
                    ".*test: qualitative",
                    "Gail and Simon (1985). Testing for qualitative interactions between treatment effects and patient subsets. Biometrics 41:361-372."),
            new Publication(
                    TYPE + "(mast|subgroup|enrichment)",
                    "Freidlin, Korn and Gray (2014). Marker Sequential Test (MaST) design. Clinical Trials 11:19-27."),
            new Publication(
                    TYPE + "threshold",
                    "Jiang, Freidlin and Simon (2007). Biomarker-adaptive threshold design: a procedure for evaluating treatment with possible biomarker-defined subset effect. Journal of the National Cancer Institute 99:1036-1043."),
            new Publication(
                    TYPE + "graph",
                    "Maurer and Bretz (2013). Multiple testing in group sequential trials using graphical approaches. Statistics in Biopharmaceutical Research 5:311-320."),
            new Publication(
                    ".*test: parametric",
                    "Anderson, Guo, Zhao and Sun (2022). A unified framework for weighted parametric group sequential design. Biometrical Journal 64:1219-1239."),
            new Publication(
                    TYPE + "adaptive_enrichment",
                    "Jenkins, Stone and Jennison (2011). An adaptive seamless phase II/III design for oncology trials with subpopulation selection using correlated survival endpoints. Pharmaceutical Statistics 10:347-356."),
            new Publication(
                    ".*monitoring, looks: .*",
                    "Jennison and Turnbull (2000). Group Sequential Methods with Applications to Clinical Trials. Chapman and Hall."),
            new Publication(
                    ".*type: minimization",
                    "Pocock and Simon (1975). Sequential treatment assignment with balancing for prognostic factors in the controlled clinical trial. Biometrics 31:103-115."));

    private References() {}

    static List<String> of(Map<String, String> settings) {
        return ALL.stream()
                .filter(publication -> settings.entrySet().stream()
                        .anyMatch(
                                setting -> (setting.getKey() + ": " + setting.getValue()).matches(publication.applies)))
                .map(Publication::citation)
                .toList();
    }
}
