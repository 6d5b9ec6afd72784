/** Binary and normal outcomes. */
@NullMarked
package org.markertrial.impl.endpoint.response;

import org.jspecify.annotations.NullMarked;
