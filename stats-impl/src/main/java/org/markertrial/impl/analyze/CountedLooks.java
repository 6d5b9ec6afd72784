package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.Weighting;

/**
 * The looks of a trial that knows them only by their information, each standing for the planned one that is nearest, or for the next cut
 * (docs/methods-interim.md, "Boundaries").
 */
public record CountedLooks(
        Analysable plan,
        InterimLook given,
        Map<String, Double> planned,
        Map<String, List<Double>> earlier,
        Map<String, Double> reached,
        boolean last)
        implements LookHistory {
    /** Takes any earlier looks that are not given from the plan. */
    static CountedLooks of(Analysable plan, InterimLook look, Map<String, Double> reached) {
        CountedLooks given = new CountedLooks(
                plan,
                look,
                resolved(plan, "planned", look.planned()),
                byName(plan, look::earlier),
                resolved(plan, "reached", reached),
                false);
        Progress before = given.progress();
        boolean last = look.last()
                || (plan.atCuts() && !given.assumesPlan() && given.now() >= plan.analyses() - 1)
                || (plan.independent() ? given.open(before) : List.of(given.pacing(before)))
                        .stream().allMatch(test -> given.fraction(test) >= 1);
        return new CountedLooks(
                plan,
                look,
                given.planned,
                given.assumesPlan() ? given.assumed(last) : given.earlier,
                given.reached,
                last);
    }

    /** The look that handed on this next one, whatever it advised. */
    public static CountedLooks handedOn(Analysable plan, InterimLook next) {
        int now = next.earlier().looks() - 1;
        Require.that(
                now >= 0
                        && plan.tracked().stream()
                                .allMatch(each -> next.earlier(each.name()).size() == now + 1),
                "earlier",
                "`earlier` must give both groups' information at each look so far.");
        CountedLooks looks = new CountedLooks(
                plan,
                next.overruled(),
                resolved(plan, "planned", next.planned()),
                byName(plan, name -> next.earlier(name).subList(0, now)),
                byName(plan, name -> next.earlier(name).get(now)),
                false);
        looks.open(looks.progress()).forEach(looks::check);
        return looks;
    }

    private static <T> Map<String, T> byName(Analysable plan, Function<String, T> value) {
        return plan.tracked().stream().map(Tracked::name).collect(Collectors.toMap(name -> name, value));
    }

    /** All patients are the sum of the groups, and a group that no test is about may be left out. */
    public static Map<String, Double> resolved(Analysable plan, String argument, Map<String, Double> given) {
        Double positive = given.get(Claims.POSITIVE);
        Double negative = plan.population(Sets.all(plan.hypotheses().size())).equals(Cells.POSITIVE)
                ? given.getOrDefault(Claims.NEGATIVE, positive)
                : given.get(Claims.NEGATIVE);
        Map<String, Double> known = new HashMap<>(given);
        if (positive != null && negative != null) {
            known.put(Claims.NEGATIVE, negative);
            known.putIfAbsent(Claims.OVERALL, positive + negative);
        }
        return byName(
                plan,
                name -> Optional.ofNullable(known.get(name))
                        .orElseThrow(() -> new InvalidInputException(
                                argument, "`" + argument + "` must give the information of `" + name + "`.")));
    }

    Monitoring monitoring() {
        return Objects.requireNonNull(plan.design().monitoring());
    }

    boolean assumesPlan() {
        return !Objects.equals(given.analysis(), 1) && given.earlier().looks() == 0;
    }

    private static double in(Map<String, Double> amounts, String name) {
        return Objects.requireNonNull(amounts.get(name));
    }

    /** Negatives without a test of their own had their looks when the positives did. */
    private Map<String, List<Double>> assumed(boolean ends) {
        return byName(plan, name -> {
            String timing = plan.place(name) < 0 ? plan.tracked().get(0).name() : name;
            return plannedBefore(in(reached, timing) / in(planned, timing), ends).stream()
                    .map(look -> Math.min(in(reached, name), look * in(planned, name)))
                    .toList();
        });
    }

    /** The planned looks that come before one at this fraction. */
    private List<Double> plannedBefore(double fraction, boolean ends) {
        double own = ends || fraction >= 1 ? 1 : monitoring().fractions().get(nearestInterim(fraction));
        return monitoring().fractions().stream()
                .filter(look -> look < Math.min(own, fraction))
                .toList();
    }

    /** A test's looks so far, and then the planned ones that it still has to come. */
    List<Information.Look> withPlanned(Hypothesis test, Progress before) {
        double fraction = Math.max(Monitoring.LEAST_GAP, fraction(test));
        List<Information.Look> looks = new ArrayList<>(looks(test, before));
        int sofar = looks.size();
        monitoring().looks().stream()
                .skip(planLook(now(), fraction) + 1L)
                .filter(look -> !last && variances().foreseen(test) && look - fraction > Monitoring.LEAST_GAP)
                .forEach(look -> looks.add(new Information.Look(
                        now() + 1 + looks.size() - sofar, look, look, look == 1 ? -1 : nearestInterim(look))));
        return variances().applied(test, looks);
    }

    /** The same looks, with the variances that these patients have now. */
    CountedLooks seeing(Observed observed) {
        return new CountedLooks(
                plan, Variances.seen(plan, given, now(), Map.of(0, observed)), planned, earlier, reached, last);
    }

    /** The planned interim look, counted from 0, that one of the trial's stands for. */
    private int planLook(int look, double fraction) {
        return plan.atCuts() ? Math.min(look, plan.analyses() - 2) : nearestInterim(fraction);
    }

    /** The one that is nearest in information. */
    private int nearestInterim(double fraction) {
        List<Double> looks = monitoring().fractions();
        return IntStream.range(0, looks.size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(looks.get(k) - fraction)))
                .orElseThrow();
    }

    /** The monitored tests that have not ended. */
    List<Hypothesis> open(Progress progress) {
        return plan.hypotheses().stream()
                .filter(test -> test.monitored() && !progress.ended(plan.place(test.id())))
                .toList();
    }

    /** The test whose information times the looks. */
    Hypothesis pacing(Progress progress) {
        List<Hypothesis> monitored = open(Progress.START);
        return open(progress).stream().findFirst().orElse(monitored.get(monitored.size() - 1));
    }

    double fraction(Hypothesis test) {
        return amount(test, reached) / amount(test, planned);
    }

    @Override
    public int now() {
        return earlier.values().stream().mapToInt(List::size).max().orElse(0);
    }

    /** A test's information at each earlier look. */
    List<Double> earlier(Hypothesis test) {
        List<List<Double>> parts = plan.tracked().stream()
                .filter(each -> each.cells().within(test.population()))
                .map(each -> Objects.requireNonNull(earlier.get(each.name())))
                .toList();
        Require.that(
                parts.stream().allMatch(part -> part.size() == parts.get(0).size()),
                "earlier",
                "`earlier` must give both groups' information at each look, since all patients are tested together.");
        return IntStream.range(0, parts.get(0).size())
                .mapToObj(look ->
                        parts.stream().mapToDouble(part -> part.get(look)).sum())
                .toList();
    }

    /** Refuses information that no trial could have had. */
    void check(Hypothesis test) {
        List<Double> before = earlier(test);
        double latest = before.isEmpty() ? 0 : before.get(before.size() - 1);
        double now = amount(test, reached);
        double whole = amount(test, planned);
        Require.that(
                now >= latest,
                "earlier",
                "The looks are out of order: the information now, " + Words.number(now)
                        + ", is below that of the look before.");
        Require.value(
                plan.held(plan.place(test.id()), 0) == 0 || latest < whole,
                "earlier",
                latest,
                "below `planned` (" + Words.exact(whole) + ")");
        Require.value(
                now <= 10 * whole,
                "planned",
                whole,
                "at least a tenth of the information reached, " + Words.number(now));
    }

    /** What turns a test's share of its information into that of the test which times the looks. */
    private double scale(Hypothesis test, Progress progress) {
        return fraction(pacing(progress)) / Math.max(Monitoring.LEAST_GAP, fraction(test));
    }

    /** A look that adds no information is the same look. A test that had passed its plan while it waited for another was not made then. */
    private List<Information.Look> looks(Hypothesis test, Progress progress) {
        List<Double> before = earlier(test);
        double now = Math.max(
                Monitoring.LEAST_GAP,
                Weighting.of(given, test.id())
                        .filter(any -> last)
                        .map(own -> own.unchanged() / amount(test, planned))
                        .orElse(fraction(test)));
        List<Information.Look> looks = new ArrayList<>(List.of(new Information.Look(
                now(), now, last ? 1 : Math.min(1, now), last ? -1 : planLook(now(), fraction(pacing(progress))))));
        for (int k = before.size() - 1; k >= 0; k--) {
            double fraction = before.get(k) / amount(test, planned);
            if (fraction < 1 && Math.min(fraction, looks.get(0).fraction() - fraction) > 0.999 * Monitoring.LEAST_GAP) {
                looks.add(
                        0,
                        new Information.Look(
                                now() - before.size() + k,
                                fraction,
                                fraction,
                                planLook(now() - before.size() + k, fraction * scale(test, progress)),
                                false,
                                fraction));
            }
        }
        return looks;
    }

    @Override
    public Information information() {
        return information(progress());
    }

    private Information information(Progress progress) {
        return variances()
                .applied(new Information.Listed(
                        plan.hypotheses().stream()
                                .map(test -> test.monitored() && !progress.ended(plan.place(test.id()))
                                        ? looks(test, progress)
                                        : List.<Information.Look>of())
                                .toList(),
                        last ? now() : now() + 1,
                        false,
                        Information.Overlap.UNKNOWN));
    }

    /** Each look to come has the boundaries that a real one would have there. */
    @Override
    public Information information(Progress progress, List<Future> future) {
        List<Information> each = new ArrayList<>();
        CountedLooks latest = this;
        for (Future look : future) {
            latest = new CountedLooks(plan, given, planned, latest.throughNow(), look.amounts(), look.last());
            each.add(latest.information(progress));
        }
        return new Information.Successive(each, now() + 1);
    }

    /** Each group's information at every look, this one included. The lists are equally long. */
    private Map<String, List<Double>> throughNow() {
        return byName(plan, name -> {
            List<Double> before = Objects.requireNonNull(earlier.get(name));
            List<Double> all = new ArrayList<>(Collections.nCopies(now() - before.size(), 0.0));
            all.addAll(before);
            all.add(Math.max(in(reached, name), all.isEmpty() ? 0 : all.get(all.size() - 1)));
            return all;
        });
    }

    @Override
    public List<Future> future(Progress progress, Map<String, Double> reachable) {
        Map<String, Double> end = reachable.isEmpty() ? planned : resolved(plan, "reachable", reachable);
        Hypothesis pacing = pacing(progress);
        double from = fraction(pacing);
        double until = Math.min(1, amount(pacing, end) / amount(pacing, planned));
        List<Double> looks = monitoring().looks();
        List<Future> future = new ArrayList<>();
        if (looks.isEmpty() && now() < plan.analyses() - 2) {
            return future;
        }
        for (int k = plan.atCuts() ? Math.min(now() + 1, plan.analyses() - 1) : 0; k < plan.analyses(); k++) {
            double look = k == plan.analyses() - 1 ? 1 : looks.get(k);
            // A look that comes a little early stands for the planned one.
            boolean due = plan.atCuts()
                    || look - from > Math.max(Monitoring.LEAST_GAP, (look - (k == 0 ? 0 : looks.get(k - 1))) / 3);
            if (look == 1 || (due && until - look > 0.999 * Monitoring.LEAST_GAP)) {
                double way = look == 1 ? 1 : look > from ? (look - from) / (until - from) : 0.01 * (future.size() + 1);
                // A group that has reached its end adds next to nothing.
                future.add(new Future(
                        k + 1,
                        byName(
                                plan,
                                name -> in(reached, name)
                                        + way
                                                * Math.max(
                                                        in(end, name) - in(reached, name),
                                                        Monitoring.LEAST_GAP * in(planned, name))),
                        List.of(plan.place(pacing.id())),
                        look == 1));
            }
        }
        return future;
    }

    /** Whether no group has more information than at the look before. */
    boolean repeats() {
        return earlier.entrySet().stream()
                .allMatch(group -> !group.getValue().isEmpty()
                        && group.getValue().get(group.getValue().size() - 1) == in(reached, group.getKey()));
    }

    /** All that has been decided. */
    Progress progress() {
        return progress(Integer.MAX_VALUE);
    }

    /** A test that ended at an unknown look did so at the one before this. A design that tests no marker group passes those over. */
    @Override
    public Progress progress(int look) {
        Progress progress = Progress.START;
        List<Hypothesis> monitored = open(Progress.START);
        for (InterimLook.Decided test : given.decided()) {
            boolean efficacy = test.reason() == InterimLook.Reason.EFFICACY;
            int place = test.look() > 0 || efficacy ? plan.place(test.claim()) : monitored.size() > 1 ? 1 : -1;
            Require.that(
                    test.look() == 0
                            || (place >= 0 && plan.hypotheses().get(place).monitored()),
                    "decided",
                    "`decided` names `" + test.claim() + "`, which this design does not test at its looks.");
            if (place >= 0 && (test.look() == 0 ? now() : test.look()) - 1 <= look) {
                progress = efficacy ? progress.rejecting(place) : progress.stopping(place);
            }
        }
        return progress;
    }

    @Override
    public InterimLook next() {
        return InterimLook.of(planned).withEarlier(throughNow());
    }
}
