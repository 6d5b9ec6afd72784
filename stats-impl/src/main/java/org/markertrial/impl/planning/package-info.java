/** Sizes, power and the comparison of designs. */
@NullMarked
package org.markertrial.impl.planning;

import org.jspecify.annotations.NullMarked;
