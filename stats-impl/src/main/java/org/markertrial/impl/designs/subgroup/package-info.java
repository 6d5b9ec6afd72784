/** MaST, its rivals and the enrichment design; see docs/methods-subgroup.md. */
@NullMarked
package org.markertrial.impl.designs.subgroup;

import org.jspecify.annotations.NullMarked;
