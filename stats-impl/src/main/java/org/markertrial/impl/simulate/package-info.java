/** One simulator for every plan: it assembles a trial, runs it on many threads, and adds up what it decides. */
@NullMarked
package org.markertrial.impl.simulate;

import org.jspecify.annotations.NullMarked;
