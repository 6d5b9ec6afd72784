/** What every kind of outcome offers: a trial's data and their tests, and the model of a planned trial. */
@NullMarked
package org.markertrial.impl.endpoint;

import org.jspecify.annotations.NullMarked;
