/** Published tables and figures, recomputed through the ports. */
@NullMarked
package org.markertrial.validation;

import org.jspecify.annotations.NullMarked;
