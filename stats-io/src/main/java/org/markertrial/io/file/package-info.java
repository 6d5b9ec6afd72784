/** Reading and writing files, with messages that a user can act on. */
@NullMarked
package org.markertrial.io.file;

import org.jspecify.annotations.NullMarked;
