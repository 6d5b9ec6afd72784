/** What a design is to the engine: hypotheses, their boundaries, and a rule that decides from their history. */
@NullMarked
package org.markertrial.impl.rule;

import org.jspecify.annotations.NullMarked;
