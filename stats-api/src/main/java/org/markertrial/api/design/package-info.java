/** Designs: who gets which treatment, and the rule that decides what may be claimed. */
@NullMarked
package org.markertrial.api.design;

import org.jspecify.annotations.NullMarked;
