/** The biomarker-adaptive threshold design; see docs/methods-threshold.md. */
@NullMarked
package org.markertrial.impl.designs.threshold;

import org.jspecify.annotations.NullMarked;
