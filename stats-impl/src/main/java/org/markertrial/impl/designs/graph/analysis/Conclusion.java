package org.markertrial.impl.designs.graph.analysis;

import java.util.List;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphWords;
import org.markertrial.impl.endpoint.Narrative;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;

/** Puts a graph's decisions into words, with what was assumed and whom the claims reach. */
final class Conclusion {
    private final Decisions decisions;
    private final ResultHistory history;
    private final Family family;
    private final GraphWords words;
    private final Narrative narrative;
    private final int rejected;
    private final RealLook look;

    Conclusion(Decisions decisions, RealLook look) {
        this.look = look;
        this.decisions = decisions;
        history = decisions.history();
        family = history.findings().family();
        words = new GraphWords(family);
        narrative = history.findings().narrative();
        rejected = decisions.path().rejected();
    }

    void say(List<BandEffect> bands) {
        narrative.say(
                "P-values are one-sided and nominal. An adjusted p-value is the least `alpha` at which the design would have made the claim by now.");
        if (family.analyses() > 1) {
            spending();
        }
        assumed();
        narrative.conclude(claims());
        family.hypotheses()
                .forEach(each -> decisions
                        .path()
                        .heldBy(each)
                        .ifPresent(held -> narrative.qualify(words.name(each)
                                + " crossed its boundary, but its guard holds it back for lack of evidence in: " + held
                                + ".")));
        reach(bands);
    }

    private String claims() {
        List<String> made = Sets.members(rejected)
                .mapToObj(each -> words.subject(each) + " (" + words.name(each)
                        + (family.analyses() == 1
                                ? ""
                                : ", at analysis " + decisions.path().rejectedAt(each)) + ")")
                .toList();
        int open = family.plan()
                .pending(
                        new Progress(rejected, look.after().stops()),
                        Sets.of(family.hypotheses().filter(history::finished)));
        int futile = Sets.of(family.hypotheses().filter(each -> look.futile(family.name(each))));
        return (made.isEmpty()
                        ? "No benefit is shown" + (open == 0 ? "." : " yet.")
                        : "Benefit is shown on " + String.join("; on ", made) + ".")
                + (futile == 0
                        ? ""
                        : " The inefficacy boundary advises stopping "
                                + (open == 0 ? "the trial, as it is crossed for " : "the test of ")
                                + words.names(futile) + ".")
                + (open == 0
                        ? ""
                        : " After analysis " + (history.now() + 1) + " of " + family.analyses()
                                + ", the trial goes on for " + words.names(open) + ".");
    }

    /** Spending at the fractions that the design fixes is safe, whatever the information turns out to be. */
    private void spending() {
        Findings findings = history.findings();
        int byPlan = Sets.of(family.hypotheses()
                .filter(each -> !findings.look().planned().containsKey(family.name(each))
                        && history.looksOf(each).stream()
                                .anyMatch(look -> look.spendingTime() < 1
                                        && findings.of(each, look.analysis())
                                                .filter(result -> result.spendingTime() == null)
                                                .isPresent())));
        if (byPlan != 0) {
            narrative.say(
                    "The level of " + words.names(byPlan)
                            + " is spent at the fractions in the design. Give the `planned` final information to spend it by the information that is reached.");
        }
        narrative.say(
                "No estimate or interval allows for there being several hypotheses. A repeated interval leaves out any level that is passed on, so it can include no effect although its hypothesis is rejected.");
        family.hypotheses()
                .filter(each -> !look.before().ended(each))
                .forEach(each -> look.inefficacy(family.name(each))
                        .ifPresent(bound -> narrative.say(
                                "The inefficacy boundary of " + words.name(each) + " is " + bound + ".")));
    }

    /** An analysis is refused if a missing result could change another's decision, so these change none. */
    private void assumed() {
        if (family.hypotheses()
                .anyMatch(each -> (history.information().analyses(each)
                                & Sets.all(decisions.latest(each).orElse(0))
                                & ~history.findings().reported(each))
                        != 0)) {
            narrative.say(
                    "An earlier look with no result is taken to have been made as planned, without crossing its boundary.");
        }
        if (decisions.unreported() != 0) {
            narrative.say("There is no result for the latest look of " + words.names(decisions.unreported())
                    + ", so it is not tested there.");
        }
    }

    private String named(List<BandEffect> bands) {
        return Words.list(
                bands.stream()
                        .map(band -> "\"" + band.name(family) + "\" on "
                                + family.endpoints().get(band.endpoint()))
                        .toList(),
                "and");
    }

    private void reach(List<BandEffect> bands) {
        List<BandEffect> doubtful = bands.stream()
                .filter(band -> band.z() <= 0 && Sets.within(band.bands(), family.covered(rejected, band.endpoint())))
                .toList();
        List<BandEffect> harmed = doubtful.stream()
                .filter(band -> -band.z() > Normal.critical(family.design().alpha()))
                .toList();
        if (!doubtful.isEmpty()) {
            narrative.qualify("But the claims cover " + named(doubtful) + ", whose own results show no benefit.");
            narrative.warn(
                    Notice.Code.BAND_WITHOUT_BENEFIT,
                    "A claim covers " + named(doubtful)
                            + ", whose own results show no benefit. The other bands carry it: read each band's own estimate.");
        }
        if (!harmed.isEmpty()) {
            narrative.warn(
                    Notice.Code.HARM,
                    "A claim of benefit covers " + named(harmed)
                            + ", whose own results show harm at a one-sided level of "
                            + Words.number(family.design().alpha()) + ".");
        }
    }
}
