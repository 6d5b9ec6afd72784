package org.markertrial.impl.rule;

import java.util.Optional;
import org.markertrial.impl.endpoint.Observation;

/** Finds what a simulated trial's look promises a rule for its size; nothing if no test is left to serve. */
public interface Prospect {
    Optional<Promise> of(Progress progress, Observation cut);
}
