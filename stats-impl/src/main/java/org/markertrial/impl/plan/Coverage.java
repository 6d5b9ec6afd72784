package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;
import org.markertrial.impl.text.PriorFinding;

/** The chance that a claim covers each band, in each comparison that is tested. A continuous marker has no bands. */
public record Coverage(Study study, PlannedTrial trial, OperatingCharacteristics chances) {
    /** What a large-sample chance may be out by, from its integration alone. */
    private static final double INTEGRATION_ERROR = 0.001;

    /** {@code design} names the design in a comparison. */
    public List<BandCoverage> rows(@Nullable String design) {
        return rows(design, false);
    }

    /** A true claim of non-inferiority does not count where benefit is tested too. With {@code untrue}, no true claim does. */
    private List<BandCoverage> rows(@Nullable String design, boolean untrue) {
        Marker marker = trial.scenario().marker();
        List<BandCoverage> rows = new ArrayList<>();
        for (int comparison : marker.continuous() ? List.<Integer>of() : trial.tested()) {
            BandEffects effects = new BandEffects(trial, comparison);
            Setting setting = trial.plan().setting();
            String outcome = trial.scenario().endpointNames().get(setting.endpoint(comparison));
            Predicate<Claim> counted = claim -> !untrue && (claim.ofBenefit() || !testsBenefit(comparison));
            for (String name : marker.listed()) {
                Band band = Band.numbered(marker.bands().indexOf(name));
                double chance = chances.covered(
                        comparison,
                        band,
                        claim -> counted.test(claim)
                                || claim.hypothesis() == null
                                || !effects.supports(claim.hypothesis(), band));
                BandCoverage.UnderPrior prior = study.uncertain() ? underPrior(comparison, band) : null;
                rows.add(new BandCoverage(
                        name,
                        outcome,
                        chance,
                        chances.stdError(chance),
                        effects.effect(band),
                        prior == null ? effects.gains(band) : prior.benefit() > 0.5,
                        trial.n(),
                        design,
                        setting.armName(comparison),
                        prior));
            }
        }
        return rows;
    }

    private BandCoverage.UnderPrior underPrior(int comparison, Band band) {
        Truths truths = study.truths();
        return new BandCoverage.UnderPrior(
                truths.chance(place -> truths.benefits(place, comparison, band)),
                chances.inCases((place, rejected) -> truths.covers(place, rejected, comparison, band, true)));
    }

    /** Whether the design's claims are of benefit in bands, which a two-sided one's are not. */
    boolean claimsBenefit() {
        return study.plan().errorControl().level().sides() == 1
                && !study.plan().claims().stream()
                        .allMatch(claim -> claim.covers().equals(Cells.NONE));
    }

    /** Each band as the trials in which it has no benefit see it, if they cover it too often. */
    private List<BandCoverage> overclaimedUnderPrior(List<BandCoverage> bands) {
        double alpha = study.plan().design().alpha();
        List<BandCoverage> overclaimed = new ArrayList<>();
        for (BandCoverage band : bands) {
            BandCoverage.UnderPrior prior = Objects.requireNonNull(band.prior());
            double none = 1 - prior.benefit();
            if (none > 1e-9
                    && prior.falseClaim()
                            > none * alpha
                                    + 3
                                            * Objects.requireNonNullElse(
                                                    chances.stdError(none * alpha), none * INTEGRATION_ERROR / 3)) {
                overclaimed.add(new BandCoverage(
                        band.band(),
                        band.endpoint(),
                        Math.min(1, prior.falseClaim() / none),
                        null,
                        null,
                        false,
                        band.n(),
                        null,
                        band.arm(),
                        prior));
            }
        }
        return overclaimed;
    }

    private boolean testsBenefit(int comparison) {
        return trial.plan().claims().stream()
                .anyMatch(claim -> claim.ofBenefit()
                        && claim.hypothesis() != null
                        && claim.hypothesis().comparison() == comparison);
    }

    /** The rows, after a warning of the bands without benefit that are covered more often than the level, beyond what chance explains. */
    public List<BandCoverage> reviewed(Narrative narrative) {
        Plannable plan = study.plan();
        double alpha = plan.design().alpha();
        double bar = alpha + Objects.requireNonNullElse(chances.stdError(alpha), INTEGRATION_ERROR / 3) * 3;
        List<BandCoverage> bands = rows(null);
        boolean anyBenefit = bands.stream()
                .anyMatch(band ->
                        band.prior() == null ? band.benefits() : band.prior().benefit() > 0);
        if (study.uncertain() && claimsBenefit()) {
            narrative.say(new PriorFinding.Judged(
                    trial.n(), chances.inCases(study.truths()::anyFalse), chances.inCases(study.truths()::right)));
        }
        List<BandCoverage> overclaimed = study.uncertain()
                ? overclaimedUnderPrior(bands)
                : (plan.byHypothesis() ? rows(null, true) : bands)
                        .stream()
                                .filter(band -> !band.benefits() && band.probability() > bar)
                                .toList();
        plan.coverageRemedy()
                .filter(any -> !overclaimed.isEmpty() && (anyBenefit || plan.byHypothesis()))
                .ifPresent(remedy -> narrative.warn(new PlanWarning.Overclaimed(
                        trial.n(), overclaimed, plan.byHypothesis(), alpha, anyBenefit, remedy)));
        return bands;
    }
}
