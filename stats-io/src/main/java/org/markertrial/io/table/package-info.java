/** Patients' data as users have it, and its decoding for R and the command line alike. */
@NullMarked
package org.markertrial.io.table;

import org.jspecify.annotations.NullMarked;
