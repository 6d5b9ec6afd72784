/** Adaptive enrichment; see docs/methods-enrichment.md. */
@NullMarked
package org.markertrial.impl.designs.enrichment;

import org.jspecify.annotations.NullMarked;
