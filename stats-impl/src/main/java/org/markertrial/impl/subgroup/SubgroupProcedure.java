package org.markertrial.impl.subgroup;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.monitoring.PlannedScale;
import org.markertrial.impl.monitoring.Spending;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/** A subgroup design's decision procedure: its planned looks, with their boundaries. */
final class SubgroupProcedure implements DecisionProcedure {
    private final Levels levels;
    private final List<Double> fractions;
    private final List<Look> looks = new ArrayList<>();
    private final Map<Claim, Spending> spending = new EnumMap<>(Claim.class);

    /** With the boundaries at the planned fractions. */
    SubgroupProcedure(Levels levels, Margin margin) {
        this(levels, margin, (look, cells) -> look);
    }

    /** With each group's boundaries at the fraction of its own information that it has at each look. */
    SubgroupProcedure(Levels levels, AsymptoticModel model) {
        this(levels, Margin.of(levels.design().margin(), model.population().scenario()), model::fractionAt);
    }

    private SubgroupProcedure(Levels levels, Margin margin, ToDoubleBiFunction<Double, Cells> fractionAt) {
        this.levels = levels;
        Monitoring monitoring = levels.design().monitoring();
        if (monitoring == null) {
            fractions = List.of(1.0);
            looks.add(new Look(levels, 0, true, margin));
            return;
        }
        fractions = monitoring.looks();
        Spending positive = spending(
                monitoring,
                look -> fractionAt.applyAsDouble(look, Cells.POSITIVE),
                Objects.requireNonNull(levels.design().alphaPositive()));
        Spending negative = spending(
                monitoring,
                look -> fractionAt.applyAsDouble(look, Cells.NEGATIVE),
                levels.design().alpha());
        spending.put(Claim.POSITIVE, positive);
        spending.put(Claim.NEGATIVE, negative);
        for (int k = 0; k < fractions.size(); k++) {
            looks.add(new Look(
                    levels.withGroups(positive.critical(k), negative.critical(k)),
                    k,
                    k == fractions.size() - 1,
                    margin));
        }
    }

    /** Looks are kept the least distance apart, even for a group whose information hardly grows between them. */
    private static Spending spending(Monitoring monitoring, DoubleUnaryOperator fractionAt, double alpha) {
        List<Double> own = new ArrayList<>();
        for (double look : monitoring.looks()) {
            double least = (own.isEmpty() ? 0 : own.get(own.size() - 1)) + Monitoring.LEAST_GAP;
            double most = 1 - (monitoring.looks().size() - 1 - own.size()) * Monitoring.LEAST_GAP;
            own.add(Math.min(most, Math.max(least, fractionAt.applyAsDouble(look))));
        }
        return new Spending(own, true, alpha, monitoring.truncate());
    }

    Look finalLook() {
        return looks.get(looks.size() - 1);
    }

    static List<Claim> claims(SubgroupDesign.Procedure procedure) {
        if (procedure == SubgroupDesign.Procedure.ENRICHMENT) {
            return List.of(Claim.POSITIVE);
        }
        return procedure.testsOverall()
                ? List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL, Claim.ANY)
                : List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.ANY);
    }

    @Override
    public List<Double> looks() {
        return fractions;
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return claims(levels.design().procedure()).stream()
                .map(claim ->
                        claim == Claim.ANY ? Hypothesis.ANY : looks.get(look).hypothesis(claim))
                .toList();
    }

    @Override
    public void decide(int index, AnalysisData observed, TrialRecord record, Draws draws) {
        Look look = looks.get(index);
        boolean crossed = record.makes(Claim.POSITIVE);
        boolean stopped = Cells.NEGATIVE.within(record.closed());
        Look.MonitoringState state = new Look.MonitoringState();
        state.positiveCrossed = crossed;
        state.negativeStopped = stopped;
        NotAnalysable untested = look.judge(observed, state, null);
        record.claim(state.made);
        if (look.ownTestPasses(observed, state.made)) {
            record.claim(state.made | Claims.OWN_TEST);
        }
        if (look.last()) {
            if (untested != null) {
                record.fail(untested.obstacle());
            }
            return;
        }
        if (state.positiveCrossed && !crossed) {
            record.stop(index, Simulation.Reason.POSITIVE_EFFICACY);
            record.close(Cells.POSITIVE.or(Cells.UNKNOWN));
        }
        if (state.negativeStopped && !stopped) {
            record.stop(index, Simulation.Reason.NEGATIVE_INEFFICACY);
            record.close(Cells.NEGATIVE.or(Cells.UNKNOWN));
        }
        if (state.positiveStopped) {
            record.stop(index, Simulation.Reason.POSITIVE_INEFFICACY);
        }
        if (record.makes(Claim.NEGATIVE)) {
            record.stop(index, Simulation.Reason.NEGATIVE_EFFICACY);
        }
        if (state.finished()) {
            record.end();
        }
    }

    List<Boundaries.Row> boundaries(@Nullable AsymptoticModel model) {
        List<Boundaries.Row> rows = new ArrayList<>();
        spending.forEach((group, bounds) -> {
            PlannedScale scale = new PlannedScale(
                    model,
                    levels.design().margin(),
                    at -> at.information(group == Claim.POSITIVE ? Cells.POSITIVE : Cells.NEGATIVE));
            for (int k = 0; k < bounds.looks(); k++) {
                rows.add(row(group, k, bounds, scale));
            }
        });
        double overall = (model == null ? levels : levels.corrected(model::patients))
                .overall()
                .critical();
        PlannedScale scale = new PlannedScale(
                model,
                levels.design().margin(),
                at -> Band.ALL.stream()
                        .filter(group -> at.patients(group.cells()) > 0)
                        .mapToDouble(group -> at.information(group.cells()))
                        .sum());
        rows.add(new Boundaries.Row(
                Claim.OVERALL,
                looks.size(),
                1,
                overall,
                Normal.above(overall),
                Normal.above(overall),
                scale.effect(overall, 1),
                null,
                null));
        return rows;
    }

    private Boundaries.Row row(Claim group, int look, Spending bounds, PlannedScale scale) {
        Monitoring monitoring = Objects.requireNonNull(levels.design().monitoring());
        double fraction = bounds.fraction(look);
        Double z = null;
        Double effect = null;
        if (monitoring.inefficacy() != null && look < bounds.looks() - 1) {
            double bound = monitoring.inefficacy().at(group == Claim.POSITIVE, look);
            boolean onZ = monitoring.inefficacyScale() == Monitoring.Scale.Z;
            effect = onZ
                    ? scale.effect(bound, fraction)
                    : Double.valueOf(PlannedScale.estimate(bound, looks.get(look).margin()));
            z = onZ ? Double.valueOf(bound) : scale.z(Objects.requireNonNull(effect), fraction);
        }
        double critical = bounds.critical(look);
        return new Boundaries.Row(
                group,
                look + 1,
                fraction,
                critical,
                Normal.above(critical),
                bounds.spent(look),
                scale.effect(critical, fraction),
                z,
                effect);
    }
}
