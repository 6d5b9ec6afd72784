package org.markertrial.impl.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.NotAnalysable;

/** What has happened in one simulated trial. A thread reuses its record, so that a trial allocates nothing for it. */
public final class TrialRecord {
    /** A trial, or one of its bands, ended at an interim look, counted from 0. */
    public record Stop(int look, Simulation.Reason reason) {}

    /** What one hypothesis showed at a look. The estimate is a difference or a hazard ratio. */
    public record Finding(
            Claim claim,
            @Nullable String name,
            double patients,
            OptionalDouble events,
            OptionalDouble statistic,
            OptionalDouble estimate,
            boolean rejected) {}

    /** A look at which hypotheses were reported. */
    public record Look(OptionalDouble time, List<Finding> findings) {}

    private final List<Look> looks = new ArrayList<>();
    private final List<Stop> stops = new ArrayList<>();
    private final int[] rejectedBy = new int[Limits.LOOKS];
    private double[] statistics = {};
    private int lastLook;
    private int claims;
    private Progress progress = Progress.START;
    private boolean ended;
    private boolean settled;
    private Cells closed = Cells.NONE;
    private NotAnalysable.@Nullable Obstacle failure;
    private @Nullable Allocation reallocation;
    private @Nullable Selection selection;

    void clear() {
        looks.clear();
        stops.clear();
        Arrays.fill(rejectedBy, 0);
        Arrays.fill(statistics, Double.NaN);
        lastLook = 0;
        claims = Claims.NONE;
        progress = Progress.START;
        ended = false;
        settled = false;
        closed = Cells.NONE;
        failure = null;
        reallocation = null;
        selection = null;
    }

    /** Sets the {@link Claims} that the trial makes so far. */
    public void claim(int made) {
        claims = made;
    }

    public int claims() {
        return claims;
    }

    public boolean makes(Claim claim) {
        return Claims.holds(claims, claim);
    }

    /** Sets the named hypotheses that have been rejected by a look, as a mask of their places in {@link Pipeline#named}. */
    public void reject(int look, int named) {
        Arrays.fill(rejectedBy, look, rejectedBy.length, named);
        lastLook = look;
    }

    public int rejectedBy(int look) {
        return look < 0 ? 0 : rejectedBy[look];
    }

    /** The look at which {@link #reject} was last called. */
    public int lastLook() {
        return lastLook;
    }

    /** Room for the statistics that a procedure keeps from look to look. Each starts as NaN. */
    public double[] statistics(int size) {
        if (statistics.length != size) {
            statistics = new double[size];
            Arrays.fill(statistics, Double.NaN);
        }
        return statistics;
    }

    /** Notes a boundary that was crossed. What follows from it is for {@link #close} or {@link #end} to say. */
    public void stop(int look, Simulation.Reason reason) {
        stops.add(new Stop(look, reason));
    }

    public List<Stop> stops() {
        return stops;
    }

    /** Neither enrols nor follows these patients after this look. */
    public void close(Cells cells) {
        closed = closed.or(cells);
    }

    public Cells closed() {
        return closed;
    }

    /** Makes no further look. */
    public void end() {
        ended = true;
    }

    boolean ended() {
        return ended;
    }

    /** Ends the trial, although the test that it was sized for has not ended. A run that only counts claims goes on, to find that test's power. */
    public void settle() {
        settled = true;
    }

    boolean settled() {
        return settled;
    }

    public void advance(Progress reached) {
        progress = reached;
    }

    public Progress progress() {
        return progress;
    }

    /** Notes why a test could not be computed. */
    public void fail(NotAnalysable.Obstacle obstacle) {
        failure = obstacle;
    }

    public Optional<NotAnalysable.Obstacle> failure() {
        return Optional.ofNullable(failure);
    }

    /** Allocates the patients who enter after this look in another way. */
    public void reallocate(Allocation allocation) {
        reallocation = allocation;
    }

    /** The allocation that was last asked for, if the planned one was changed. */
    public Optional<Allocation> reallocation() {
        return Optional.ofNullable(reallocation);
    }

    /** Chooses what a trial that has {@link Staging stages} goes on with, which may be nothing. */
    public void select(Selection chosen) {
        selection = chosen;
        ended |= chosen == Selection.NONE;
    }

    public Optional<Selection> selection() {
        return Optional.ofNullable(selection);
    }

    void add(Look look) {
        looks.add(look);
    }

    /** The looks that were made, if the runner was asked to keep them. */
    public List<Look> looks() {
        return looks;
    }
}
