/** The markertrial command. */
@NullMarked
package org.markertrial.cli;

import org.jspecify.annotations.NullMarked;
