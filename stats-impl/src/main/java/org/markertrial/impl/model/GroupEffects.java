package org.markertrial.impl.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.ByMarker;

/** Changes the treatment's effects in a model of two marker groups. They are differences, or log hazard ratios in each period. */
public record GroupEffects(TrialModel model) {
    /** Empty if a response rate would leave its range. {@code clamped} says for which groups, 0 or 1, it may stop at its bound instead. */
    public Optional<TrialModel> changed(UnaryOperator<ByMarker> change, IntPredicate clamped) {
        String name = model.first().name();
        BandEndpoint given = ((BandedEndpoint) model.first()).given();
        if (given instanceof BandEndpoint.Normal normal) {
            ByMarker effect = change.apply(each(group -> BandEndpoint.in(normal.effect(), group)));
            return with(new BandEndpoint.Normal(
                    name, BandedEndpoint.both(effect), normal.sd(), normal.control(), given.benefit(), given.delay()));
        }
        if (given instanceof BandEndpoint.Survival survival) {
            List<List<Double>> ratios = List.of(new ArrayList<>(), new ArrayList<>());
            for (int period = 0; period <= survival.hazardBreaks().size(); period++) {
                ByMarker logs = change.apply(logRatios(survival, period));
                ratios.get(0).add(StrictMath.exp(logs.positive()));
                ratios.get(1).add(StrictMath.exp(logs.negative()));
            }
            return with(new BandEndpoint.Survival(
                    name,
                    ratios,
                    survival.controlMedian(),
                    survival.controlHazard(),
                    survival.hazardBreaks(),
                    given.benefit()));
        }
        // The tests compare rates that are averaged over the factors, so those are the rates that are changed.
        Factors factors = new Factors(model, Randomization.SIMPLE);

        ByMarker control = each(group -> factors.averaged(model.first().mean(group, false)));
        ByMarker effect =
                change.apply(each(group -> factors.averaged(model.first().mean(group, true)) - control.in(group == 0)));
        List<Double> treated = new ArrayList<>();
        for (int group = 0; group < 2; group++) {
            double wanted = control.in(group == 0) + effect.in(group == 0);
            double rate = Math.max(0, Math.min(1, wanted));
            if (rate != wanted && !clamped.test(group)) {
                return Optional.empty();
            }
            treated.add(factors.rateFor(rate));
        }
        return with(new BandEndpoint.Binary(
                name, ((BandEndpoint.Binary) given).control(), treated, given.benefit(), given.delay()));
    }

    private static ByMarker logRatios(BandEndpoint.Survival survival, int period) {
        return each(group -> StrictMath.log(BandEndpoint.in(BandEndpoint.in(survival.hazardRatio(), group), period)));
    }

    private static ByMarker each(IntToDoubleFunction value) {
        return new ByMarker(value.applyAsDouble(0), value.applyAsDouble(1));
    }

    private Optional<TrialModel> with(BandEndpoint endpoint) {
        return Optional.of(model.withEndpoints(List.of(new BandedEndpoint(endpoint))));
    }
}
