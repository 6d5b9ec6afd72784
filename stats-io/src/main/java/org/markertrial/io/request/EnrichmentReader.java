package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Selection;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads where a real adaptive enrichment trial stands. */
final class EnrichmentReader {
    private EnrichmentReader() {}

    /** A plan's `look` and `selected`. */
    static InterimLook look(Fields plan) {
        InterimLook look = plan.has("look") ? lookOf(plan.section("look")) : InterimLook.AS_PLANNED;
        if (!plan.has("selected")) {
            return look;
        }
        Selection selected = plan.choice("selected", Selection.class);
        Selection before = Objects.requireNonNullElse(look.selected(), selected);
        Require.that(
                before == selected,
                "selected",
                "`selected` is \"" + Words.label(selected) + "\", but was \"" + Words.label(before)
                        + "\" at the interim look. It cannot change once stage 2 has begun.");
        return look.withSelected(selected);
    }

    private static InterimLook lookOf(Fields look) {
        look.allowing("planned", "selected", "interim");
        Integer planned = look.optionalInteger("planned");
        return InterimLook.of(planned == null ? Map.of() : Map.of(Claims.OVERALL, (double) planned))
                .withSelected(look.has("selected") ? look.choice("selected", Selection.class) : null)
                .withFirstStage(look.has("interim") ? seen(look.section("interim")) : null);
    }

    /** What a request for a conditional power holds of the look. */
    static Interim interim(Fields interim) {
        InterimLook look = lookOf(interim.allowing("next_look").section("next_look"));
        EnrichmentInterim seen = look.firstStage();
        if (seen == null) {
            throw new InvalidInputException("interim", "`interim` must be what an interim analysis hands on.");
        }
        return new Interim(
                look, List.of(new Interim.Scale("outcome", seen.measure(), seen.benefit())), List.of(), Map.of());
    }

    private static EnrichmentInterim seen(Fields interim) {
        interim.allowing("measure", "benefit", "rule_selects", "seen", "still_to_come", "second_stage");
        return new EnrichmentInterim(
                interim.choice("measure", Analysis.Measure.class),
                interim.choice("benefit", AnalysisOptions.Benefit.class),
                interim.choice("rule_selects", Selection.class),
                interim.note(
                        "seen",
                        Trees.list(interim.raw("seen")).stream()
                                .map(EnrichmentReader::population)
                                .toList()),
                interim.number("still_to_come"),
                interim.number("second_stage"));
    }

    private static EnrichmentInterim.Seen population(@Nullable Object tree) {
        Fields row = new Fields("seen", tree)
                .allowing("information", "z", "estimate", "std_error", "patients", "treated_share", "control_rate");
        return new EnrichmentInterim.Seen(
                row.number("information"),
                row.number("z"),
                row.number("estimate"),
                row.number("std_error"),
                row.number("patients"),
                row.number("treated_share"),
                row.optionalNumber("control_rate"));
    }
}
