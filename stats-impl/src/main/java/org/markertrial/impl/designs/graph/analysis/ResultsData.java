package org.markertrial.impl.designs.graph.analysis;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.text.Narrative;

/** The published results on one endpoint at one analysis, in place of its patients. A population has a comparison only if a hypothesis of it has an estimate. */
record ResultsData(GraphEvidence evidence, int endpoint, int analysis) implements AnalysisData {
    /** An estimate, tested by the p-value that was published with it. */
    private record Reported(Contrast estimator, double z) implements BorrowingContrast {
        @Override
        public void explain(String name, Narrative narrative) {
            estimator.explain(name, narrative);
        }
    }

    private IntStream hypotheses(Cells population) {
        Family family = evidence.family();
        return Sets.members(family.on(endpoint))
                .filter(each -> Cells.of(family.bandsOf(each)).equals(population.without(Cells.UNKNOWN)));
    }

    private Setting.Outcome outcome() {
        return evidence.family().setting().outcomes().get(endpoint);
    }

    @Override
    public double patients(Cells cells) {
        return 0;
    }

    @Override
    public boolean inHazardRatios() {
        return outcome().kind() == Endpoint.SURVIVAL;
    }

    @Override
    public double information(Cells cells) {
        return hypotheses(cells)
                .mapToDouble(each -> evidence.events(each, analysis))
                .filter(count -> count > 0)
                .findFirst()
                .orElse(0);
    }

    @Override
    public Contrast pooled(Cells population) {
        return hypotheses(population)
                .boxed()
                .flatMap(each -> evidence
                        .published(each, analysis)
                        .map(published -> new Reported(
                                published,
                                outcome().sign()
                                        * GraphEvidence.z(Objects.requireNonNull(evidence.of(each, analysis)
                                                .orElseThrow()
                                                .pValue()))))
                        .stream())
                .findFirst()
                .orElseThrow(() -> new NotAnalysable(NotAnalysable.Obstacle.EMPTY_CELL, population));
    }

    @Override
    public Contrast effect(Band group) {
        return pooled(group.cells());
    }

    @Override
    public Contrast common(List<Band> groups) {
        return pooled(Cells.of(groups));
    }

    @Override
    public Contrast interaction(TestMethod test) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        throw new UnsupportedOperationException();
    }
}
