/** Each figure, defined once as data. SVG, R's base graphics and ggplot2 only draw what is described here. */
@NullMarked
package org.markertrial.io.chart;

import org.jspecify.annotations.NullMarked;
