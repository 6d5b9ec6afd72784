package org.markertrial.io.table;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.io.table.Outcomes.Outcome;
import org.markertrial.io.table.Parts.Decoded;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;

/** Turns a user's table into a trial's data, saying how it read each column and whom it left out. */
public final class Decoder {
    private final Table table;
    private final Fields columns;
    private final Design design;
    private final Reading reading;
    private final Parts parts;
    private final RowFilter filter;

    Decoder(Table table, Fields columns, Design design) {
        this.table = table;
        this.columns = columns;
        this.design = design;
        reading = new Reading(table, columns);
        parts = new Parts(reading);
        filter = reading.filter;
    }

    public static TrialData decode(Table table, Fields columns, Design design) {
        return decode(table, columns, design, data -> data);
    }

    /** Decodes and then does some work. If the data are refused, the message tells of values that were taken as missing. */
    public static <T> T decode(Table table, Fields columns, Design design, Function<TrialData, T> work) {
        Mapping.OF_A_GRAPH.forEach(key -> Require.that(!columns.has(key), key, "Only a graph takes `" + key + "`."));
        Decoder decoder = new Decoder(table, columns, design);
        return withDoubts(List.of(decoder), () -> work.apply(decoder.decode(any -> decoder.markers())));
    }

    static <T> T withDoubts(List<Decoder> decoders, Supplier<T> work) {
        try {
            return work.get();
        } catch (InvalidInputException refusal) {
            throw refusal.argument().equals("data")
                    ? new InvalidInputException(
                            "data",
                            refusal.getMessage()
                                    + decoders.stream()
                                            .map(decoder -> decoder.reading.doubts())
                                            .distinct()
                                            .collect(Collectors.joining()))
                    : refusal;
        }
    }

    TrialData decode(Function<Parts, List<Decoded>> markerReader) {
        Column treatmentColumn = parts.column("treatment");
        Require.that(table.size() > 0, "data", "The data have no rows.");
        new RowChoice(reading).apply(treatmentColumn);
        Decoded weights = weights();
        Decoded treatment = parts.present("treatment", parts.flag(Role.TREATMENT, treatmentColumn));
        Subjects.requireOnce(parts);
        Outcome outcome = new Outcomes(parts).read();
        boolean armed =
                columns.has("strategy") || (DesignType.of(design).hasStrategyArms() && table.find("strategy") != null);
        Decoded guided = armed ? parts.present("strategy", parts.flag(Role.STRATEGY, parts.column("strategy"))) : null;
        Decoded stage = stage();
        List<Decoded> markers = markerReader.apply(parts);
        Adjustment adjustment = new Adjustment(reading);
        int[] rows = filter.rows();
        Require.that(
                rows.length > 0,
                "data",
                "No patient can be analysed: "
                        + filter.excluded().stream()
                                .map(left -> left.patients() + " left out for " + left.reason())
                                .collect(Collectors.joining(", "))
                        + ".");
        List<Variable> covariates = adjustment.covariates();
        Decoded event = outcome.event();
        return new TrialData(
                outcome.endpoint(),
                parts.kept(outcome.value()),
                event == null ? null : parts.kept(event),
                parts.kept(treatment),
                markers.stream().map(parts::kept).toList(),
                guided == null ? null : parts.kept(guided),
                weights == null ? null : parts.kept(weights),
                adjustment.strata(),
                covariates,
                new TrialData.Source(
                        reading.sentences(),
                        filter.excluded(),
                        Variable.of("row", rows.length, i -> rows[i] + 1),
                        reading.labels),
                stage == null ? null : parts.kept(stage));
    }

    /** Leaving out a patient whose stage is not known could be a way of choosing the result, so that is refused. */
    private @Nullable Decoded stage() {
        if (DesignType.adaptive(design).isEmpty()) {
            Require.that(
                    !columns.has("stage"),
                    "stage",
                    "Only an adaptive enrichment design takes `stage`. To stratify by a stage of disease, give it among the strata.");
            return null;
        }
        Decoded stage = parts.numbers(parts.column("stage"), " The stage of the trial is 1 or 2.");
        parts.requireEach(
                stage,
                value -> value == 1 || value == 2,
                "1 or 2: the stage of the trial in which the patient was enrolled");
        reading.say("Stage of the trial: `" + stage.name() + "`.");
        return stage;
    }

    private @Nullable Decoded weights() {
        if (!columns.has("weights")) {
            return null;
        }
        Decoded weights = parts.numbers(parts.column("weights"), "");
        parts.requireEach(weights, weight -> weight >= 0 && weight == Math.rint(weight), "a whole number of patients");
        filter.weigh(weights.values());
        return weights;
    }

    private List<Decoded> markers() {
        List<Column> markers = columns.has("marker")
                ? Require.some("marker", columns.texts("marker"), 3).stream()
                        .map(name -> reading.get("marker", name))
                        .toList()
                : List.of(parts.column("marker"));
        if (DesignType.of(design).hasContinuousMarker()) {
            Require.that(
                    !columns.has("positive") && !columns.has("negative"),
                    "positive",
                    "A threshold design finds its own cut-off, so it takes no `positive` or `negative`.");
            return markers.stream()
                    .map(
                            marker -> parts.numbers(
                                    marker,
                                    " Give a graded marker as numbers, and replace values such as \"<0.5\" by one that keeps their order."))
                    .toList();
        }
        Require.that(markers.size() == 1, "marker", "Only a threshold design takes several markers.");
        return List.of(parts.flag(Role.MARKER, markers.get(0)));
    }
}
