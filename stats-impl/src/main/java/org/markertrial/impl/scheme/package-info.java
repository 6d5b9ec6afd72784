/** What a design must supply so that one planner, one simulator and one analyser can serve it. */
@NullMarked
package org.markertrial.impl.scheme;

import org.jspecify.annotations.NullMarked;
