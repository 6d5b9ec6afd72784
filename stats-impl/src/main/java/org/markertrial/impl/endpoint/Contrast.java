package org.markertrial.impl.endpoint;

import org.markertrial.impl.text.Narrative;

/** One comparison within one trial. A simulation asks only for its statistic; an analysis asks for everything. */
public interface Contrast {
    /** Standard normal under the null hypothesis, and positive when the treatment raises the outcome. */
    double z();

    /** The statistic as it is reported, where that is not z itself. */
    default double statistic() {
        return z();
    }

    /** The signed root of the likelihood-ratio chi-square, with the sign of z. Only a Cox model offers it. */
    default double signedRoot() {
        throw new UnsupportedOperationException();
    }

    /** The same comparison, tested against another {@link #value}. Only treated against control offers it. */
    default Contrast against(double nullValue) {
        throw new UnsupportedOperationException();
    }

    /** The classical test of the same comparison: this one, unless the default test has taken another. */
    default Contrast classical() {
        return this;
    }

    /** A comparison that is no less significant, and quicker. If it does not pass a boundary, nor does this. */
    default Contrast bound() {
        return this;
    }

    /** The weight of this comparison when marker groups are combined. */
    double information();

    double value();

    /** The estimate, with an interval that leaves {@code tail} on each side. */
    Estimate estimate(double tail);

    /** Shows the quantities from which the statistic can be checked by hand. */
    void explain(String name, Narrative narrative);
}
