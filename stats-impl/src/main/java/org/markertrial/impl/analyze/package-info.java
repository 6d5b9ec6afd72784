/** Analyses a real trial of any plan: its patients or published results, its looks, and what may follow. */
@NullMarked
package org.markertrial.impl.analyze;

import org.jspecify.annotations.NullMarked;
