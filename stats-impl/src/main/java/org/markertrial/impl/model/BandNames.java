package org.markertrial.impl.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;

/** What results and messages call a trial's bands: its own names, or with none the two marker groups. */
public record BandNames(List<String> names) {
    public static final BandNames MARKER = new BandNames(List.of());

    /** What stands for a band's name in the results of patients without a marker. */
    public static final String NO_MARKER = "(no marker)";

    /** The bands that the marker has. */
    public List<Band> known() {
        return names.isEmpty()
                ? Band.KNOWN
                : IntStream.range(0, names.size()).mapToObj(Band::numbered).toList();
    }

    /** Those, and the band of an unknown marker. */
    public List<Band> all() {
        return Stream.concat(known().stream(), Stream.of(Band.UNKNOWN)).toList();
    }

    /** Treated and control in each of those. */
    public List<Cells> arms() {
        return all().stream()
                .flatMap(band -> Stream.of(band.cells().treated(), band.cells().control()))
                .toList();
    }

    /** The name of the band that has one of {@link Band#label}'s labels. */
    public String rename(String label) {
        return IntStream.range(0, names.size())
                .filter(band -> Band.numbered(band).label().equals(label))
                .mapToObj(names::get)
                .findFirst()
                .orElse(label);
    }

    /** What a patient's marker is recorded as: 1, 0 or missing, or else the band's number from 1. */
    public double marker(Band band) {
        return names.isEmpty() || band == Band.UNKNOWN ? band.marker() : band.index() + 1;
    }

    /** The same as {@link #describe}, but any set that holds every band is "all patients". */
    public String everyoneOr(Cells cells) {
        return Cells.of(known()).within(cells) ? "all patients" : describe(cells);
    }

    /** Such as "treated patients in the band "low"". */
    public String describe(Cells cells) {
        if (names.isEmpty()) {
            return cells.describe();
        }
        List<String> inside = known().stream()
                .filter(band -> band.cells().and(cells).size() > 0)
                .map(band -> names.get(band.index()))
                .toList();
        String who = (cells.treatment().equals("all") ? "" : cells.treatment() + " ") + "patients";
        return inside.isEmpty()
                ? who + " without a marker"
                : inside.size() == names.size()
                        ? "all " + who
                        : who + " in the band" + (inside.size() > 1 ? "s " : " ") + Words.quoted(inside);
    }
}
