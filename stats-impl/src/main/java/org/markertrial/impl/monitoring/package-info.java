/** Interim looks: boundaries, stopping rules and their chances; see docs/methods-monitoring.md. */
@NullMarked
package org.markertrial.impl.monitoring;

import org.jspecify.annotations.NullMarked;
