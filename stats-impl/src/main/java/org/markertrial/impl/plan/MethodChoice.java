package org.markertrial.impl.plan;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.endpoint.Narrative;

/** Decides whether a method's figure stands after its check, and says why one was chosen. */
final class MethodChoice {
    private final Study whole;
    private final Plannable part;
    private final SizeOptions options;
    private final int askedTrials;
    private final Narrative narrative;
    private final Set<SizeOptions.Method> used = EnumSet.noneOf(SizeOptions.Method.class);

    /** {@code part} is what the figures are about. */
    MethodChoice(Study whole, Plannable part, SizeOptions options, int askedTrials, Narrative narrative) {
        this.whole = whole;
        this.part = part;
        this.options = options;
        this.askedTrials = askedTrials;
        this.narrative = narrative;
    }

    boolean auto() {
        return options.method() == SizeOptions.Method.AUTO;
    }

    String fault(SizeOptions.Method method, String patients, PowerCheck.Finding finding) {
        return "With " + patients
                + (method == SizeOptions.Method.FORMULA ? " the formula gives " : " the moments give ")
                + (part.claims().size() > 1 && finding.subject() != null ? finding.subject() + " a chance of " : "")
                + Words.percent(finding.stated())
                + (finding.vague()
                        ? ", which could not be checked, as too few such trials can be simulated"
                        : butInTruth(finding));
    }

    private static String butInTruth(PowerCheck.Finding finding) {
        return ", but the true chance is about "
                + Words.number(100 * finding.truth().value(), 2) + "%";
    }

    /** One that was asked for stands, and so does one that nothing can improve on. */
    boolean accepts(SizeOptions.Method method, PowerCheck.Finding finding, String fault, @Nullable String objection) {
        if (!finding.holds() && auto() && !(finding.vague() && method == SizeOptions.Method.MOMENTS)) {
            return false;
        }
        choose(method, objection);
        if (!finding.holds()) {
            narrative.warn(
                    Notice.Code.ROUGH_FORMULA,
                    fault + "." + (finding.vague() ? "" : " `method` = \"auto\" finds one that holds."));
        } else if (auto()) {
            narrative.say("Figures by " + (method == SizeOptions.Method.FORMULA ? "the formula" : "moments")
                    + " were checked, and lie within " + Words.number(100 * PowerCheck.TOLERATED)
                    + " points of the true power.");
        }
        return true;
    }

    /** Says what a method covers and why it was chosen, the first time that it is. */
    void choose(SizeOptions.Method method, @Nullable String objection) {
        if (!used.add(method)) {
            return;
        }
        if (objection != null) {
            narrative.say(objection + ". So `method` = \"" + Words.label(method) + "\" was used instead.");
        }
        if (method == SizeOptions.Method.SIMULATION && options.trials() > askedTrials) {
            narrative.say("`trials` was raised to " + options.trials()
                    + ", to be more precise than the formula. With `method` = \"simulation\" it is used as given.");
        }
        if (method != SizeOptions.Method.SIMULATION
                || part.claims().size() != whole.plan().claims().size()) {
            whole.plan().power().qualifyFormulas(narrative);
        }
        if (method != SizeOptions.Method.SIMULATION && !auto()) {
            Assumptions.qualifyMethod(whole.plan(), whole.scenario(), method, narrative);
        }
    }

    /** Whether integrated chances of stopping early stand, given any that is contradicted. The final power can be right although they are not. */
    boolean standsEarly(Optional<PowerCheck.Finding> contradicted) {
        if (contradicted.isEmpty()) {
            return true;
        }
        String fault = "Integration gives a power of "
                + Words.percent(contradicted.get().stated()) + " by one interim look" + butInTruth(contradicted.get())
                + ".";
        if (auto()) {
            narrative.say(fault);
        } else {
            narrative.warn(Notice.Code.ROUGH_FORMULA, fault + " `method` = \"auto\" simulates the looks.");
        }
        return !auto();
    }
}
