package org.markertrial.impl.rule;

/** The rule that tests each hypothesis on its own, at its own level. */
public record OwnLevels(StoppingBounds bounds) implements DecisionRule {
    @Override
    public Progress decide(Progress before, int look, History history) {
        Progress now = before;
        for (int hypothesis = 0; hypothesis < bounds.plan().hypotheses().size(); hypothesis++) {
            now = bounds.test(hypothesis, now, look, history);
        }
        return now;
    }
}
