package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Setting;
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
        DesignType type = fields.type(DesignType.class, Designs::keys);
        Design usual = type.defaults();
        if (type == DesignType.ADAPTIVE_ENRICHMENT && fields.has("monitoring") && !fields.has("interim")) {
            usual = usual.withMonitoring(MonitoringReader.read(fields.required("monitoring")));
        }
        Require.that(
                !(fields.raw("test") instanceof Map)
                        || Setting.of(usual.getClass()).stream()
                                .anyMatch(setting -> setting.type() == TwoArmTest.class),
                "test",
                type == DesignType.GRAPH
                        ? "In a graph, give a test for a delayed effect to each `hypothesis()`. The design's own `test` is that of their intersections."
                        : "A test for a delayed effect needs a one-sided design: MaST or a rival, enrichment, adaptive enrichment or a graph.");
        fields.allowing(keys(type));
        Binder<Design> binder = Binder.like(usual);
        return switch (type) {
            case SUBGROUP -> binder.requiring("procedure").read(fields);
            case GRAPH -> GraphReader.read(fields, binder, usual.alpha());
            default -> binder.read(fields);
        };
    }

    private static List<String> keys(DesignType type) {
        List<String> keys = new ArrayList<>(Trees.design(type.defaults()).keySet());
        if (type == DesignType.GRAPH) {
            keys.add("alphas");
        }
        return keys;
    }

    /** Named bars, or one number for both marker groups. */
    static AdaptiveEnrichmentDesign.Bars bars(Fields design, String key) {
        if (design.raw(key) instanceof Map) {
            return Binder.of(AdaptiveEnrichmentDesign.Bars.class).readWhole(design.section(key));
        }
        ByMarker both = design.byMarker(key);
        return AdaptiveEnrichmentDesign.Bars.byGroup(both.positive(), both.negative());
    }

    /** Its type with its settings, or just its type. */
    static Randomization randomization(Object tree) {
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
