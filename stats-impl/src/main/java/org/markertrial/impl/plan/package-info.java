/** Sizes, power, boundaries and comparisons, for any plan. */
@NullMarked
package org.markertrial.impl.plan;

import org.jspecify.annotations.NullMarked;
