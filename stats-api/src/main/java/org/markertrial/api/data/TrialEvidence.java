package org.markertrial.api.data;

/** What a real trial has shown: its patients' data, or the results that were published from them. */
public sealed interface TrialEvidence permits TrialData, BandData, TrialSummary, GraphSummary {}
