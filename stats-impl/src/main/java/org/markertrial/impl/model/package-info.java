/** What every scenario compiles to, and the patients that it describes. */
@NullMarked
package org.markertrial.impl.model;

import org.jspecify.annotations.NullMarked;
