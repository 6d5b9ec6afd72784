package org.markertrial.impl.endpoint.response;

/** The patients and responders in both arms of one stratum. */
record FourfoldTable(double treated, double treatedResponders, double control, double controlResponders) {
    double patients() {
        return treated + control;
    }

    double responders() {
        return treatedResponders + controlResponders;
    }

    /** The Mantel-Haenszel weight of the risk difference. */
    double weight() {
        return treated * control / patients();
    }

    /** What a table's variance counts for in Miettinen and Nurminen's test. */
    double scoreWeight() {
        return weight() * weight() * patients() / (patients() - 1);
    }

    double difference() {
        return treatedResponders / treated - controlResponders / control;
    }

    /** The variance of the difference, at the observed rates. */
    double differenceVariance() {
        return treatedResponders * (treated - treatedResponders) / (treated * treated * treated)
                + controlResponders * (control - controlResponders) / (control * control * control);
    }

    /** The treated responders, less those that the margins lead one to expect. */
    double excess() {
        return weight() * difference();
    }

    /** The hypergeometric variance of the treated responders. */
    double variance() {
        return weight() * responders() * (patients() - responders()) / (patients() * (patients() - 1));
    }

    FourfoldTable ofNonResponders() {
        return new FourfoldTable(treated, treated - treatedResponders, control, control - controlResponders);
    }

    /** This table's part of Sato's (1989) variance of the weighted sum of differences, at a common difference. */
    double satoTerm(double common) {
        double slope = treated * treated * controlResponders
                - control * control * treatedResponders
                + treated * control * (control - treated) / 2;
        double discordant =
                treatedResponders * (control - controlResponders) + controlResponders * (treated - treatedResponders);
        return common * slope / (patients() * patients()) + discordant / (2 * patients());
    }
}
