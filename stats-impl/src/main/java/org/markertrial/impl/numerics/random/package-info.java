/** Random draws that are the same on every machine. */
@NullMarked
package org.markertrial.impl.numerics.random;

import org.jspecify.annotations.NullMarked;
