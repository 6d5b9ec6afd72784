/** What every design shares: cells, allocations, the evidence of one trial, and the outlook of a planned one. */
@NullMarked
package org.markertrial.impl.trial;

import org.jspecify.annotations.NullMarked;
