package org.markertrial.impl.rule;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.model.Cells;

/**
 * What a trial can conclude, and the rejections from which that follows.
 *
 * @param hypothesis the one whose statistic is shown beside it, if any
 * @param made whether it follows from a set of rejected hypotheses
 * @param covers the patients for whom it says that the treatment has an effect in that hypothesis's comparison
 */
public record Claim(String id, @Nullable Hypothesis hypothesis, IntPredicate made, Cells covers) {
    public static final Claim ANY = new Claim(Claims.ANY, null, rejected -> rejected != 0, Cells.NONE);

    /** One for each hypothesis, which is made by rejecting it, and then any others. */
    public static List<Claim> ofEach(List<Hypothesis> hypotheses, Claim... others) {
        Stream<Claim> each = IntStream.range(0, hypotheses.size()).mapToObj(place -> of(hypotheses.get(place), place));
        return Stream.concat(each, Stream.of(others)).toList();
    }

    private static Claim of(Hypothesis own, int place) {
        Cells covers = own.test() instanceof TreatmentEffect ? own.population() : Cells.NONE;
        return new Claim(own.id(), own, rejected -> Sets.holds(rejected, place), covers);
    }

    public int comparison() {
        return hypothesis == null ? 0 : hypothesis.comparison();
    }

    /** False for a claim of non-inferiority. */
    public boolean ofBenefit() {
        return hypothesis == null
                || !(hypothesis.test() instanceof TreatmentEffect effect)
                || effect.margin(cells -> 1).value() == 0;
    }

    public Cells population() {
        return hypothesis == null ? Cells.ALL : hypothesis.population();
    }
}
