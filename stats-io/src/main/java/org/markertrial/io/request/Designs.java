package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a design from a request. */
final class Designs {

    private enum Method {
        SIMPLE,
        PERMUTED_BLOCKS,
        MINIMIZATION
    }

    private Designs() {}

    static Design read(@Nullable Object tree) {
        Fields fields = new Fields("design", tree instanceof String ? Trees.pairs("type", tree) : tree);
        if (!fields.has("type")) {
            fields.allowing(Stream.concat(
                            Stream.of(
                                            StrategyDesign.defaults(),
                                            SubgroupDesign.mast(),
                                            ThresholdDesign.defaults(),
                                            AdaptiveEnrichmentDesign.defaults())
                                    .flatMap(design -> Trees.design(design).keySet().stream()),
                            GraphReader.KEYS.stream())
                    .distinct()
                    .toList());
        }
        return switch (fields.choice("type", DesignType.class)) {
            case STRATEGY -> strategy(fields, StrategyDesign.defaults());
            case STRATIFIED -> stratified(fields, StratifiedDesign.defaults());
            case MAST -> subgroup(settingsOf(fields, SubgroupDesign.mast()), SubgroupDesign.mast());
            case ENRICHMENT -> subgroup(settingsOf(fields, SubgroupDesign.enrichment()), SubgroupDesign.enrichment());
            case SUBGROUP ->
                subgroup(
                        settingsOf(fields, SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL)),
                        SubgroupDesign.of(fields.choice("procedure", SubgroupDesign.Procedure.class)));
            case THRESHOLD -> threshold(fields, ThresholdDesign.defaults());
            case ADAPTIVE_ENRICHMENT -> EnrichmentReader.design(fields);
            case GRAPH -> GraphReader.read(fields);
        };
    }

    private static Fields settingsOf(Fields fields, Design like) {
        return fields.allowing(Trees.design(like).keySet());
    }

    private static Design strategy(Fields fields, StrategyDesign usual) {
        settingsOf(fields, usual);
        return new StrategyDesign(
                fields.choice("unguided", usual.unguided()),
                fields.number("p_unguided", usual.pUnguided()),
                fields.number("p_treated", usual.pTreated()),
                fields.choice("marker_measured", usual.markerMeasured()),
                fields.choice("test", usual.test()),
                fields.number("alpha", usual.alpha()),
                fields.choice("estimator", usual.estimator()),
                fields.optionalNumber("prevalence"),
                fields.optionalNumber("marginal_effect"),
                fields.integer("first_stage", usual.firstStage()),
                fields.choice("ties", usual.ties()),
                randomization(fields.raw("randomization")),
                monitoring(fields.raw("monitoring")));
    }

    private static Design stratified(Fields fields, StratifiedDesign usual) {
        settingsOf(fields, usual);
        return new StratifiedDesign(
                fields.number("p_treated", usual.pTreated()),
                fields.choice("test", usual.test()),
                fields.number("alpha", usual.alpha()),
                fields.choice("ties", usual.ties()),
                randomization(fields.raw("randomization")),
                monitoring(fields.raw("monitoring")));
    }

    private static Design subgroup(Fields fields, SubgroupDesign usual) {
        return new SubgroupDesign(
                usual.procedure(),
                fields.number("alpha", usual.alpha()),
                fields.optionalNumber("alpha_positive"),
                fields.number("p_treated", usual.pTreated()),
                monitoring(fields.raw("monitoring")),
                fields.choice("unavailable", usual.unavailable()),
                fields.choice("overall_test", usual.overallTest()),
                fields.choice("ties", usual.ties()),
                fields.choice("test", usual.test()),
                randomization(fields.raw("randomization")),
                fields.optionalNumber("margin"));
    }

    private static Design threshold(Fields fields, ThresholdDesign usual) {
        settingsOf(fields, usual);
        CutoffSearch search = usual.search();
        Resampling resampling = usual.resampling();
        return new ThresholdDesign(
                fields.choice("procedure", usual.procedure()),
                fields.number("alpha", usual.alpha()),
                fields.number("alpha_overall", usual.alphaOverall()),
                fields.number("r", usual.r()),
                new CutoffSearch(
                        fields.numbers("cutoffs"),
                        fields.choice("cutoff_scale", search.cutoffScale()),
                        fields.number("min_share", search.minShare()),
                        fields.integer("max_cutoffs", search.maxCutoffs()),
                        fields.has("direction")
                                ? fields.texts("direction").stream()
                                        .map(word -> Fields.toChoice("direction", word, CutoffSearch.Direction.class))
                                        .toList()
                                : search.direction(),
                        fields.choice("join", search.join())),
                new Resampling(
                        fields.integer("permutations", resampling.permutations()),
                        fields.integer("bootstraps", resampling.bootstraps()),
                        fields.integer("band_bootstraps", resampling.bandBootstraps())),
                fields.number("p_treated", usual.pTreated()),
                monitoring(fields.raw("monitoring")),
                fields.choice("ties", usual.ties()),
                randomization(fields.raw("randomization")),
                fields.choice("cutoff_model", usual.cutoffModel()));
    }

    /** Its settings, or just its looks. */
    static @Nullable Monitoring monitoring(@Nullable Object tree) {
        if (tree == null) {
            return null;
        }
        Fields fields = new Fields("monitoring", tree instanceof Map ? tree : Trees.pairs("looks", tree))
                .allowing(
                        "looks",
                        "truncate",
                        "inefficacy",
                        "inefficacy_scale",
                        "spending",
                        "spending_parameter",
                        "inefficacy_spending",
                        "inefficacy_parameter",
                        "beta");
        return new Monitoring(
                fields.numbers("looks"),
                fields.optionalNumber("truncate"),
                fields.has("inefficacy") ? fields.series("inefficacy") : null,
                fields.choice("inefficacy_scale", Monitoring.Scale.Z),
                fields.choice("spending", Monitoring.Spending.OBRIEN_FLEMING),
                fields.optionalNumber("spending_parameter"),
                fields.has("inefficacy_spending")
                        ? fields.choice("inefficacy_spending", Monitoring.Spending.class)
                        : null,
                fields.optionalNumber("inefficacy_parameter"),
                fields.optionalNumber("beta"));
    }

    /** Its type with its settings, or just its type. */
    static Randomization randomization(@Nullable Object tree) {
        if (tree == null) {
            return Randomization.SIMPLE;
        }
        Fields fields = new Fields("randomization", tree instanceof Map ? tree : Trees.pairs("type", tree))
                .allowing("type", "size", "by", "p");
        return switch (Fields.toChoice("randomization", fields.required("type"), Method.class)) {
            case SIMPLE -> {
                fields.allowing("type");
                yield Randomization.SIMPLE;
            }
            case PERMUTED_BLOCKS ->
                new Randomization.PermutedBlocks(
                        fields.allowing("type", "size", "by").has("size") ? fields.integers("size") : List.of(4),
                        fields.texts("by"));
            case MINIMIZATION ->
                new Randomization.Minimization(
                        fields.allowing("type", "by", "p").texts("by"), fields.number("p", 0.8));
        };
    }
}
