/** One simulator for every design: generate, cut, decide. */
@NullMarked
package org.markertrial.impl.simulation;

import org.jspecify.annotations.NullMarked;
