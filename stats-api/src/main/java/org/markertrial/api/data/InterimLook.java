package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis.Measure;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Selection;

/**
 * Where a trial with interim looks stands. Information is counted in events for a survival endpoint and in patients
 * otherwise: by hypothesis in a graph, as {@code "overall"} in a design whose one test is of all patients, and otherwise
 * as {@code "positive"} and {@code "negative"}. After the first look, use the {@code nextLook} of the last analysis.
 *
 * @param planned the information planned for the final analysis
 * @param analysis this one's number, from 1. A graph needs it. Any other design needs only a 1 for a first look that comes
 *     after planned ones were left out.
 * @param earlier what earlier looks had; without any, the planned looks before this one are assumed
 * @param reached the information now; needed for published estimates of marker groups
 * @param last whether this is the final analysis, which spends all the level that is left
 * @param decided the tests that ended at earlier looks
 * @param units with {@code measures} and {@code benefits}, what the planned information is counted in, and the scales and
 *     directions of the earlier looks, where those are known. This look must have them too.
 * @param selected what a trial that selects its population went on with, or will; null if its rule is followed
 * @param firstStage what the look of such a trial saw
 * @param variances with {@code plannedVariances}, what the tests for a delayed effect have had, and are expected to have
 * @param course how the plan expects the trial to go
 * @param resized what a rule has made of the size; null if none has acted
 */
@RecordBuilder
public record InterimLook(
        Map<String, Double> planned,
        @Nullable Integer analysis,
        GraphSummary earlier,
        Map<String, Double> reached,
        boolean last,
        List<Decided> decided,
        Map<String, PlannedInformation.Unit> units,
        Map<String, Measure> measures,
        Map<String, AnalysisOptions.Benefit> benefits,
        Recruitment recruitment,
        @Nullable Selection selected,
        @Nullable EnrichmentInterim firstStage,
        List<SeenVariance> variances,
        List<PlannedVariance> plannedVariances,
        PlannedCourse course,
        @Nullable Resized resized)
        implements InterimLookBuilder.With {
    /** Says nothing beyond what the design does. */
    public static final InterimLook AS_PLANNED = new InterimLook(
            Map.of(),
            null,
            GraphSummary.NONE,
            Map.of(),
            false,
            List.of(),
            Map.of(),
            Map.of(),
            Map.of(),
            Recruitment.UNKNOWN,
            null,
            null,
            List.of(),
            List.of(),
            PlannedCourse.UNKNOWN,
            null);

    /** Why a test ended. */
    public enum Reason {
        EFFICACY,
        INEFFICACY,
        /** It reached its planned information, and was not significant. */
        COMPLETE
    }

    /**
     * A test that has ended.
     *
     * @param look the look at which it did, from 1; 0 if that is not known
     * @param adjusted its estimates at that look
     */
    public record Decided(
            String claim, Reason reason, int look, @Nullable Adjusted adjusted) {}

    public InterimLook {
        planned = Collections.unmodifiableMap(new TreeMap<>(planned));
        reached = Collections.unmodifiableMap(new TreeMap<>(reached));
        decided = List.copyOf(decided);
        variances = List.copyOf(variances);
        plannedVariances = List.copyOf(plannedVariances);
        units = Collections.unmodifiableMap(new TreeMap<>(units));
        measures = Collections.unmodifiableMap(new TreeMap<>(measures));
        benefits = Collections.unmodifiableMap(new TreeMap<>(benefits));
        planned.values().forEach(amount -> Require.positive("planned", amount));
        reached.values().forEach(amount -> Require.positive("reached", amount));
        if (analysis != null) {
            Require.between("analysis", analysis, 1, Limits.LOOKS);
        }
        for (Decided test : decided) {
            Require.between("decided", test.look(), 0, earlier.looks());
        }
    }

    /** A look at a trial that has kept to its plan so far. */
    public static InterimLook of(Map<String, Double> planned) {
        return AS_PLANNED.withPlanned(planned);
    }

    /** The same, with the information and the patients of a size or a power. */
    public static InterimLook of(PlannedInformation planned) {
        return of(planned.atEnd())
                .withUnits(planned.units())
                .withPlannedVariances(planned.variances())
                .withCourse(planned.course())
                .withRecruitment(new Recruitment(null, planned.n(), null, null));
    }

    public static InterimLook at(int analysis) {
        return AS_PLANNED.withAnalysis(analysis);
    }

    /** With only the information at each earlier look. A list that is shorter than another lacks the first looks. */
    public InterimLook withEarlier(Map<String, List<Double>> amounts) {
        int looks = amounts.values().stream().mapToInt(List::size).max().orElse(0);
        Require.that(
                looks <= Limits.LOOKS, "earlier", "A trial can have at most " + Limits.LOOKS + " `earlier` looks.");
        List<GraphSummary.Result> results = new ArrayList<>();
        new TreeMap<>(amounts).forEach((name, own) -> {
            for (int look = 0; look < own.size(); look++) {
                // A group that has stopped, or has not begun, adds nothing from one look to the next.
                double before = look == 0 ? 0 : own.get(look - 1);
                Require.value(
                        own.get(look) >= before && Double.isFinite(own.get(look)),
                        "earlier",
                        own.get(look),
                        "in increasing order, and so at least " + Words.exact(before));
                results.add(GraphSummary.Result.of(name, looks - own.size() + look + 1, own.get(look), null));
            }
        });
        return withEarlier(GraphSummary.of(results));
    }

    /** The information that a group or hypothesis had at each earlier look. */
    public List<Double> earlier(String name) {
        return earlier.results().stream()
                .filter(result -> result.hypothesis().equals(name))
                .map(GraphSummary.Result::count)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The same look in a trial that did not follow the inefficacy boundaries that were crossed at the look before. */
    public InterimLook overruled() {
        return withDecided(decided.stream()
                .filter(test -> test.reason() != Reason.INEFFICACY || test.look() == 0 || test.look() < earlier.looks())
                .toList());
    }
}
