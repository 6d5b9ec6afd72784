package org.markertrial.impl.analyze;

import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;

/** One endpoint of a real trial. {@code cohort} is null for published estimates. */
public record Observed(AnalysisData data, @Nullable Cohort cohort) {}
