package org.markertrial.impl.preset;

import org.markertrial.api.design.Design;
import org.markertrial.impl.pipeline.Pipeline;

/** All that it takes to simulate a design. */
public interface RunnableDesign {
    /** The design, with every default resolved. */
    Design design();

    Pipeline pipeline();
}
