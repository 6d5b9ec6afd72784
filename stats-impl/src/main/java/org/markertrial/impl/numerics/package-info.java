/** Commons Math, set up for full accuracy, and work spread over threads. */
@NullMarked
package org.markertrial.impl.numerics;

import org.jspecify.annotations.NullMarked;
