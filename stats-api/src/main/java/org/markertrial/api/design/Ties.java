package org.markertrial.api.design;

/** How a Cox model treats events at the same time. */
public enum Ties {
    EFRON,
    BRESLOW
}
