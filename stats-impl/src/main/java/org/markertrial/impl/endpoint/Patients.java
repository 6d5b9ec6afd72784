package org.markertrial.impl.endpoint;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** The patients of one simulated trial, as columns that the steps fill in turn. A thread reuses them for every trial. */
public final class Patients {
    /** The calendar time of entry. */
    public double[] entry = {};

    /** The {@link Cells cell} in which each patient is recorded. */
    public byte[] cell = {};

    /** The true marker, whatever the assay says: the index of a band. */
    public byte[] truth = {};

    /** The index of the {@link Band} that the assay gives. Only a sequential enrolment fills this column, and those below. */
    public byte[] band = {};

    /** 0 for control, and otherwise the experimental arm, counted from 1. */
    public byte[] arm = {};

    /** The stratum of the randomisation and the analysis, apart from the marker. */
    public int[] stratum = {};

    /** The combined effect of the prognostic factors, if there are any. */
    public double[] effect = {};

    /** Each factor's level, for the factors in the order of {@link Factors#all}. */
    public final short[][] level;

    /** The time from entry until each patient is lost to every endpoint, once {@link #drawDropout} has drawn it. */
    public double[] lost = {};

    private final boolean sequential;
    private final int arms;
    private int size;
    private int withDropout;

    /** {@code arms} counts control too. More than two need a sequential enrolment. */
    public Patients(int capacity, boolean sequential, int factors, int arms) {
        this.arms = arms;
        this.sequential = sequential;
        level = new short[factors][0];
        makeRoom(capacity);
    }

    private void makeRoom(int capacity) {
        entry = Arrays.copyOf(entry, capacity);
        cell = Arrays.copyOf(cell, capacity);
        truth = Arrays.copyOf(truth, capacity);
        if (sequential) {
            band = Arrays.copyOf(band, capacity);
            arm = Arrays.copyOf(arm, capacity);
            stratum = Arrays.copyOf(stratum, capacity);
            effect = Arrays.copyOf(effect, capacity);
            Arrays.setAll(level, factor -> Arrays.copyOf(level[factor], capacity));
        }
    }

    public int size() {
        return size;
    }

    /** The most patients that the columns hold at present. */
    public int capacity() {
        return cell.length;
    }

    /** Keeps the first so many patients, or makes room for them. */
    public void resize(int patients) {
        if (patients > capacity()) {
            makeRoom(patients + patients / 4 + 8);
        }
        size = patients;
        withDropout = Math.min(withDropout, patients);
    }

    public int arms() {
        return arms;
    }

    /** Draws it for the patients who have none yet. */
    public void drawDropout(double hazard, Draws draws) {
        if (lost.length < size) {
            lost = Arrays.copyOf(lost, capacity());
        }
        for (; withDropout < size; withDropout++) {
            lost[withDropout] = draws.exponential() / hazard;
        }
    }

    /** A patient's arm, whatever the enrolment. */
    public int armOf(int patient) {
        return arms == 2 ? Cells.treated(cell[patient]) : arm[patient];
    }

    /** 1 if a patient is among those of a count, else 0. */
    public int flag(int patient, Count count) {
        int others = count.arm() == 0 ? 0 : ~(1 | 1 << count.arm());
        return count.cells().flag(cell[patient]) & ~(others == 0 ? 0 : others >> armOf(patient));
    }

    /** A number for a patient's cell and arm together, below {@link Cells#COUNT} times the experimental arms. */
    public int slot(int patient) {
        return arms == 2 ? cell[patient] : slot(cell[patient], arm[patient]);
    }

    private static int slot(int cell, int arm) {
        return cell + Cells.COUNT * Math.max(0, arm - 1);
    }

    /** The slots of some cells in one experimental arm; with arm 0, in control and every arm. */
    public IntStream slots(Cells cells, int arm) {
        return arm == 0
                ? IntStream.range(1, arms)
                        .flatMap(each -> Arrays.stream(cells.numbers()).map(cell -> slot(cell, each)))
                : Arrays.stream(cells.treated().numbers()).map(cell -> slot(cell, arm));
    }

    /** A patient's true marker times the arms, plus the arm. These together decide the outcome. */
    public int outcomeGroup(int patient) {
        return arms * truth[patient] + armOf(patient);
    }
}
