package org.markertrial.impl.planning;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Factors;
import org.markertrial.impl.trial.Margin;

/** The scenario nearest to a given one in which a claim is false. */
final class NullScenario {
    private NullScenario() {}

    /** Empty if the control rates leave no room for a treatment to be inferior by the margin. */
    static Optional<Scenario> of(Preset preset, Scenario scenario, Claim claim) {
        if (scenario instanceof ContinuousScenario continuous) {
            return Optional.of(continuous.withoutEffect());
        }
        double none = Margin.of(preset.errorControl().margin(), scenario).value();
        double prevalence = ((MarkerScenario) scenario).prevalence();
        UnaryOperator<ByMarker> without = effect -> claim == Claim.STRATEGY
                ? ByMarker.both(preset.errorControl().nullEffect())
                : effects(effect, prevalence, claim, none);
        if (scenario instanceof NormalScenario normal) {
            return Optional.of(normal.withEffect(without.apply(normal.effect())));
        }
        if (scenario instanceof BinaryScenario binary) {
            // The tests compare rates that are averaged over the factors, so those are the rates that must be null.
            Factors factors = new Factors(scenario, Randomization.SIMPLE);
            DoubleUnaryOperator averaged = rate -> factors.average(effect -> factors.shift(rate, effect));
            ByMarker control = each(binary.control(), averaged);
            ByMarker given = each(binary.treated(), averaged);
            ByMarker effect = without.apply(
                    new ByMarker(given.positive() - control.positive(), given.negative() - control.negative()));
            ByMarker treated =
                    new ByMarker(control.positive() + effect.positive(), control.negative() + effect.negative());
            if (none != 0 && claim == Claim.POSITIVE) {
                // The negatives' rate cannot make that claim true, so it need only be a rate.
                treated = new ByMarker(treated.positive(), Math.max(0, Math.min(1, treated.negative())));
            }
            boolean possible = Math.min(treated.positive(), treated.negative()) >= 0
                    && Math.max(treated.positive(), treated.negative()) <= 1;
            DoubleUnaryOperator restored = rate -> factors.all().isEmpty() || rate >= averaged.applyAsDouble(1)
                    ? rate
                    : Solve.root(base -> averaged.applyAsDouble(base) - rate, 0, 1);
            return possible || none == 0
                    ? Optional.of(binary.withTreated(possible ? each(treated, restored) : binary.control()))
                    : Optional.empty();
        }
        SurvivalScenario survival = (SurvivalScenario) scenario;
        List<ByMarker> logs = IntStream.rangeClosed(0, survival.hazardBreaks().size())
                .mapToObj(period -> new ByMarker(
                        StrictMath.log(survival.hazardRatio().at(true, period)),
                        StrictMath.log(survival.hazardRatio().at(false, period))))
                .map(without)
                .toList();
        return Optional.of(survival.withHazardRatio(new SeriesByMarker(
                logs.stream().map(log -> StrictMath.exp(log.positive())).toList(),
                logs.stream().map(log -> StrictMath.exp(log.negative())).toList())));
    }

    /**
     * The same, for judging a test's level. Positives whom the assay misses would give those who test negative a real
     * benefit, so for that test it misses none. A qualitative interaction needs both groups unmixed.
     */
    static Optional<Scenario> ofTest(Preset preset, Scenario scenario, Claim claim) {
        Optional<Scenario> nearest = of(preset, scenario, claim);
        if (claim != Claim.NEGATIVE && claim != Claim.QUALITATIVE) {
            return nearest;
        }
        Assay given = ((MarkerScenario) scenario).assay();
        Assay assay = new Assay(1, claim == Claim.NEGATIVE ? given.specificity() : 1, given.unavailable());
        return nearest.map(found -> ((MarkerScenario) found).withAssay(assay));
    }

    /** The interaction's null keeps the marginal effect, the negatives' keeps the positives' effect, a qualitative interaction's keeps the larger effect, and the rest have the null value, {@code none}. */
    private static ByMarker effects(ByMarker effect, double prevalence, Claim claim, double none) {
        return switch (claim) {
            case INTERACTION -> ByMarker.both(prevalence * effect.positive() + (1 - prevalence) * effect.negative());
            case QUALITATIVE ->
                Math.abs(effect.positive()) < Math.abs(effect.negative())
                        ? new ByMarker(0, effect.negative())
                        : new ByMarker(effect.positive(), 0);
            case NEGATIVE -> new ByMarker(effect.positive(), none);
            default -> ByMarker.both(none);
        };
    }

    private static ByMarker each(ByMarker values, DoubleUnaryOperator function) {
        return new ByMarker(function.applyAsDouble(values.positive()), function.applyAsDouble(values.negative()));
    }
}
