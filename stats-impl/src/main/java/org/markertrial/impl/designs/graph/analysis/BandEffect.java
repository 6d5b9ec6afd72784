package org.markertrial.impl.designs.graph.analysis;

import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Sets;

/**
 * The treatment's effect in one comparison, in a band or in several that cannot be told apart.
 *
 * @param bands their set
 * @param estimate on the scale on which it is tested
 * @param z positive for benefit; NaN if it is not known
 */
record BandEffect(
        int comparison,
        int bands,
        @Nullable Double patients,
        @Nullable Double events,
        @Nullable Estimate estimate,
        Analysis.Measure measure,
        double z,
        boolean approximate) {
    static BandEffect unknown(int comparison, int bands) {
        return new BandEffect(comparison, bands, null, null, null, Analysis.Measure.DIFFERENCE, Double.NaN, false);
    }

    @Nullable
    Double scaled(ToDoubleFunction<Estimate> part) {
        return estimate == null ? null : Measures.scaled(measure, part.applyAsDouble(estimate));
    }

    String name(Family family) {
        return String.join("+", Sets.names(bands, family.bands()));
    }

    String label(Family family) {
        return family.bandLabel(comparison, bands);
    }

    /** Whether these are the patients whom no hypothesis names, and there turn out to be none. */
    boolean nobody(Family family) {
        return family.unnamed().isPresent()
                && bands == 1
                && Objects.equals(patients != null ? patients : Measures.ratio(measure) ? events : null, 0.0);
    }

    Optional<Analysis.Effect> effect(String group) {
        return Optional.ofNullable(estimate)
                .map(own -> new EffectGroup(group, patients, events, null).with(own, measure));
    }

    GraphAnalysis.Band row(Family family, int rejected) {
        int claims = Sets.of(Sets.members(rejected & family.on(comparison))
                .filter(hypothesis -> Sets.within(bands, family.population(hypothesis))));
        return new GraphAnalysis.Band(
                name(family),
                family.endpoint(comparison),
                patients,
                events,
                scaled(Estimate::value),
                scaled(Estimate::low),
                scaled(Estimate::high),
                Double.isNaN(z) ? null : Normal.above(z),
                claims != 0 || Sets.within(bands, family.covered(rejected, comparison)),
                String.join(", ", Sets.names(claims, family.names())),
                approximate,
                family.setting().armName(comparison));
    }
}
