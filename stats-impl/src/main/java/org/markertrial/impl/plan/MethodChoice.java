package org.markertrial.impl.plan;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.MethodFinding.Objection;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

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

    MethodFinding.Fault fault(SizeOptions.Method method, String patients, PowerCheck.Verdict verdict) {
        return new MethodFinding.Fault(
                method,
                patients,
                part.claims().size() > 1 ? verdict.subject() : null,
                verdict.stated(),
                verdict.vague() ? null : verdict.truth().value());
    }

    /** One that was asked for stands, and so does one that nothing can improve on. */
    boolean accepts(
            SizeOptions.Method method,
            PowerCheck.Verdict verdict,
            MethodFinding.Fault fault,
            @Nullable Objection objection) {
        if (!verdict.holds() && auto() && !(verdict.vague() && method == SizeOptions.Method.MOMENTS)) {
            return false;
        }
        choose(method, objection);
        if (!verdict.holds()) {
            narrative.warn(new PlanWarning.RoughPower(fault));
        } else if (auto()) {
            narrative.say(new MethodFinding.Checked(method, PowerCheck.TOLERATED));
        }
        return true;
    }

    /** Says what a method covers and why it was chosen, the first time that it is. */
    void choose(SizeOptions.Method method, @Nullable Objection objection) {
        if (!used.add(method)) {
            return;
        }
        if (objection != null) {
            narrative.say(new MethodFinding.Replaced(objection, method));
        }
        if (method == SizeOptions.Method.SIMULATION && options.trials() > askedTrials) {
            narrative.say(new MethodFinding.TrialsRaised(options.trials()));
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
    boolean standsEarly(Optional<PowerCheck.Verdict> contradicted) {
        if (contradicted.isEmpty()) {
            return true;
        }
        MethodFinding.WrongAtLook fault = new MethodFinding.WrongAtLook(
                contradicted.get().stated(), contradicted.get().truth().value());
        if (auto()) {
            narrative.say(fault);
        } else {
            narrative.warn(new PlanWarning.RoughAtLook(fault));
        }
        return !auto();
    }
}
