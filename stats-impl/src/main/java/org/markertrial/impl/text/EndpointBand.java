package org.markertrial.impl.text;

/** A band on one endpoint. */
public record EndpointBand(String endpoint, String band) {
    String words() {
        return "\"" + band + "\" on " + endpoint;
    }
}
