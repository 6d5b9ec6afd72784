/** Applies a graph to a real trial: to its patients, or to its published results. */
@NullMarked
package org.markertrial.impl.designs.graph.analysis;

import org.jspecify.annotations.NullMarked;
