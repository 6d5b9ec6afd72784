package org.markertrial.io.view;

import java.util.List;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Row;
import org.markertrial.io.view.Section.Role;

/** Chooses the tables that follow a result's main one, with their titles and columns. */
final class ResultTables {
    private final Sections view;
    private final Document document;
    private final Row result;
    private final String kind;
    private final boolean graph;
    private final boolean adaptive;

    ResultTables(Sections view, Document document, boolean graph, boolean adaptive) {
        this.view = view;
        this.document = document;
        this.graph = graph;
        this.adaptive = adaptive;
        result = new Row(document.result());
        kind = document.kind();
    }

    void add() {
        if (kind.equals("status")) {
            table("The marker", CalendarView.bands(result));
        } else if (graph && kind.equals("analysis")) {
            bands();
        } else {
            table("Weights", from("weights"));
            coverage();
            looks();
        }
        if (adaptive) {
            enrichment();
        } else {
            table("Adjusted for the interim looks", from("adjusted"));
        }
        table(
                "The chance of just the right claims"
                        + (result.has("in_doubt")
                                ? ", and the same if not or if so that " + result.text("in_doubt")
                                : ""),
                from("right_claims"));
        table("The rule for the size", from("resize").without("by", "of"));
        if (!kind.equals("grid")) {
            table("Each decision on the size, and the trials that make it", from("sizes"));
        }
        table("Later looks, as predicted", CalendarView.prediction(result));
        if (!graph) {
            Excerpt effects = from("effects")
                    .only("group", "estimate", "conf_low", "conf_high", "std_error", "patients", "events");
            table("Treatment effects (" + result.text("measure").replace('_', ' ') + ")", effects);
        }
        view.addAll(SurvivalView.of(document));
        table("Check of proportional hazards", from("proportional_hazards"));
        table("Restricted mean survival", from("restricted_means"));
        table("Cut-off", from("cutoff"));
        if (showsPath()) {
            view.table(Role.TESTS, "Tests, in the order made", graph ? graphPath() : from("path"), List.of());
        }
        table("Averages over the trials", from("averages"));
        table("Early stops", from("stops"));
        table("Trials that could not be analysed", from("failures"));
        table("Patients left out", from("excluded"));
    }

    private void bands() {
        boolean approximate = from("bands").any(band -> band.flag("approximate"));
        Excerpt bands = from("bands")
                .only("band", "endpoint", "arm", "events", "estimate", "conf_low", "conf_high", "p_value", "claims")
                .each((band, copy) -> copy.replace("claims", "", "none"));
        table("Each band on its own" + (approximate ? " (approximate)" : ""), bands);
    }

    /** A grid's would be too long, a worst case's rows say the same, and so do those of designs with two marker groups. */
    private void coverage() {
        boolean graphs = graph || from("designs").any(design -> design.has("hypotheses"));
        boolean prior = !kind.equals("comparison")
                && from("bands").any(band -> band.has("false_claim") && band.number("probability") > 0);
        if ((graphs || prior) && !kind.equals("grid") && !kind.equals("graph_worst_case")) {
            Excerpt bands = from("bands")
                    .only(
                            "design",
                            "n",
                            "band",
                            "endpoint",
                            "arm",
                            "effect",
                            "benefits",
                            "prior_benefit",
                            "probability",
                            "std_error",
                            "false_claim")
                    .showing("benefits", band -> !band.has("false_claim"))
                    .showing("effect", band -> !band.has("false_claim"));
            table("The chance that a claim covers each band", bands);
        }
    }

    /** Those of a curve's first size. */
    private void looks() {
        if (!from("looks").any(look -> !graph || look.number("look") != 1)) {
            return;
        }
        String first = from("expected").any(row -> row.number("size") != 1) ? ", at the first size" : "";
        Excerpt looks = firstSize("looks");
        if (graph) {
            table(
                    "Looks" + first,
                    withTests(looks)
                            .only(
                                    "claim",
                                    "test",
                                    "look",
                                    "fraction",
                                    "events",
                                    "n",
                                    "awaiting",
                                    "time",
                                    "efficacy_p",
                                    "efficacy_effect",
                                    "inefficacy_z",
                                    "cumulative_power"));
        } else {
            String claim = result.table("looks").get(0).text("claim");
            table("Looks" + first + ", with the boundaries for `" + claim + "`", looks.without("claim"));
        }
        table("Expected size" + first, firstSize("expected"));
    }

    /** Each hypothesis's type of test, which sets the scale of its effects. */
    private Excerpt withTests(Excerpt table) {
        List<Row> hypotheses = result.part("design").table("hypotheses");
        return table.each((row, copy) -> copy.put(
                "test",
                Row.find(hypotheses, "name", row.text("claim"))
                        .map(own -> own.part("test").text("type").replace('_', ' '))
                        .filter(type -> !type.isEmpty())
                        .orElse("usual")));
    }

    private Excerpt firstSize(String table) {
        return from(table).where(row -> row.number("size") == 1).without("size");
    }

    private void enrichment() {
        if (!kind.equals("grid")) {
            Excerpt options = from("selection")
                    .only("n", "population", "probability", "std_error", "patients", "screened", "events", "duration")
                    .where(option -> option.number("probability") > 0);
            table("Each selection, and what a trial that makes it is expected to take", options);
        }
        table("On average, at the first size", firstSize("expected").without("under"));
        table("Each stage on its own", from("stages"));
        table("Closed test", from("closed_test"));
        table("Conditional power of each option", from("conditional_power"));
        Excerpt adjusted = from("adjusted").each((row, copy) -> {
            Row naive =
                    Row.find(result.table("rows"), "claim", row.text("claim")).orElseThrow();
            copy.put("naive", naive.values().get("estimate"));
        });
        table("Adjusted for the selection", adjusted.only("claim", "naive", "estimate", "conf_low", "conf_high"));
    }

    /** A single test is left to the working, unless it is made against a boundary. */
    boolean showsPath() {
        return graph || result.table("path").size() > 1 || from("path").any(step -> step.has("information"));
    }

    /** The look whose data are tested is shown only if some test goes back to an earlier one. */
    private Excerpt graphPath() {
        return from("path")
                .showing("data_look", step -> !step.text("look").equals(step.text("data_look")))
                .showing("look", step -> step.has("information"))
                .only(
                        "claim",
                        "look",
                        "data_look",
                        "weight",
                        "alpha",
                        "information",
                        "level",
                        "p_value",
                        "significant",
                        "held_by");
    }

    private Excerpt from(String table) {
        return view.from(table);
    }

    private void table(String title, Excerpt table) {
        view.table(title, table);
    }
}
