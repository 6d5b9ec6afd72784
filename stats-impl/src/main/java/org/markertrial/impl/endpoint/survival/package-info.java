/** Times to an event: Kaplan-Meier, log-rank and Cox, and their planning and simulation. */
@NullMarked
package org.markertrial.impl.endpoint.survival;

import org.jspecify.annotations.NullMarked;
