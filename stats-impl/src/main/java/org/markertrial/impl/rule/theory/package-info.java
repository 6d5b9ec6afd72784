/** What large-sample theory expects of a plan's trial. */
@NullMarked
package org.markertrial.impl.rule.theory;

import org.jspecify.annotations.NullMarked;
