/** The engine behind the ports. Nothing in this package or below it is public interface. */
@NullMarked
package org.markertrial.impl;

import org.jspecify.annotations.NullMarked;
