/** The one class that R calls, and what it needs. */
@NullMarked
package org.markertrial.bridge;

import org.jspecify.annotations.NullMarked;
