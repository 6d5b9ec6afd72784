package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.NullProcess;
import org.markertrial.impl.rule.RadialWalk;
import org.markertrial.impl.rule.TwoGroupTest;

/** A test that combines the two marker groups' own statistics. */
sealed interface CombinedTest extends TwoGroupTest {
    /** The power without interim looks, from each group's score. */
    double power(CriticalValue level, Score positive, Score negative);

    default double combine(ToDoubleFunction<Band> value) {
        return combine(value.applyAsDouble(Band.POSITIVE), value.applyAsDouble(Band.NEGATIVE));
    }

    /** The chi-square test, on two degrees of freedom, of an effect in either group. Its statistic is the root of that. */
    record Joint(List<Hypothesis> parts) implements CombinedTest {
        @Override
        public NullProcess nullProcess() {
            return RadialWalk.START;
        }

        @Override
        public double combine(double positive, double negative) {
            return Math.hypot(positive, negative);
        }

        @Override
        public DoubleStream crossings(double positive, double z) {
            return Math.abs(positive) >= z
                    ? DoubleStream.empty()
                    : DoubleStream.of(-1, 1).map(side -> side * Math.sqrt(z * z - positive * positive));
        }

        /** One less the chance that both statistics lie inside the critical circle, by an integral round it. */
        @Override
        public double power(CriticalValue level, Score positive, Score negative) {
            Score.checked(positive.drift() / positive.sd() + negative.drift() / negative.sd());
            double radius = level.critical();
            DoubleUnaryOperator chord = angle -> {
                double across = radius * Math.cos(angle);
                double inside = Normal.above((-across - negative.drift()) / negative.sd())
                        - Normal.above((across - negative.drift()) / negative.sd());
                double density = Normal.density((radius * Math.sin(angle) - positive.drift()) / positive.sd());
                return density / positive.sd() * across * inside;
            };
            return 1 - Quadrature.over(-Math.PI / 2, Math.PI / 2, 0.4).integrate(chord);
        }
    }

    /**
     * Gail and Simon's (1985) test that the groups' effects have opposite signs (docs/methods-strategy.md, "A qualitative
     * interaction"). Both must pass a one-sided boundary at the same look, in opposite directions, so the boundary of one test
     * holds the level.
     */
    record Qualitative(List<Hypothesis> parts) implements CombinedTest {
        /** The smaller size of two values that have opposite signs, and otherwise 0. */
        @Override
        public double combine(double positive, double negative) {
            return positive * negative < 0 ? Math.min(Math.abs(positive), Math.abs(negative)) : 0;
        }

        @Override
        public DoubleStream crossings(double positive, double z) {
            return DoubleStream.of(-z, z);
        }

        @Override
        public double power(CriticalValue level, Score positive, Score negative) {
            ToDoubleFunction<Score> passes = score -> level.power(level.unitMean(score));
            return passes.applyAsDouble(positive) * passes.applyAsDouble(negative.times(-1))
                    + passes.applyAsDouble(positive.times(-1)) * passes.applyAsDouble(negative);
        }
    }
}
