package org.markertrial.impl.rule;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SurvivalTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.DelayFinding;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * What every design compiles to in a {@link Setting}: who is enrolled, the hypotheses, and a rule. Every verb is written
 * against this. A design gives the first five methods, and overrides another only for what is particular to it.
 */
public interface TrialPlan {
    /** The design, with every default resolved. */
    Design design();

    Setting setting();

    /** The one that the trial is sized for comes first. */
    List<Hypothesis> hypotheses();

    /** The rule, with these boundaries. */
    DecisionRule rule(StoppingBounds bounds);

    Description description();

    default Narrative narrative() {
        return withTests(description().narrative());
    }

    /** Adds what a reader must know of any tests for a delayed effect. */
    default Narrative withTests(Narrative narrative) {
        for (Hypothesis own : hypotheses()) {
            SurvivalTest test = own.survivalTest();
            if (test != null) {
                narrative.say(new DelayFinding.Estimated(test));
            }
            if (test != null && own.monitored() && Integer.bitCount(own.analyses()) > 1) {
                narrative.say(Remark.LOOKS_BY_VARIANCE);
            }
            if (test instanceof SurvivalTest.FlemingHarrington powers && powers.gamma() > 0) {
                narrative.warn(Caution.EARLY_EVENTS_IGNORED);
            }
        }
        return narrative;
    }

    /** Whether any of its tests is one for a delayed effect. */
    default boolean testsDelay() {
        return hypotheses().stream().anyMatch(each -> each.survivalTest() != null);
    }

    /** Whether all its tests are one-sided ones of treated against control. */
    default boolean oneSided() {
        return hypotheses().stream()
                .allMatch(each ->
                        each.test() instanceof TreatmentEffect && each.level().sides() == 1);
    }

    /** A hypothesis's endpoint, on the scale of its own test. */
    default Setting.Outcome outcome(Hypothesis hypothesis) {
        return setting().outcome(hypothesis.comparison()).by(hypothesis.survivalTest());
    }

    default Allocation allocation() {
        return Allocation.randomized(design().pTreated(), Allocation.Screening.MARKER_KNOWN, design().randomization());
    }

    default Population population(TrialModel scenario) {
        return Population.of(allocation(), scenario);
    }

    /** The hypotheses, and after them any other statistic that the rule reads. */
    default List<Hypothesis> statistics() {
        return hypotheses();
    }

    default List<Claim> claims() {
        return Claim.ofEach(hypotheses(), Claim.ANY);
    }

