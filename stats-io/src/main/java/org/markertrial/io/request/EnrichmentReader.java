package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Selection;
import org.markertrial.io.tree.Fields;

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
        look.allowing("planned", "units", "selected", "interim", "course", "n", "accrual_rate");
        Integer planned = look.optionalInteger("planned");
        return InterimLook.of(planned == null ? Map.of() : Map.of(Claims.OVERALL, (double) planned))
                .withUnits(Looks.units(look))
                .withCourse(CalendarReader.course(look))
                .withRecruitment(Looks.recruitment(look))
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
        return Binder.of(EnrichmentInterim.class)
                .requiring("measure", "benefit", "rule_selects")
                .reading("seen", own -> Binder.of(EnrichmentInterim.Seen.class).readRows(own, "seen"))
                .readWhole(interim);
    }
}
