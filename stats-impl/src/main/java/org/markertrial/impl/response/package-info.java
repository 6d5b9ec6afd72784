/** Binary and normal outcomes. */
@NullMarked
package org.markertrial.impl.response;

import org.jspecify.annotations.NullMarked;
