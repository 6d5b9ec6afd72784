/** What a finished trial gives to its analysis: patients, or published estimates. */
@NullMarked
package org.markertrial.api.data;

import org.jspecify.annotations.NullMarked;
