package org.markertrial.impl.scheme;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.result.Size;
import org.markertrial.impl.trial.Chances;

/** The chances that a size vouches for, in a trial of {@code n} patients who are enrolled as they come. */
public record Promise(int n, List<ToDoubleFunction<Chances>> figures) {
    public static List<Promise> of(Size.Row row, Target target) {
        return List.of(new Promise(row.n(), List.of(target.power(), target::reported)));
    }
}
