package org.markertrial.impl.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Result;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.NullEffect;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.ProtocolText;
import org.markertrial.impl.text.TestWords;

/** What sizing, power and comparison ask of a plan. The defaults serve any whose hypotheses are of treatment effects. */
public interface Plannable extends TrialPlan {
    /** The plan of the same kind of design, with other looks or another share treated. */
    Plannable with(Design other);

    default Plannable withMonitoring(@Nullable Monitoring monitoring) {
        return with(design().withMonitoring(monitoring));
    }

    /** The plan of a trial that never follows its inefficacy boundaries. */
    default Plannable withoutInefficacy() {
        Monitoring monitoring = design().monitoring();
        return monitoring == null ? this : withMonitoring(monitoring.withoutInefficacy());
    }

    /** Whether a rule may change its size. */
    default boolean resizes() {
        return Resizing.of(this).isPresent();
    }

    /** The plan with the default test in place of any for a delayed effect. */
    default Plannable byLogRank() {
        return this;
    }

    /** Its large-sample theory, when it is planned for these claims; for its usual one, if none is named. */
    default PowerModel power(List<String> claim) {
        return new LargeSamplePower(this, claim);
    }

    default PowerModel power() {
        return power(List.of());
    }

    default ErrorControl errorControl() {
        return ErrorControl.of(this);
    }

    /** The scenario nearest to a given one in which a claim is false; empty if there is none. */
    default Optional<TrialModel> nullScenario(String claim, TrialModel scenario) {
        Claim own = claim(claim);
        if (own.hypothesis() != null) {
            double none = own.ofBenefit()
                    ? 0
                    : own.hypothesis().effect().margin(cells -> 1).value();
            Count count = count(own.hypothesis());
            try {
                return Optional.of(scenario.withEffect(
                        count.endpoint(), new NullEffect(scenario, count.arm(), count.cells(), none)));
            } catch (InvalidInputException noSuchRate) {
                return Optional.empty();
            }
        }
        TrialModel untrue = scenario;
        for (int endpoint = 0; endpoint < scenario.endpoints().size(); endpoint++) {
            untrue = untrue.withoutEffect(endpoint, Cells.ALL);
        }
        return Optional.of(untrue);
    }

    /** The plan that the formulas describe, where that is only a part of this one. */
    default Plannable formulaPart() {
        return this;
    }

    /** The plan as planning simulates it, which says so if it is made cheaper. */
    default Plannable forSimulation(Narrative narrative) {
        return this;
    }

    /** A plan whose size is near this one's, and quicker to find. */
    default Plannable forStart() {
        return this;
    }

    /** The boundaries as a table, with what a reader should know of them. */
    default List<Boundaries.Row> boundaries(BoundaryTable table, Narrative narrative) {
        return table.explained(narrative);
    }

    /** Those of each hypothesis at every level that it can hold. */
    default List<BoundsTable.Level> levels(BoundaryTable table, Narrative narrative) {
        return table.levels();
    }

    /** Those of each hypothesis before any is rejected. */
    default List<Boundaries.Row> startingBoundaries(BoundaryTable table) {
        return boundaries(table, narrative());
    }

    /** What to do if claims reach a band that gains nothing, for a design that plans warn of that. */
    default Optional<String> coverageRemedy() {
        return Optional.empty();
    }

    /** A comparison's rows, by the claim whose null hypothesis each is about. */
    default List<String> compared() {
        return hypotheses().stream().map(Hypothesis::id).toList();
    }

    /** The claim that such a row gives the chance of. */
    default String covering(String subject) {
        return subject;
    }

    /** That row's null hypothesis. {@code positive} is the band that designs of two groups take as positive, if they can. */
    default String nullHypothesis(String subject, Optional<String> positive) {
        return Marker.GROUPS.contains(subject)
                ? "the treatment "
                        + (errorControl().level().sides() == 1
                                ? NullHypothesis.nullHypothesis(errorControl().margin())
                                : "has no effect")
                        + " in marker-" + subject + " patients"
                : description().hypothesis();
    }

    /** The protocol's sentences on the arms, where the description does not name them. */
    default String arms() {
        return "";
    }

    /** Writes the protocol's section on the hypotheses and their tests. */
    default void testing(ProtocolText text) {
        text.paragraph(
                "The null hypothesis is that " + description().hypothesis() + ".",
                "It will be tested by a " + description().test() + ".",
                estimates());
    }

    /** Its sentences on what any tests for a delayed effect estimate. */
    default String estimates() {
        return hypotheses().stream()
                .flatMap(each -> Stream.ofNullable(each.survivalTest()))
                .map(test -> new TestWords(test).estimate())
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** The protocol's sentences on the course of a trial that has no boundaries to say it. */
    default Optional<String> conduct(PlannedTrial trial, OperatingCharacteristics chances) {
        return Optional.empty();
    }

    default Result worstCase(WorstCaseOptions options, Execution execution) {
        throw new InvalidInputException(
                "design",
                "A worst case needs a MaST or subgroup design, or a graph. For any other, a plan's `bands` give the chance that a claim covers each band in its scenario.");
    }

    /** The study is of this plan. */
    default Optimum optimize(Study study, OptimizeOptions options) {
        return new TreatedShare(study, options, OptimumReview.of(study)).optimum();
    }
}
