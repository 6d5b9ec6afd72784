package org.markertrial.api.scenario;

/** The kind of outcome. */
public enum Endpoint {
    BINARY,
    NORMAL,
    SURVIVAL
}