    default Claim claim(String id) {
        return claims().stream()
                .filter(claim -> claim.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    default boolean has(String claim) {
        return claims().stream().anyMatch(each -> each.id().equals(claim));
    }

    /** A hypothesis's place; -1 if there is no such one. */
    default int place(String id) {
        return hypotheses().stream().map(Hypothesis::id).toList().indexOf(id);
    }

    /** The place of the first hypothesis that holds the most of the level. */
    default int weightiest() {
        return IntStream.range(0, hypotheses().size())
                .boxed()
                .max(Comparator.comparingDouble(each -> held(each, 0)))
                .orElseThrow();
    }

    /** The claims that a simulated trial shows at a look, each with the test that stands behind it there. */
    default List<Claim> shown(int look, Progress progress) {
        return claims();
    }

    /** The statistic that it shows for such a test; NaN if there is none. */
    default double statistic(Hypothesis tested, int look, Progress progress, Observation cut) {
        return tested.test().statistic(cut.comparison(tested.comparison()));
    }

    /** Whether each hypothesis has its own name, looks and count of information, and so its own rows in every table. */
    default boolean byHypothesis() {
        return false;
    }

    /** What a real trial's information is counted in, by name. */
    default List<Tracked> tracked() {
        if (byHypothesis()) {
            return hypotheses().stream()
                    .map(each -> new Tracked(each.id(), each.comparison(), each.population()))
                    .toList();
        }
        return hypotheses().stream()
                        .filter(Hypothesis::monitored)
                        .allMatch(each -> each.population().equals(Cells.ALL))
                ? List.of(new Tracked(Claims.OVERALL, 0, Cells.ALL))
                : List.of(
                        new Tracked(Claims.POSITIVE, 0, Cells.POSITIVE),
                        new Tracked(Claims.NEGATIVE, 0, Cells.NEGATIVE));
    }

    /** Those that add up to the widest population that is tested in a hypothesis's comparison. */
    default List<Tracked> widest(Hypothesis hypothesis) {
        Cells tested = population(Sets.all(hypotheses().size()));
        Stream<Tracked> own = tracked().stream().filter(each -> each.comparison() == hypothesis.comparison());
        return byHypothesis()
                ? own.max(Comparator.comparingInt(each -> each.cells().size())).stream()
                        .toList()
                : own.filter(each -> each.cells().and(tested).size() > 0).toList();
    }

    /** The planned analyses. */
    default int analyses() {
        return hypotheses().stream()
                        .mapToInt(each -> Sets.last(each.analyses()))
                        .max()
                        .orElseThrow()
                + 1;
    }

    /** Each analysis's share of the information in a trial of n patients; empty if cuts, or the hypotheses' own looks, time them. */
    default Optional<List<Double>> looks(double n) {
        Monitoring monitoring = design().monitoring();
        return monitoring != null
                ? Optional.of(monitoring.looks()).filter(any -> !atCuts())
                : analyses() == 1 ? Optional.of(List.of(1.0)) : Optional.empty();
    }

    /** What a size's {@code events} are. */
    default Count counted() {
        return Count.ALL;
    }

    /** What a hypothesis's information is. */
    default Count count(Hypothesis hypothesis) {
        return count(hypothesis.comparison(), hypothesis.population());
    }

    default Count count(int comparison, Cells population) {
        return new Count(
                setting().endpoint(comparison),
                setting().arms().isEmpty() ? 0 : setting().arm(comparison),
                population);
    }

    /** A hypothesis's part of some amounts, which are named as in {@link #tracked}; NaN if it is not among them. */
    default double amount(Hypothesis hypothesis, Map<String, Double> amounts) {
        return Tracked.sum(
                tracked().stream()
                        .filter(each -> byHypothesis()
                                ? each.name().equals(hypothesis.id())
                                : each.cells().within(hypothesis.population()))
                        .toList(),
                amounts);
    }

    /** That of the scores of two comparisons on one endpoint, which share their control arm. */
    default double correlation(int comparison, int other) {
        return allocation().correlation(setting().arm(comparison), setting().arm(other));
    }

    /** Whether each analysis has conditions of its own. */
    default boolean atCuts() {
        return !design().cuts().isEmpty();
    }

    /** Those conditions, if it has them. */
    default List<CutRule> cuts() {
        return design().cuts().stream().map(this::ruleOf).toList();
    }

    /** The ids of the hypotheses on a binary or normal endpoint. */
    default List<String> responses() {
        return hypotheses().stream()
                .filter(each -> setting().outcome(each.comparison()).kind() != Endpoint.SURVIVAL)
                .map(Hypothesis::id)
                .toList();
    }

    /** With the events that a cut names by this plan's hypotheses. */
    default CutRule ruleOf(Cut cut) {
        return ruleOf(cut, counted());
    }

    /** The same, where its plain events are these. */
    default CutRule ruleOf(Cut cut, Count counted) {
        List<String> ids = hypotheses().stream().map(Hypothesis::id).toList();
        return CutRule.of(
                cut,
                counted,
                name -> count(
                        hypotheses().get(Require.among("events", "`events` names", name, "the hypotheses", ids))));
    }

    /** How the patients are split, if a look selects whom a second stage enrols by stopping hypotheses. */
    default @Nullable Staging staging() {
        return null;
    }

    /** Whether its looks decide who enters or how they are allocated, so that no trial can be generated without them. */
    default boolean adapts() {
        return staging() != null;
    }

    /** Refuses what cannot be simulated with n patients. */
    default void requireRunnable(double n) {}

    /** Whether it makes a permutation test, which holds its level exactly but makes each trial slow. */
    default boolean permutes() {
        return false;
    }

    /** Whether the rule only ever holds the latest statistics against the boundaries at their own levels. */
    default boolean ownLevelsOnly() {
        return false;
    }

    /** The level on each side that a hypothesis holds once a set of others is rejected. */
    default double held(int hypothesis, int rejections) {
        return hypotheses().get(hypothesis).alpha();
    }

    /** The boundary of a hypothesis that is tested only at the end, if that depends on the patients. */
    default CriticalValue adjusted(int hypothesis, CriticalValue planned, ToDoubleFunction<Cells> patients) {
        return planned;
    }

    /** Whether a hypothesis that has not ended can still be rejected. */
    default boolean allows(int hypothesis, Progress progress) {
        return true;
    }

    /** Whether nothing but a hypothesis's own statistic, or that of other patients, can end it. */
    default boolean endsAlone(int hypothesis) {
        return independent();
    }

    /** Whether each hypothesis has a final analysis of its own, when its information is complete. */
    default boolean independent() {
        return hypotheses().size() == 1;
    }

    /** The set of the hypotheses that can be rejected at a later look, given the set of those that have none. */
    default int pending(Progress progress, int finished) {
        int pending = 0;
        for (int each = hypotheses().size() - 1; each >= 0; each--) {
            pending |= progress.ended(each) || Sets.holds(finished, each) || !allows(each, progress) ? 0 : 1 << each;
        }
        return pending;
    }

    /** The set of those that have stopped, or that those leave no way to be rejected. */
    default int dropped(Progress progress) {
        return Sets.all(hypotheses().size()) & ~progress.rejections() & ~pending(progress, 0);
    }

    /** The patients of a set of the hypotheses. */
    default Cells population(int hypotheses) {
        Cells cells = Cells.NONE;
        for (int rest = hypotheses; rest != 0; rest &= rest - 1) {
            cells = cells.or(
                    hypotheses().get(Integer.numberOfTrailingZeros(rest)).population());
        }
        return cells;
    }

    /** The patients who leave the trial: those of a hypothesis that has ended, unless another needs them, and at last all. */
    default Cells closed(Progress progress, int finished) {
        int pending = pending(progress, finished);
        return pending == 0
                ? Cells.ALL
                : population(progress.rejections() | progress.stops()).without(population(pending));
    }

    /** The patients who leave one experimental arm. */
    default Cells closedIn(int arm, Progress progress, int finished) {
        int own = 0;
        for (int each = 0; each < hypotheses().size(); each++) {
            own |= setting().arm(hypotheses().get(each).comparison()) == arm ? 1 << each : 0;
        }
        return population(dropped(progress) & own).without(population(pending(progress, finished) & own));
    }

    default boolean over(Progress progress) {
        return closed(progress, 0).equals(Cells.ALL);
    }

    /** Whether the trial is sized for its first hypothesis, although another can give the same claim and end the trial before it is tested. */
    default boolean sharesClaim() {
        return false;
    }

    /** Whether a hypothesis takes the inefficacy boundary that a plan gives for positives. */
    default boolean positivesAlone(Hypothesis hypothesis) {
        return hypothesis.population().equals(Cells.POSITIVE);
    }

    /** What it adds to the averages of a simulated trial that is planned by a model. */
    default Measurer measurer(AsymptoticModel model) {
        return (history, progress, measures) -> {};
    }

    /** Reports on a trial from its patients at the last look that it made. */
    interface Measurer {
        void measure(History history, Progress progress, ObjDoubleConsumer<Simulation.Measure> measures);
    }

    /** What a look promises in a trial that is planned by a model, where that does not follow from one test's boundary. */
    default Optional<Prospect> prospect(AsymptoticModel model) {
        return Optional.empty();
    }

    /** Such as "the test of marker-positive patients". */
    default String describe(Hypothesis hypothesis) {
        return MonitoringWords.test(hypothesis.id(), hypothesis.population());
    }

    /** What the boundaries stop, where there are several tests. */
    default Optional<String> stopping() {
        return hypotheses().size() == 1
                ? Optional.empty()
                : Optional.of("Each marker group stops at its own boundaries.");
    }
}
