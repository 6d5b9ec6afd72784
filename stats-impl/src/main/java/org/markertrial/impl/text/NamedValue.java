package org.markertrial.impl.text;

/** A figure of one hypothesis or group. */
public record NamedValue(String name, double value) {}
