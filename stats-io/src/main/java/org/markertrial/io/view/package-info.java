/** Results as text and as CSV. */
@NullMarked
package org.markertrial.io.view;

import org.jspecify.annotations.NullMarked;
