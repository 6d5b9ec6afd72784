package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.BreakEven;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.PriorFinding;

/** Ranks one-sided designs under a prior by their chance of just the right claims, and finds where that ranking changes (docs/methods-priors.md, "Comparing designs"). */
final class BreakEvens {
    /** A design that leads by less than this is not told from the one before it. */
    private static final double TIE = 1e-4;

    private final Prior prior;
    private final List<BreakEven.Row> rows = new ArrayList<>();

    /** What divides the prior's rows in two. The first design to have such a question sets it for all. */
    private @Nullable Question question;

    /** {@code holds} is true of the places of the rows in which it does. */
    private record Question(String event, IntPredicate holds) {}

    BreakEvens(Prior prior) {
        this.prior = prior;
    }

    /** The band whose benefit is most in doubt or, failing that, the second of two rows. */
    private @Nullable Question ask(Study study, PlannedTrial trial) {
        Truths truths = study.truths();
        Setting setting = study.plan().setting();
        Question best = prior.size() == 2
                ? new Question(PriorFinding.holding(prior.rows().get(1)), row -> row == 1)
                : null;
        double doubt = 1e-12;
        for (int comparison : trial.tested()) {
            for (Band band : setting.bands().known()) {
                double chance = truths.chance(place -> truths.benefits(place, comparison, band));
                if (chance * (1 - chance) >= doubt) {
                    doubt = chance * (1 - chance);
                    best = new Question(
                            PriorFinding.benefiting(
                                    study.scenario().marker(),
                                    band,
                                    trial.tested().size() > 1 ? setting.title(comparison) : null),
                            row -> truths.benefits(truths.caseOf(row), comparison, band));
                }
            }
        }
        return best;
    }

    void add(String design, Study study, PlannedTrial trial, OperatingCharacteristics chances, long screened) {
        question = question == null && rows.isEmpty() ? ask(study, trial) : question;
        Truths truths = study.truths();
        Double ifNot = given(truths, chances, false);
        Double ifSo = given(truths, chances, true);
        double right =
                ifNot == null || ifSo == null ? chances.inCases(truths::right) : ifNot + chance() * (ifSo - ifNot);
        rows.add(new BreakEven.Row(design, trial.n(), screened, right, chances.inCases(truths::anyFalse), ifNot, ifSo));
    }

    /** The chance of the right claims on one side of the question; null if no trial was there, or if this design's cases do not tell the sides apart. */
    private @Nullable Double given(Truths truths, OperatingCharacteristics chances, boolean side) {
        Question asked = question;
        if (asked == null) {
            return null;
        }
        Map<Boolean, Set<Integer>> cases = IntStream.range(0, prior.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        asked.holds::test, Collectors.mapping(truths::caseOf, Collectors.toSet())));
        Set<Integer> own = Objects.requireNonNull(cases.get(side));
        double share = chances.inCases((place, rejected) -> own.contains(place));
        return share > 0 && Collections.disjoint(own, Objects.requireNonNull(cases.get(!side)))
                ? Math.min(
                        1,
                        chances.inCases((place, rejected) -> own.contains(place) && truths.right(place, rejected))
                                / share)
                : null;
    }

    private double chance() {
        return prior.mean(row -> Objects.requireNonNull(question).holds.test(row) ? 1 : 0);
    }

    /** Null if no design has claims for bands. */
    @Nullable
    BreakEven result() {
        if (rows.isEmpty()) {
            return null;
        }
        return question == null || rows.stream().anyMatch(row -> row.ifNot() == null || row.ifSo() == null)
                ? new BreakEven(rows, null, null, List.of())
                : new BreakEven(rows, question.event, chance(), envelope());
    }

    private static double at(BreakEven.Row row, double chance) {
        return (1 - chance) * Objects.requireNonNull(row.ifNot()) + chance * Objects.requireNonNull(row.ifSo());
    }

    /** Each design's chance is a line, so the best gives way to whichever steeper one crosses it first. */
    private List<BreakEven.Range> envelope() {
        List<BreakEven.Range> ranges = new ArrayList<>();
        Optional<BreakEven.Row> best = rows.stream().max(Comparator.comparingDouble(row -> at(row, TIE)));
        for (double from = 0; best.isPresent(); ) {
            BreakEven.Row own = best.get();
            ToDoubleFunction<BreakEven.Row> crossing =
                    other -> (at(own, 0) - at(other, 0)) / (at(own, 0) - at(other, 0) + at(other, 1) - at(own, 1));
            best = rows.stream()
                    .filter(other -> at(other, 1) > at(own, 1) + TIE)
                    .min(Comparator.comparingDouble(crossing));
            double to = Math.max(from, best.map(crossing::applyAsDouble).orElse(1.0));
            if (to > from) {
                ranges.add(new BreakEven.Range(own.design(), from, to));
            }
            from = to;
        }
        return ranges;
    }
}
