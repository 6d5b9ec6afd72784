package org.markertrial.api;

/** The largest requests that are accepted. Each lies well above real use. */
public final class Limits {
    /** Rows of data, and patients in a trial that is generated one patient at a time. */
    public static final int PATIENTS = 5_000_000;

    /** Patients in a trial that is only sized, or simulated from cell counts. */
    public static final int TRIAL_SIZE = 1_000_000_000;

    public static final long TRIALS = 10_000_000_000L;
    public static final int RESAMPLES = 10_000_000;
    public static final int CUTOFFS = 10_000;
    public static final int LOOKS = 20;

    /** The multiple of its planned size to which a trial may be raised. */
    public static final int RESIZE = 10;

    /** Rows of a prior. */
    public static final int PRIOR_ROWS = 10_000;
    /** Times at which survival rates are given. */
    public static final int LANDMARKS = 20;

    public static final int COVARIATES = 200;
    public static final int FACTORS = 10;

    /** Levels of one prognostic factor. */
    public static final int LEVELS = 500;

    /** Combinations of the levels of a scenario's factors. */
    public static final int STRATA = 5000;

    /** Rows of per-trial output: trials, times looks, times claims. */
    public static final int PER_TRIAL_ROWS = 1_000_000;

    public static final int THREADS = 1024;

    /** Points of a curve or of a grid of scenarios. */
    public static final int POINTS = 10_000;

    public static final int BANDS = 15;

    /** Endpoints of a scenario. */
    public static final int ENDPOINTS = 6;

    /** Hypotheses of a graph. */
    public static final int HYPOTHESES = 24;

    /** Arms of a graph's trial, with the control arm. */
    public static final int ARMS = 6;

    /** Hypotheses of a graph with the parametric test, and the looks that those on one endpoint have between them. */
    public static final int PARAMETRIC_HYPOTHESES = 8;

    public static final int PARAMETRIC_LOOKS = 24;

    private Limits() {}
}
