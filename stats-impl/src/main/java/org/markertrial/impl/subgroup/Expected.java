package org.markertrial.impl.subgroup;

import java.util.List;
import org.markertrial.impl.trial.Group;
import org.markertrial.impl.trial.Outlook;

/**
 * The score for an effect common to some groups, in a planned trial. The test divides it by the root of its
 * information under the null hypothesis, which for a binary outcome is not its variance.
 */
record Expected(double score, double information, double scoreVariance) {
    static Expected of(Outlook outlook, List<Group> groups) {
        double score = 0;
        double information = 0;
        double variance = 0;
        for (Group group : groups) {
            double weight = outlook.nullInformation(group.cells());
            score += weight * outlook.benefit(group.cells());
            information += weight;
            variance += weight * (weight / outlook.information(group.cells()));
        }
        return new Expected(score, information, variance);
    }

    double mean() {
        return score / Math.sqrt(information);
    }

    double sd() {
        return Math.sqrt(scoreVariance / information);
    }
}
