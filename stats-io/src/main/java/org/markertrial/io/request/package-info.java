/** Requests as plain data, and their way to the ports and back. */
@NullMarked
package org.markertrial.io.request;

import org.jspecify.annotations.NullMarked;
