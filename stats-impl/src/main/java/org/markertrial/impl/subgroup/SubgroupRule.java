package org.markertrial.impl.subgroup;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.Margin;

/** A subgroup design's tests, and what their boundaries stop (docs/methods-subgroup.md, "Monitoring"). */
final class SubgroupRule implements StoppingRule {
    private final SubgroupDesign.Procedure procedure;
    private final Map<Claim, NoBenefit> hypotheses = new EnumMap<>(Claim.class);
    private final List<MonitoredTest> tests;

    SubgroupRule(Levels levels, Margin margin) {
        procedure = levels.design().procedure();
        Stream.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL)
                .forEach(claim -> hypotheses.put(claim, new NoBenefit(levels, claim, margin)));
        List<Claim> made =
                switch (procedure) {
                    case MAST -> List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL);
                    case SEQUENTIAL, PARALLEL -> List.of(Claim.POSITIVE, Claim.NEGATIVE);
                    case FALLBACK, POSITIVE_THEN_OVERALL, OVERALL_AND_POSITIVE ->
                        List.of(Claim.POSITIVE, Claim.OVERALL);
                    case OVERALL -> List.of(Claim.OVERALL);
                    case ENRICHMENT -> List.of(Claim.POSITIVE);
                };
        tests = made.stream().<MonitoredTest>map(this::test).toList();
    }

    /** The claims that a procedure reports. */
    static List<Claim> claims(SubgroupDesign.Procedure procedure) {
        if (procedure == SubgroupDesign.Procedure.ENRICHMENT) {
            return List.of(Claim.POSITIVE);
        }
        return procedure.testsOverall()
                ? List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL, Claim.ANY)
                : List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.ANY);
    }

    List<Hypothesis> reported() {
        return claims(procedure).stream()
                .map(claim -> claim == Claim.ANY ? Hypothesis.ANY : test(claim))
                .toList();
    }

    @Override
    public List<MonitoredTest> tests() {
        return tests;
    }

    /** Any of the three, whether or not the procedure tests it. */
    @Override
    public NoBenefit test(Claim claim) {
        return Objects.requireNonNull(hypotheses.get(claim));
    }

    @Override
    public int claims(Predicate<Claim> passes) {
        return TestingOrder.decide(procedure, passes);
    }

    @Override
    public boolean monitors(Claim test) {
        return test != Claim.OVERALL || procedure != SubgroupDesign.Procedure.MAST;
    }

    @Override
    public boolean waits(Claim test) {
        return switch (procedure) {
            case MAST, SEQUENTIAL -> test == Claim.NEGATIVE;
            case POSITIVE_THEN_OVERALL -> test == Claim.OVERALL;
            default -> false;
        };
    }

    /** Whether the positives are tested both on their own and among all patients, at interim looks. */
    boolean nested() {
        return tests.size() == 2 && procedure.testsOverall();
    }

    @Override
    public boolean endsAlone(Claim test) {
        return !nested() || (test == Claim.POSITIVE) == (procedure == SubgroupDesign.Procedure.POSITIVE_THEN_OVERALL);
    }

    @Override
    public boolean independent() {
        return tests.size() == 1 || procedure == SubgroupDesign.Procedure.PARALLEL;
    }

    /** MaST's test of all patients is for a trial in which both groups have run to the end. */
    @Override
    public boolean allows(Claim test, Progress progress) {
        return monitors(test) || !(progress.stopped(Claim.NEGATIVE) || progress.crossed(Claim.POSITIVE));
    }

    @Override
    public Cells closed(Progress progress) {
        if (independent()) {
            return StoppingRule.super.closed(progress);
        }
        boolean positive = progress.crossed(Claim.POSITIVE);
        boolean other = progress.ended(nested() ? Claim.OVERALL : Claim.NEGATIVE);
        if (progress.stopped(Claim.POSITIVE) || progress.crossed(Claim.OVERALL) || (positive && other)) {
            return Cells.ALL;
        }
        return other
                ? Cells.NEGATIVE.or(Cells.UNKNOWN)
                : positive && !nested() ? Cells.POSITIVE.or(Cells.UNKNOWN) : Cells.NONE;
    }

    @Override
    public Optional<String> words() {
        return switch (procedure) {
            case MAST ->
                Optional.of("Negatives are tested only once positives have crossed, and all patients only at the end.");
            case SEQUENTIAL -> Optional.of("Negatives are tested only once positives have crossed.");

            case POSITIVE_THEN_OVERALL ->
                Optional.of(
                        "All patients are tested only once positives have crossed, and everyone stays in the trial for that test.");
            case FALLBACK, OVERALL_AND_POSITIVE ->
                Optional.of(
                        "Both tests are made at every look. The trial stops when that of all patients crosses; if only positives do, everyone stays in it.");
            case PARALLEL, OVERALL, ENRICHMENT -> StoppingRule.super.words();
        };
    }
}
