/** Random draws that are the same on every machine. */
@NullMarked
package org.markertrial.impl.random;

import org.jspecify.annotations.NullMarked;
