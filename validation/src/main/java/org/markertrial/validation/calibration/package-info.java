/** Sets the default sizes, powers and tests against long simulations, in random settings. */
@NullMarked
package org.markertrial.validation.calibration;

import org.jspecify.annotations.NullMarked;
