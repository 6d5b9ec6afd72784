/** A simulated trial, drawn as patients, as counts or in stages. */
@NullMarked
package org.markertrial.impl.simulate.trial;

import org.jspecify.annotations.NullMarked;
