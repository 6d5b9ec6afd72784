package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.text.LookFinding;

/** Reads where a trial of one endpoint stands from its information, refuses a look that no trial could make, and says what was found. */
public record LookReading(Analysable plan, Observed observed, Report report) {
    public RealLook look(@Nullable InterimLook asked) {
        Monitoring monitoring = plan.design().monitoring();
        Require.that(monitoring != null || asked == null, "look", "`look` needs a design with `monitoring`.");
        if (monitoring == null) {
            return new RealLook(plan, null, Map.of(0, observed), report.narrative());
        }
        InterimLook given =
                RealLook.complete(SameOutcome.checked(plan, following(asked), Map.of(0, report.measure())), observed);
        CountedLooks looks = CountedLooks.of(plan, ResizedLook.ending(plan, given, reached(given)), reached(given))
                .seeing(observed);
        Progress before = looks.progress();
        Require.that(
                given.decided().stream().allMatch(test -> test.look() == 0) || !plan.over(before),
                "look",
                "The trial ended at an earlier look, so nothing comes after it.");
        Require.that(
                looks.assumesPlan() || !looks.repeats(),
                "look",
                "There is no more information than at the look before, so this is that look again. Testing it a second time would not hold the level.");
        looks.open(before).forEach(looks::check);
        looks.open(before)
                .forEach(test -> looks.variances()
                        .require(test, looks.information().analyses(plan.place(test.id())), report.narrative()));
        RealLook look = new RealLook(plan, looks, Map.of(0, observed), report.narrative());
        looks.open(before).forEach(test -> explain(test, look, looks.assumesPlan()));
        if (looks.last()) {
            Hypothesis pacing = looks.pacing(before);
            report.narrative().say(new LookFinding.FinalAnalysis(looks.fraction(pacing) >= 1, pacing.population()));
        } else {
            requireScale(monitoring, report.measure());
        }
        return look;
    }

    /** Refuses a ratio of rates at an interim look whose inefficacy boundary is a difference. */
    public static void requireScale(Monitoring monitoring, Analysis.Measure measure) {
        Require.that(
                monitoring.inefficacy() == null
                        || monitoring.inefficacyScale() == Monitoring.Scale.Z
                        || Measures.ofHazards(measure)
                        || !Measures.ratio(measure),
                "measure",
                "The design's `inefficacy` boundary is a risk difference, so `measure` must be \"risk_difference\" at an interim look.");
    }

    private InterimLook following(@Nullable InterimLook asked) {
        if (asked == null) {
            throw new InvalidInputException(
                    "look",
                    "The design has `monitoring`, so `look` must say where the trial stands. Give the `planned` information, or the size that planned it, or the `previous` look. Add `last` if this is the final analysis.");
        }

        Require.that(
                !Objects.equals(asked.analysis(), 1)
                        || (asked.earlier().looks() == 0 && asked.decided().isEmpty()),
                "first",
                "`first` says that there was no earlier look, so it cannot go with `earlier`, `positive_crossed` or `negative_stopped`.");
        return RealLook.following(
                asked, plan.over(CountedLooks.of(plan, asked, asked.planned()).progress()), report.narrative());
    }

    private Map<String, Double> reached(InterimLook asked) {
        Require.that(
                !asked.reached().isEmpty() || observed.cohort() != null,
                "reached",
                "A look at published estimates needs `reached`, each group's events or patients so far.");
        return asked.reached().isEmpty()
                ? plan.tracked().stream()
                        .collect(Collectors.toMap(
                                Tracked::name, each -> observed.data().information(each.cells())))
                : asked.reached();
    }

    private void explain(Hypothesis test, RealLook look, boolean assumed) {
        Boundary boundary = look.boundary(test.id());
        List<Double> earlier = IntStream.range(0, assumed ? boundary.looks() - 1 : 0)
                .mapToObj(boundary::fraction)
                .toList();

        report.narrative()
                .say(new LookFinding.Standing(
                        test.population(),
                        look.weighting(test).isPresent()
                                ? Objects.requireNonNull(look.fraction(test.id()))
                                : boundary.fraction(boundary.looks() - 1),
                        boundary.latest(),
                        look.inefficacy(test.id()),
                        earlier));
        boundary.show(test.id(), report.narrative());
    }
}
