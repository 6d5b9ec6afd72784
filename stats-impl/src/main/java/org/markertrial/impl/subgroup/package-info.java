/** MaST, its rivals and the enrichment design; see docs/methods-subgroup.md. */
@NullMarked
package org.markertrial.impl.subgroup;

import org.jspecify.annotations.NullMarked;
