package org.markertrial.impl.rule;

import org.markertrial.api.design.Randomization;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.RandomizationWords;

/**
 * A design in words.
 *
 * @param name a label for a row of a table
 * @param design a phrase that can follow "The trial uses a"
 * @param testName the test, as a label
 * @param test the test with its sidedness and level
 * @param methods the page of the documentation that gives the formulas
 */
public record Description(
        String name,
        String design,
        String hypothesis,
        String testName,
        String test,
        String methods,
        String citation,
        Randomization randomization) {
    /** The same design, where an analysis tests something more particular. */
    public Description testing(String otherHypothesis, String otherTest) {
        return new Description(name, design, otherHypothesis, testName, otherTest, methods, citation, randomization);
    }

    public Narrative narrative() {
        return new Narrative(
                design
                        + RandomizationWords.method(randomization)
                                .map("; randomisation is "::concat)
                                .orElse(""),
                hypothesis,
                test,
                methods);
    }
}
