package org.markertrial.impl.text;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.TrialModel;

/** Describes a randomisation, and the analysis that goes with it. */
public final class RandomizationWords {
    private RandomizationWords() {}

    /** Words to follow "randomisation is"; none for simple randomisation. */
    public static Optional<String> method(Randomization randomization) {
        String by = Words.list(randomization.by(), "and");
        if (randomization instanceof Randomization.PermutedBlocks blocks) {
            return Optional.of("in permuted blocks of "
                    + Words.list(blocks.size().stream().map(String::valueOf).toList(), "or")
                    + (by.isEmpty() ? "" : ", stratified by " + by));
        }
        return randomization instanceof Randomization.Minimization minimization
                ? Optional.of("by minimisation on " + by + ", with p = " + Words.number(minimization.p()))
                : Optional.empty();
    }

    /** What the tests do about a scenario's factors, if it has any. */
    public static Optional<String> analysis(Randomization randomization, TrialModel scenario) {
        List<String> used = Factors.named(randomization);
        List<String> rest = scenario.factors().stream()
                .map(PrognosticFactor::name)
                .filter(name -> !used.contains(name))
                .toList();
        if (used.isEmpty() && rest.isEmpty()) {
            return Optional.empty();
        }
        String ignored = rest.isEmpty()
                ? ""
                : "not stratified by " + Words.list(rest, "or") + ", which the randomisation does not use";
        return Optional.of("The tests are "
                + (used.isEmpty() ? "" : "stratified by " + Words.list(used, "and") + (rest.isEmpty() ? "" : ", but "))
                + ignored + ".");
    }
}
