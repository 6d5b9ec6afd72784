/** Scenarios: what is assumed to be true while a trial is planned. */
@NullMarked
package org.markertrial.api.scenario;

import org.jspecify.annotations.NullMarked;
