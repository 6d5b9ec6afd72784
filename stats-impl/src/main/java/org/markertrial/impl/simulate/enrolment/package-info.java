/** Who arrives in a simulated trial, and which arm they are put in; see docs/methods-simulation.md. */
@NullMarked
package org.markertrial.impl.simulate.enrolment;

import org.jspecify.annotations.NullMarked;
