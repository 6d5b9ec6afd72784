package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.Section;

/**
 * The calibration sweep (docs/validation.md): in seeded random settings, sets the default size, power and test against
 * a long simulation.
 *
 * @param trials simulated trials behind each true figure
 * @param mostPatients about the largest trial that is drawn a patient at a time
 */
public record Calibration(int settings, long trials, int mostPatients, long seed) {
    public Calibration {
        Require.between("settings", settings, 1, Limits.POINTS);
        Require.between("trials", trials, 1000, Limits.TRIALS);
        Require.between("most_patients", mostPatients, 100, Limits.PATIENTS);
    }

    public static Calibration defaults() {
        return new Calibration(1000, Outcome.TRIALS, 50_000, 1);
    }

    /** A result with a row for each setting; it {@code agrees} if no figure is out of bounds without a warning. */
    public Document run(Engine engine, Execution execution) {
        List<Outcome> outcomes = new ArrayList<>();
        for (int number = 1; number <= settings; number++) {
            double share = (number - 1.0) / settings;
            Execution step = execution.withProgress(done -> execution.progress().accept(share));
            outcomes.add(Outcome.of(Setting.draw(number, seed, mostPatients, engine, step), engine, trials, step));
        }
        List<Map<String, Object>> summary = new ArrayList<>();
        for (Endpoint endpoint : Endpoint.values()) {
            summary.add(summary(
                    Words.label(endpoint),
                    outcomes.stream()
                            .filter(each -> each.endpoint() == endpoint)
                            .toList()));
        }
        summary.add(summary("all", outcomes));
        summary.add(
                summary("ordinary", outcomes.stream().filter(Outcome::ordinary).toList()));
        long wrong = count(outcomes, each -> each.verdict() == Outcome.Verdict.WRONG);
        List<String> statements = List.of(
                wrong == 0
                        ? "Passed: no size, power or level is out of bounds without a warning."
                        : "FAILED: in " + Words.count(wrong, "setting")
                                + " a size, power or level is out of bounds, without a warning.",
                "Each true figure comes from " + trials + " trials; the seed is " + seed
                        + ". The worst errors, in points, and"
                        + " the worst level, as a multiple of `alpha`, are among results with no warning of them.");
        return new Document(
                Trees.of(this),
                Trees.pairs(
                        "kind",
                        "calibration",
                        "agrees",
                        wrong == 0,
                        "account",
                        Trees.pairs("statements", statements),
                        "summary",
                        summary,
                        "rows",
                        Trees.plain(outcomes)),
                Map.of());
    }

    private static long count(List<Outcome> outcomes, Predicate<Outcome> like) {
        return outcomes.stream().filter(like).count();
    }

    private static @Nullable Double worst(
            List<Outcome> outcomes, String unless, Function<Outcome, @Nullable Double> figure) {
        return outcomes.stream()
                .filter(each -> !each.warnings().matches(".*(" + unless + ").*"))
                .map(figure)
                .filter(Objects::nonNull)
                .map(Math::abs)
                .max(Double::compare)
                .orElse(null);
    }

    private static Map<String, Object> summary(String name, List<Outcome> outcomes) {
        Map<String, Object> row = Trees.pairs("settings", name, "number", (long) outcomes.size());
        for (Outcome.Verdict verdict : Outcome.Verdict.values()) {
            row.put(Words.label(verdict), count(outcomes, each -> each.verdict() == verdict));
        }
        row.put("worst_size", worst(outcomes, "rough_formula", Outcome::sizeError));
        row.put("worst_power", worst(outcomes, "rough_formula", Outcome::powerError));
        row.put("worst_level", worst(outcomes, "level_inflated|wald_liberal|event_split", Outcome::level));
        row.put(
                "worst_analysed_level",
                outcomes.stream()
                        .map(Outcome::analysedLevel)
                        .filter(Objects::nonNull)
                        .max(Double::compare)
                        .orElse(null));
        for (SizeOptions.Method method :
                List.of(SizeOptions.Method.FORMULA, SizeOptions.Method.MOMENTS, SizeOptions.Method.SIMULATION)) {
            row.put("sized_by_" + Words.label(method), count(outcomes, each -> each.sizeMethod() == method));
        }
        return row;
    }

    /** The summary, and each setting that went wrong or was refused. */
    public static List<Section> sections(Document calibration) {
        List<Section> sections = new ArrayList<>(List.of(
                Section.prose(Section.Role.HEAD, "Calibration against simulation", List.of()),
                Section.table("", Trees.rows(calibration.result().get("summary")), List.of())));
        for (Map<String, Object> row : calibration.rows()) {
            if (List.of("wrong", "refused").contains(String.valueOf(row.get("verdict")))) {
                Map<String, Object> figures = new LinkedHashMap<>(row);
                Object assumed = figures.remove("assumed");
                sections.add(Section.table("", List.of(figures), List.of(String.valueOf(assumed))));
            }
        }
        sections.add(Section.statements(calibration));
        return sections;
    }
}
