package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.preset.Selections;

/** The tables that a choice of population adds to sizes or powers. They are empty for a design that makes none. */
record SelectionTables(List<Selections> bySize) {
    SelectionTables() {
        this(new ArrayList<>());
    }

    List<SelectionChance> rows() {
        return bySize.stream().flatMap(each -> each.rows().stream()).toList();
    }

    List<BandCoverage> bands() {
        return bySize.stream().flatMap(each -> each.bands().stream()).toList();
    }

    /** Those of the choices, or else those of the looks. */
    List<ExpectedSize> expected(LookTables looks) {
        return bySize.isEmpty()
                ? looks.expected()
                : IntStream.range(0, bySize.size())
                        .mapToObj(i -> bySize.get(i).expected(i + 1))
                        .toList();
    }

    Optional<List<ExpectedCell>> cells() {
        return bySize.stream().findFirst().map(Selections::cells);
    }
}
