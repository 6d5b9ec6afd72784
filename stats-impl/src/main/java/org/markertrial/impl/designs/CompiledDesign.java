package org.markertrial.impl.designs;

import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.plan.Plannable;

/** A design made ready for every verb. It gives its hypotheses and its rule, and inherits the rest. */
public interface CompiledDesign extends Plannable, Analysable {}
