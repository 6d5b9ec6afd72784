/** Marker-strategy and marker-stratified designs; see docs/methods-strategy.md. */
@NullMarked
package org.markertrial.impl.strategy;

import org.jspecify.annotations.NullMarked;
