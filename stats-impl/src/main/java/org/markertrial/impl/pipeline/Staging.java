package org.markertrial.impl.pipeline;

import org.jspecify.annotations.Nullable;

/**
 * How a trial is split into two stages of patients, whose data are kept apart. The look between them selects whom the
 * second enrols.
 *
 * @param share the first stage's share of the patients
 * @param events the events to which the first stage's patients are followed; null for those expected
 * @param maturity the share of those events that the look waits for; null for the least that the accrual allows
 */
public record Staging(
        double share, @Nullable Integer events, @Nullable Double maturity) {}
