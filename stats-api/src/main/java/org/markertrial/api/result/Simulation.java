package org.markertrial.api.result;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Words;

/**
 * What happened in simulated trials. One that could not be analysed makes no claim, and is counted in {@code failures}.
 *
 * @param perTrial each trial's looks and claims, if they were asked for
 * @param bands for a graph or adaptive enrichment, the share of trials in which a claim covers each band
 * @param selection for adaptive enrichment, the share that make each choice
 * @param sizes with a rule for the size, the share that make each decision
 * @param priorRows with {@code perTrial}, the row of a prior that each trial drew, counted from 1
 */
@RecordBuilder
public record Simulation(
        Design design,
        Account account,
        long trials,
        long seed,
        List<Row> rows,
        List<Average> averages,
        List<Stop> stops,
        List<Failure> failures,
        List<TrialRow> perTrial,
        List<BandCoverage> bands,
        List<SelectionChance> selection,
        List<SizeChance> sizes,
        List<Integer> priorRows)
        implements Result, SimulationBuilder.With {
    /** The share of trials that made a claim, with its Monte Carlo standard error. */
    public record Row(
            int n,
            @Nullable Integer events,
            @Nullable Integer eventsPositive,
            String claim,
            double probability,
            double stdError,
            @Nullable Integer nPositive) {}

    /** What is recorded of each trial. */
    public enum Measure {
        PATIENTS,
        SCREENED,
        RESPONDERS,
        MEAN_OUTCOME,
        EVENTS,
        DURATION,
        MEDIAN_SURVIVAL,
        P_UNGUIDED,
        P_TREATED,
        /**
         * With {@link #BIAS_OVERALL}: the naive estimate less the true effect, in the trials that kept that hypothesis.
         * A hazard ratio is taken by its logarithm.
         */
        BIAS_POSITIVE,
        BIAS_OVERALL,
        /** The patients who are still within the {@code delay} of their outcome when the trial ends. */
        AWAITING
    }

    /** A measure's mean over the trials in which it exists. */
    public record Average(int n, Measure measure, double mean, double stdError, long trials) {}

    /** Why a trial, or one of its marker groups, ends at an interim look. */
    public enum Reason {
        POSITIVE_EFFICACY,
        NEGATIVE_EFFICACY,
        OVERALL_EFFICACY,
        POSITIVE_INEFFICACY,
        NEGATIVE_INEFFICACY,
        OVERALL_INEFFICACY,
        /** With {@link #INEFFICACY}, by the test of the interaction or of the strategies. */
        EFFICACY,
        INEFFICACY
    }

    /** The chance of stopping for a reason at a look, counted from 1. In a graph, {@code claim} is the hypothesis that ends. */
    public record Stop(
            int n,
            int look,
            Reason reason,
            double probability,
            double stdError,
            @Nullable String claim) {}

    /** Trials that could not be analysed for one reason. */
    public record Failure(int n, String reason, long trials) {}

    /**
     * One claim at one look that a trial reached. Counts are of the claim's population.
     *
     * @param trial with {@code look}, counted from 1
     * @param events events, or responders
     * @param statistic as an analysis reports it, whether or not the procedure reached its test
     * @param rejected whether the claim has been made, at this look or an earlier one
     */
    public record TrialRow(
            long trial,
            int look,
            String claim,
            int n,
            @Nullable Integer events,
            @Nullable Double time,
            @Nullable Double statistic,
            @Nullable Double estimate,
            boolean rejected) {}

    public Simulation {
        perTrial = List.copyOf(perTrial);
        bands = List.copyOf(bands);
        selection = List.copyOf(selection);
        rows = List.copyOf(rows);
        priorRows = List.copyOf(priorRows);
        sizes = List.copyOf(sizes);
        averages = List.copyOf(averages);
        stops = List.copyOf(stops);
        failures = List.copyOf(failures);
    }

    /** A claim at the first size. */
    public Row row(String claim) {
        return Rows.first(rows, "claim", Row::claim, claim);
    }

    /** A measure at the first size. */
    public Average average(Measure measure) {
        return Rows.first(averages, "measure", row -> Words.label(row.measure()), Words.label(measure));
    }
}
