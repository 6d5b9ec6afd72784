/** A real trial at one of its looks: its boundaries, adjusted estimates, conditional power and next look. */
@NullMarked
package org.markertrial.impl.interim;

import org.jspecify.annotations.NullMarked;
