package org.markertrial.api;

import java.util.ServiceLoader;

/** Every port in one place. Implementations hold no state, and may be shared between threads. */
public interface Engine extends Planner, Optimizer, Simulator, Analyzer {
    /** Finds the engine on the class path that this interface came from. */
    static Engine load() {
        return ServiceLoader.load(Engine.class, Engine.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("org.markertrial:stats-impl is not on the class path."));
    }
}
