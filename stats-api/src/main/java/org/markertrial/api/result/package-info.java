/** Results. A {@code null} number means that the quantity does not apply; none is ever NaN. */
@NullMarked
package org.markertrial.api.result;

import org.jspecify.annotations.NullMarked;
