package org.markertrial.impl.simulate.enrolment;

import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.random.Categorical;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.simulate.trial.Enrolment;

/** Enrols patients in their order of entry, each with a level of every prognostic factor: as they come, or by quota. */
public final class SequentialEnrolment implements Enrolment {
    private final Population population;
    private final Factors factors;
    private final int n;
    private final Accrual accrual;
    private final Patients patients;
    private final Quota[] quotas;
    private final Categorical[] levelOf;
    private final double[][] effects;

    /** What each factor multiplies the number of strata by: its levels, or 1 if it does not stratify. */
    private final int[] radix;

    /** Each planned patient's place in the screening, as a share of its expected length. */
    private final double[] places;

    private final ArmRandomizer planned;
    private ArmRandomizer randomizer;

    /** {@code positives} is their quota, if they have one. */
    public SequentialEnrolment(
            Population population,
            Allocation allocation,
            int n,
            @Nullable Integer positives,
            Accrual accrual,
            Patients patients) {
        this.population = population;
        this.n = n;
        this.accrual = accrual;
        this.patients = patients;
        factors = population.factors();
        quotas = positives == null || positives == n
                ? new Quota[] {new Quota(population.kinds(), n, OptionalDouble.empty())}
                : new Quota[] {quota(population, true, positives), quota(population, false, n - positives)};
        places = quotas.length > 1 ? new double[n] : quotas[0].places;
        planned = new ArmRandomizer(allocation, factors, patients);
        randomizer = planned;
        levelOf = new Categorical[factors.all().size()];
        effects = new double[levelOf.length][];
        radix = new int[levelOf.length];
        for (int i = 0; i < levelOf.length; i++) {
            PrognosticFactor factor = factors.all().get(i);
            levelOf[i] = new Categorical(Factors.shares(factor));
            effects[i] = factors.effects(factor);
            radix[i] = factors.stratifies(factor) ? factor.levels().size() : 1;
        }
    }

    private static Quota quota(Population population, boolean positive, int patients) {
        return new Quota(
                population.kinds().stream()
                        .filter(kind -> (kind.band() == Band.POSITIVE) == positive)
                        .toList(),
                patients,
                OptionalDouble.of(population.window().in(positive)));
    }

    @Override
    public void start(Draws draws) {
        for (Quota quota : quotas) {
            quota.start(draws);
        }
        randomizer = planned;
        randomizer.start();
    }

    /** The new stage starts its blocks, or its counts, afresh. */
    @Override
    public void reallocate(Allocation allocation) {
        randomizer = new ArmRandomizer(allocation, factors, patients);
    }

    @Override
    public void enrol(int from, int to, OutcomeModel outcomes, Draws draws) {
        for (int patient = from; patient < to; patient++) {
            Quota first = quotas.length > 1 && quotas[1].next() < quotas[0].next() ? quotas[1] : quotas[0];
            if (quotas.length > 1 && patient < n) {
                places[patient] = first.next();
            }
            first.take(patient, patients, draws);
            if (levelOf.length > 0) {
                drawFactors(patient, draws);
            }
            randomizer.assign(patient, draws);
            outcomes.draw(patient, draws);
        }
        // The data cut times the entry of any patients whom it adds to the planned ones.
        for (int patient = from; patient < Math.min(to, n); patient++) {
            patients.entry[patient] = accrual.entryOf(n * places[patient]);
        }
    }

    private void drawFactors(int patient, Draws draws) {
        int stratum = 0;
        double effect = factors.none();
        for (int factor = 0; factor < levelOf.length; factor++) {
            int level = levelOf[factor].draw(draws);
            patients.level[factor][patient] = (short) level;
            stratum = radix[factor] == 1 ? stratum : stratum * radix[factor] + level;
            effect = factors.both(effect, effects[factor][level]);
        }
        patients.stratum[patient] = stratum;
        patients.effect[patient] = effect;
    }

    /** With quotas, those screened are not in proportion to those enrolled. */
    @Override
    public void measure(double time, ObjDoubleConsumer<Simulation.Measure> record) {
        if (quotas.length > 1) {
            int arrived = patients.size();
            while (arrived > 0 && patients.entry[arrived - 1] > time) {
                arrived--;
            }
            record.accept(
                    Simulation.Measure.SCREENED, (arrived == 0 ? 0 : places[arrived - 1]) * n / population.enrolled());
        }
    }

    @Override
    public GeneratedTrial list(PatientRows rows, boolean withArms, Draws draws) {
        TrialData listed = rows.inOrder(withArms);
        int size = listed.size();
        TrialData data = patients.arms() == 2 ? listed : listed.withArm(Variable.of("arm", size, i -> patients.arm[i]));
        String by = factors.all().stream()
                .filter(factors::stratifies)
                .map(PrognosticFactor::name)
                .collect(Collectors.joining("` and `"));
        return new GeneratedTrial(
                by.isEmpty() ? data : data.withStrata(Variable.of(by, size, i -> patients.stratum[i])),
                population.scenario().factors().stream()
                        .map(factor -> {
                            short[] level = patients.level[factors.all().indexOf(factor)];
                            return Variable.of(factor.name(), size, i -> level[i]);
                        })
                        .toList(),
                population.scenario().dated() ? Variable.of("entry", size, i -> patients.entry[i]) : null,
                null,
                null);
    }
}
