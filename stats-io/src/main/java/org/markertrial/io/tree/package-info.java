/** Plain data (maps, lists, numbers, text) and its JSON and YAML forms. */
@NullMarked
package org.markertrial.io.tree;

import org.jspecify.annotations.NullMarked;
