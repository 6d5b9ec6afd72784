package org.markertrial.impl.designs.graph.analysis;

import java.util.List;
import java.util.Objects;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphWords;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.EndpointBand;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.GraphFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Concludes from a graph's decisions, with what was assumed and whom the claims reach. */
final class Conclusion {
    private final Decisions decisions;
    private final ResultHistory history;
    private final Family family;

    private final Narrative narrative;
    private final int rejected;
    private final RealLook look;

    Conclusion(Decisions decisions, RealLook look) {
        this.look = look;
        this.decisions = decisions;
        history = decisions.history();
        family = history.evidence().family();

        narrative = history.evidence().narrative();
        rejected = decisions.path().rejected();
    }

    void say(List<BandEffect> bands) {
        narrative.say(Remark.P_VALUES_ADJUSTED);
        if (family.analyses() > 1) {
            spending();
        }
        assumed();
        narrative.conclude(claims());
        family.hypotheses()
                .forEach(each -> decisions
                        .path()
                        .heldBy(each)
                        .ifPresent(held -> narrative.qualify(new GraphFinding.HeldBack(family.name(each), held))));
        reach(bands);
    }

    private List<String> names(int hypotheses) {
        return Sets.names(hypotheses, family.names());
    }

    private Finding claims() {
        List<GraphFinding.Decided.Rejection> made = Sets.members(rejected)
                .mapToObj(each -> new GraphFinding.Decided.Rejection(
                        family.name(each),
                        new GraphWords(family).subject(each),
                        Objects.requireNonNull(decisions.path().rejectedAt(each)),
                        family.margin(each)))
                .toList();
        int open = family.plan()
                .pending(
                        new Progress(rejected, look.after().stops()),
                        Sets.of(family.hypotheses().filter(history::finished)));
        int futile = Sets.of(family.hypotheses().filter(each -> look.futile(family.name(each))));
        return new GraphFinding.Decided(made, names(futile), names(open), history.now() + 1, family.analyses());
    }

    /** Spending at the fractions that the design fixes is safe, whatever the information turns out to be. */
    private void spending() {
        GraphEvidence evidence = history.evidence();
        int byPlan = Sets.of(family.hypotheses()
                .filter(each -> !evidence.planned().containsKey(family.name(each))
                        && history.looksOf(each).stream()
                                .anyMatch(look -> look.spendingTime() < 1
                                        && evidence.of(each, look.analysis())
                                                .filter(result -> result.spendingTime() == null)
                                                .isPresent())));
        if (byPlan != 0) {
            narrative.say(new GraphFinding.SpentAsDesigned(names(byPlan)));
        }
        narrative.say(Remark.ESTIMATES_IGNORE_MULTIPLICITY);
        family.hypotheses()
                .filter(each -> !look.before().ended(each))
                .forEach(each -> look.inefficacy(family.name(each))
                        .ifPresent(bound -> narrative.say(new GraphFinding.Inefficacy(family.name(each), bound))));
    }

    /** An analysis is refused if a missing result could change another's decision, so these change none. */
    private void assumed() {
        if (family.hypotheses()
                .anyMatch(each -> (history.information().analyses(each)
                                & Sets.all(decisions.latest(each).orElse(0))
                                & ~history.evidence().reported(each))
                        != 0)) {
            narrative.say(Remark.UNREPORTED_LOOK_AS_PLANNED);
        }
        if (decisions.unreported() != 0) {
            narrative.say(new GraphFinding.Unreported(names(decisions.unreported())));
        }
    }

    private List<EndpointBand> named(List<BandEffect> bands) {
        return bands.stream()
                .map(band -> new EndpointBand(family.setting().title(band.comparison()), band.name(family)))
                .toList();
    }

    private void reach(List<BandEffect> bands) {
        List<BandEffect> doubtful = bands.stream()
                .filter(band -> band.z() <= 0 && Sets.within(band.bands(), family.covered(rejected, band.comparison())))
                .toList();
        List<BandEffect> harmed = doubtful.stream()
                .filter(band -> -band.z() > Normal.critical(family.design().alpha()))
                .toList();
        if (!doubtful.isEmpty()) {
            narrative.qualify(new GraphFinding.CoversWithoutBenefit(named(doubtful)));
            narrative.warn(new DataWarning.BandWithoutBenefit(named(doubtful)));
        }
        if (!harmed.isEmpty()) {
            narrative.warn(
                    new DataWarning.BandHarmed(named(harmed), family.design().alpha()));
        }
    }
}
