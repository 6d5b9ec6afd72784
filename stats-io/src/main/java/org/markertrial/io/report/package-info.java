/** A result as one self-contained page of HTML. */
@NullMarked
package org.markertrial.io.report;

import org.jspecify.annotations.NullMarked;
