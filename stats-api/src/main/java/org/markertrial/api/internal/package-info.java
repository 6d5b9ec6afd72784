/** Shared by markertrial's own modules. Not part of the public interface: it may change in any release. */
@NullMarked
package org.markertrial.api.internal;

import org.jspecify.annotations.NullMarked;
