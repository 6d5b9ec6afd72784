package org.markertrial.impl.simulate.trial;

/** What is kept of simulated trials. Each level adds to the one before, and takes longer. */
public enum Detail {
    CLAIMS,
    AVERAGES,
    EACH_TRIAL
}
