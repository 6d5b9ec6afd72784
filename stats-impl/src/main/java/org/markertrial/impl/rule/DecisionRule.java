package org.markertrial.impl.rule;

import java.util.Optional;
import org.markertrial.impl.model.Allocation;

/** Says which hypotheses a look rejects. It sees only a history, so planning, simulation and analysis cannot disagree. */
public interface DecisionRule {
    /** Where the hypotheses stand after a look, counted from 0. Inefficacy boundaries are applied afterwards. */
    Progress decide(Progress before, int look, History history);

    /** How the patients who enter after a look are allocated, if not as planned. */
    default Optional<Allocation> reallocation(int look, History history) {
        return Optional.empty();
    }
}
