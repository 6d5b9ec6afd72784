package org.markertrial.impl.endpoint;

/** All that can be seen of a trial at one look. The data of a trial with one endpoint and one stage are their own. */
public interface Observation {
    /** The data on one of a scenario's endpoints, counted from 0. They take any stages' patients together. */
    AnalysisData endpoint(int index);

    /** One stage's own patients, counted from 0, at the end of a simulated trial that has stages. */
    default AnalysisData stage(int index) {
        throw new UnsupportedOperationException();
    }
}
