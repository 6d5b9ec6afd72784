package org.markertrial.impl.endpoint.survival;

import static org.markertrial.impl.Fixtures.MARKER;
import static org.markertrial.impl.Fixtures.SITE;
import static org.markertrial.impl.Fixtures.TREATED;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.survival;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** No design has more than two bands, so this holds the core to its promise of any union of them. */
class BandsTest {
    private static final List<Band> THIRDS = List.of(Band.numbered(0), Band.numbered(1), Band.numbered(Band.MOST - 1));

    /** The fixture's sites play the bands. */
    private static SurvivalData data() {
        SurvivalSample sample = SurvivalSample.of(
                survival(MARKER),
                IntStream.range(0, 80).toArray(),
                row -> Cells.cell(false, THIRDS.get((int) SITE.get(row)), TREATED.get(row) == 1));
        return new SurvivalData(sample, Ties.EFRON);
    }

    /** The values are those of survdiff and coxph with strata(site), in all patients and without site 0. */
    @Test
    void aPopulationIsAnyUnionOfBands() {
        near(data().common(THIRDS).z(), 1.810092850, 1e-7);
        near(data().common(THIRDS).value(), -0.477592407, 1e-7);
        near(data().common(THIRDS.subList(1, 3)).z(), 0.994339082, 1e-7);
        near(data().patients(Cells.of(THIRDS.subList(1, 3))), 53, 0);
    }
}
