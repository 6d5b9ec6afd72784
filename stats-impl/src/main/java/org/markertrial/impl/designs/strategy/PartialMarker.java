package org.markertrial.impl.designs.strategy;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.endpoint.response.LinearContrast;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.StrategyFinding;

/** Estimates from a trial whose marker is measured in the guided arm only: the closed form, or the limit of EM. */
final class PartialMarker {
    private final StrategyPlan plan;
    private final ResponseData observed;
    private final PartialContrasts contrasts;
    private final Block treated;
    private final Block control;

    /**
     * One treatment's rates: {@code own} in the group that the guided arm gives it to, which is a {@code share} of the
     * patients, and {@code other} in the group that is seen only in the mixture.
     */
    private record Block(Cells guided, Cells mixed, double share, double own, double other) {
        double mixture() {
            return share * own + (1 - share) * other;
        }

        boolean inside() {
            return other >= -1e-12 && other <= 1 + 1e-12;
        }
    }

    PartialMarker(StrategyPlan plan, ResponseData observed) {
        this.plan = plan;
        this.observed = observed;
        PartialContrasts.POOLS.forEach(observed::requirePatients);
        contrasts = PartialContrasts.of(plan, observed::patients);
        treated = fit(PartialContrasts.GUIDED_POSITIVE, PartialContrasts.MIXED_TREATED, contrasts.prevalence());
        control = fit(PartialContrasts.GUIDED_NEGATIVE, PartialContrasts.MIXED_CONTROL, 1 - contrasts.prevalence());
    }

    private Block closedForm(Cells guided, Cells mixed, double share) {
        double own = observed.mean(guided);
        return new Block(guided, mixed, share, own, (observed.mean(mixed) - share * own) / (1 - share));
    }

    /** Inside the bounds EM's limit is the closed form. Outside, the unseen rate stops at its bound, and EM moves the other. */
    private Block fit(Cells guided, Cells mixed, double share) {
        Block block = closedForm(guided, mixed, share);
        if (!plan.em() || block.inside()) {
            return block;
        }
        block = new Block(guided, mixed, share, 0.5, block.other < 0 ? 0 : 1);
        for (int step = 0; step < 100_000; step++) {
            Block next = emStep(block);
            if (Math.abs(next.own - block.own) < 1e-14) {
                break;
            }
            block = next;
        }
        return block;
    }

    /** Splits the mixture's responders and non-responders between the groups, and counts again. */
    private Block emStep(Block block) {
        double mixed = observed.patients(block.mixed);
        double rate = observed.mean(block.mixed);
        double responders = rate == 0 ? 0 : mixed * rate * block.share * block.own / block.mixture();
        double others = rate == 1 ? 0 : mixed * (1 - rate) * block.share * (1 - block.own) / (1 - block.mixture());
        double guided = observed.patients(block.guided);
        double own = (guided * observed.mean(block.guided) + responders) / (guided + responders + others);
        return new Block(block.guided, block.mixed, block.share, own, block.other);
    }

    private double fitted(Cells pool) {
        Block block = pool.within(Cells.TREATED) ? treated : control;
        return pool.equals(block.guided) ? block.own : block.mixture();
    }

    private Contrast test(LinearContrast contrast) {
        if (!plan.em()) {
            return observed.contrast(contrast, plan.test());
        }
        double variance =
                contrast.variance(this::fitted, pool -> fitted(pool) * (1 - fitted(pool)) / observed.patients(pool));
        return new WaldContrast(contrast.value(this::fitted), Math.sqrt(Math.max(0, variance)), 0, 1);
    }

    Contrast interaction() {
        return test(contrasts.interaction());
    }

    Contrast effect(Band group) {
        return test(contrasts.effect(group));
    }

    void explain(Narrative narrative) {
        narrative.say(new StrategyFinding.Prevalence(contrasts.prevalence(), contrasts.variance() == 0));
        narrative.show(
                "implied means: treated positive, treated negative, control positive, control negative",
                treated.own,
                treated.other,
                control.other,
                control.own);
        if (observed.adjusted()) {
            narrative.say(Remark.ROBUST_LEAST_SQUARES);
        }
        if (plan.endpoint() != Endpoint.BINARY || observed.adjusted()) {
            return;
        }
        double variance = explainBlock("treated (positive, negative)", treated, narrative)
                + explainBlock("control (negative, positive)", control, narrative);
        if (Double.isFinite(variance)) {
            narrative.show("variance of the interaction from the information matrix, prevalence known", variance);
        }
        for (Block fitted : List.of(treated, control)) {
            Block block = closedForm(fitted.guided, fitted.mixed, fitted.share);
            if (!block.inside()) {
                narrative.warn(new DataWarning.RateOutOfRange(block.other, plan.em()));
            }
        }
    }

    /** Shows a block of Zang's information matrix, and gives its part of the variance; infinite on the boundary. */
    private double explainBlock(String name, Block block, Narrative narrative) {
        double direct = observed.patients(block.guided) / (block.own * (1 - block.own));
        double mixed = observed.patients(block.mixed) / (block.mixture() * (1 - block.mixture()));
        if (!Double.isFinite(direct + mixed)) {
            return Double.POSITIVE_INFINITY;
        }
        double rest = 1 - block.share;
        double shared = mixed * block.share * rest;
        double[][] information = {{direct + mixed * block.share * block.share, shared}, {shared, mixed * rest * rest}};
        narrative.show("information matrix, " + name, new DMatrixRMaj(information));
        // The variance of the difference between the two rates, from the inverse of that matrix.
        return (1 / direct + 1 / mixed) / (rest * rest);
    }
}
