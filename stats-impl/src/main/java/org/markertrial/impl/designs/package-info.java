/** Compiles each design to a plan. */
@NullMarked
package org.markertrial.impl.designs;

import org.jspecify.annotations.NullMarked;
