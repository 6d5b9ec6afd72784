/** The ports of the engine. Start from {@link org.markertrial.api.Engine#load()}. */
@NullMarked
package org.markertrial.api;

import org.jspecify.annotations.NullMarked;
