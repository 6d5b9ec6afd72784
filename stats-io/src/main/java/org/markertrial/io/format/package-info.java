/** The format of results. Every key is written out beside its accessor, so that Java's names can change and records do not. */
@NullMarked
package org.markertrial.io.format;

import org.jspecify.annotations.NullMarked;
