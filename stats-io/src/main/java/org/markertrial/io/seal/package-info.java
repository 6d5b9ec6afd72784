/** Digests, checksums and comparisons: what lets a saved file be trusted. */
@NullMarked
package org.markertrial.io.seal;

import org.jspecify.annotations.NullMarked;
