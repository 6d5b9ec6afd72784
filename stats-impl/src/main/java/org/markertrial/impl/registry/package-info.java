/** The one place that knows every design. */
@NullMarked
package org.markertrial.impl.registry;

import org.jspecify.annotations.NullMarked;
