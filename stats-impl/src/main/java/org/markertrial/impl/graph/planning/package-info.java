/** Sizes, powers, boundaries and weights of a graph. */
@NullMarked
package org.markertrial.impl.graph.planning;

import org.jspecify.annotations.NullMarked;
