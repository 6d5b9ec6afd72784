package org.markertrial.impl.endpoint;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.model.Cells;

/** Two sets of cells that a test compares. */
public record Arms(Cells first, Cells second) {
    /** Treated against control, in each marker group. */
    public static final List<Arms> BY_MARKER = List.of(within(Cells.POSITIVE), within(Cells.NEGATIVE));

    /** The guided arm against the unguided arm. */
    public static final Arms STRATEGIES = new Arms(Cells.GUIDED, Cells.UNGUIDED);

    /** Treated against control. */
    public static Arms within(Cells cells) {
        return new Arms(cells.treated(), cells.control());
    }

    /** The same comparison in some of the patients. */
    public Arms in(Cells population) {
        return new Arms(first.and(population), second.and(population));
    }

    /** The same comparison in each of these populations that has patients in both arms. */
    public List<Arms> inEach(List<Cells> populations, ToDoubleFunction<Cells> patients) {
        return populations.stream()
                .map(this::in)
                .filter(own -> patients.applyAsDouble(own.first) > 0 && patients.applyAsDouble(own.second) > 0)
                .toList();
    }

    public Cells cells() {
        return first.or(second);
    }
}
