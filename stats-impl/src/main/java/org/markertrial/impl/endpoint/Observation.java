package org.markertrial.impl.endpoint;

/** All that can be seen of a trial at one look. The data of a trial with one comparison and one stage are their own. */
public interface Observation {
    /** The data of one comparison: an endpoint, in one experimental arm and control. They take any stages' patients together. */
    AnalysisData comparison(int index);

    /** One stage's own patients, counted from 0, at the end of a simulated trial that has stages. */
    default AnalysisData stage(int index) {
        throw new UnsupportedOperationException();
    }
}
