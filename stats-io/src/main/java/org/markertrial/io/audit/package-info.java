/** Audit records: writing them, and recomputing them. The format is in docs/audit.md. */
@NullMarked
package org.markertrial.io.audit;

import org.jspecify.annotations.NullMarked;
