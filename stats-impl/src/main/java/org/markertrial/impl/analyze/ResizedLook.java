package org.markertrial.impl.analyze;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Resized;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.ResizeFinding;

/** Holds the analysis that follows a rule for the size to what that rule decided (docs/methods-resizing.md, "A real trial"). */
public final class ResizedLook {
    /** The share of its new information by which a final analysis may fall short without saying that it is the last. */
    private static final double SHORT = 0.1;

    private ResizedLook() {}

    /** The look as a trial that knows its looks by their information takes it. No interim look follows the rule's. */
    static InterimLook ending(Analysable plan, InterimLook look, Map<String, Double> reached) {
        Resized resized = look.resized();
        if (resized == null || look.last()) {
            return look;
        }
        CountedLooks looks = CountedLooks.of(plan, look, reached);
        Hypothesis pacing = looks.pacing(looks.progress());
        List<Double> earlier = looks.earlier(pacing);
        double now = looks.amount(pacing, looks.reached());
        double grown = resized.growth() * (earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1));
        // The growth is that of the served test. Another may gain its information more slowly.
        double due = Resizing.of(plan)
                        .filter(rule -> rule.served().id().equals(pacing.id()))
                        .isPresent()
                ? grown
                : Math.min(grown, resized.factor() * looks.amount(pacing, looks.planned()));
        Require.that(
                now >= (1 - SHORT) * due,
                "last",
                "The look before set the trial's size, so the next analysis is the final one. It is due when the information in "
                        + MonitoringWords.patients(pacing.population()) + " is " + Solve.ceiling(due)
                        + ", and these data have " + Words.number(now)
                        + ". Wait for that or, to end the trial now, say that this look is the `last`.");
        return look.withLast(true);
    }

    /** Refuses a final analysis that needs the weighted test and lacks its first stage, and says if the tests are weighted. */
    static void check(LookHistory history, Narrative narrative) {
        Resized resized = history.given().resized();
        Optional<Resizing> resizing = Resizing.of(history.plan());
        Require.that(
                resized == null || resizing.isPresent(),
                "resized",
                "The look comes after a change of size, but the design has no `resize`.");
        if (resized != null && resized.share() > 0) {
            narrative.say(new ResizeFinding.Weighted(resized.share()));
            narrative.show("weight of the data up to the last interim look", resized.share());
            resized.seen()
                    .forEach(seen -> narrative.show(
                            seen.claim() + ": z and information at that look", seen.z(), seen.information()));
            return;
        }
        Require.that(
                !history.last()
                        || resizing.filter(Resizing::weighs)
                                .filter(own -> passed(own, history))
                                .isEmpty(),
                "previous",
                "The size could change at the last interim look, so the final test weighs what that look showed. Give its analysis as `previous`.");
    }

    /** Whether the rule's look seems to have been made. */
    private static boolean passed(Resizing resizing, LookHistory history) {
        if (!(history instanceof CountedLooks looks) || resizing.plan().atCuts()) {
            return history.now() > resizing.look();
        }
        Map<String, Double> before = new HashMap<>();
        looks.earlier()
                .forEach((name, amounts) -> before.put(name, amounts.isEmpty() ? 0 : amounts.get(amounts.size() - 1)));
        return history.now() > 0
                && (looks.assumesPlan()
                        || resizing.due(before, looks.planned())
                        || looks.fraction(resizing.served()) > 1 + SHORT);
    }
}
