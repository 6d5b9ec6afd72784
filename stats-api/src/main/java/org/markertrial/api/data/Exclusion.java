package org.markertrial.api.data;

/** Patients who were left out of an analysis for one reason. */
public record Exclusion(String reason, long patients) {}
