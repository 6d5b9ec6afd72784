/** Group-sequential efficacy boundaries; see docs/methods-subgroup.md. */
@NullMarked
package org.markertrial.impl.monitoring;

import org.jspecify.annotations.NullMarked;
