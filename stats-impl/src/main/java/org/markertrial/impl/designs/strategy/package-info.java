/** Marker-strategy and marker-stratified designs; see docs/methods-strategy.md. */
@NullMarked
package org.markertrial.impl.designs.strategy;

import org.jspecify.annotations.NullMarked;
