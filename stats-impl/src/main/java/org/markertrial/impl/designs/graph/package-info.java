/** Several populations and endpoints under one graph; see docs/methods-graph.md. A set of hypotheses, or of bands, is a bit mask. */
@NullMarked
package org.markertrial.impl.designs.graph;

import org.jspecify.annotations.NullMarked;
