/** Puts plans and findings into words. */
@NullMarked
package org.markertrial.impl.text;

import org.jspecify.annotations.NullMarked;
