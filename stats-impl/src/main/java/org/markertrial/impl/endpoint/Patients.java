package org.markertrial.impl.endpoint;

import java.util.Arrays;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;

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

    /** The stratum of the randomisation and the analysis, apart from the marker. */
    public int[] stratum = {};

    /** The combined effect of the prognostic factors, if there are any. */
    public double[] effect = {};

    /** Each factor's level, for the factors in the order of {@link Factors#all}. */
    public final short[][] level;

    private final boolean sequential;
    private int size;

    public Patients(int capacity, boolean sequential, int factors) {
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
    }

    /** Twice a patient's true marker, and 1 more if treated. These together decide the outcome. */
    public int outcomeGroup(int patient) {
        return 2 * truth[patient] + Cells.treated(cell[patient]);
    }
}
