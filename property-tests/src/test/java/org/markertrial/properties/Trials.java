package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.designs.Designs;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.OperatingCharacteristics;

/**
 * What the properties share. A Monte Carlo tolerance is four standard errors, plus any stated allowance for
 * approximation. Type I errors need the stricter assertions of {@link ClaimRate}.
 */
final class Trials {
    static final Engine ENGINE = Engine.load();

    /** For work that is already spread over the cores, a trial at a time. */
    static final Execution ONE_THREAD = Execution.standard().withThreads(1);

    /** Their effects are ratios of odds or hazards, and serve as shifts of a mean too. */
    static final List<PrognosticFactor> FACTORS = List.of(
            new PrognosticFactor("stage", List.of("early", "late"), List.of(0.6, 0.4), List.of(1.0, 3.0)),
            new PrognosticFactor("site", List.of("a", "b", "c"), List.of(0.5, 0.3, 0.2), List.of(1.0, 0.5, 2.0)));

    private Trials() {}

    /** A stream for each case of a property. {@link Random}'s first draws are alike for seeds that are close. */
    static Random random(int property, Endpoint endpoint, boolean choice) {
        return new Random(new SplittableRandom(10L * property + 2L * endpoint.ordinal() + (choice ? 1 : 0)).nextLong());
    }

    static double between(Random random, double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    static ByMarker pair(Random random, double low, double high) {
        return new ByMarker(between(random, low, high), between(random, low, high));
    }

    static ByMarker plus(ByMarker values, double positive, double negative) {
        return new ByMarker(values.positive() + positive, values.negative() + negative);
    }

    static StrategyDesign strategy(Random random) {
        return StrategyDesign.defaults()
                .withPUnguided(between(random, 0.4, 0.9))
                .withPTreated(between(random, 0.3, 0.7));
    }

    /** Response rates whose effect in positives exceeds that in negatives by {@code interaction}. */
    static BinaryScenario binary(Random random, double interaction) {
        ByMarker control = pair(random, 0.15, 0.45);
        double common = between(random, 0.05, 0.2);
        return BinaryScenario.of(between(random, 0.3, 0.7), control, plus(control, common + interaction, common));
    }

    static double rate(Design design, Scenario scenario, String claim, int n, int trials, long seed) {
        return ENGINE.simulate(design, scenario, n, trials, seed).row(claim).probability();
    }

    /**
     * The bare formula, for properties that hold exactly. The engine would check it by simulation at each of their
     * thousands of settings, so this alone goes behind the ports.
     */
    static OperatingCharacteristics byFormula(Design design, Scenario scenario, int n) {
        Study study = Designs.study(design, TrialModel.of(scenario));
        return study.plan().power().probabilities(study.model(TrialSize.of(n), false));
    }

    static double fourErrors(double share, int trials) {
        return 4 * Math.sqrt(Math.max(share * (1 - share), 1.0 / trials) / trials);
    }

    static void happens(double seen, double expected, int trials, double allowance) {
        assertThat(seen).isCloseTo(expected, within(fourErrors(expected, trials) + allowance));
    }

    static Variable mapped(Variable variable, DoubleUnaryOperator change) {
        return Variable.of(variable.name(), variable.size(), i -> change.applyAsDouble(variable.get(i)));
    }
}
