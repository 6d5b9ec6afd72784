package org.markertrial.io.format;

import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Simulation;

/** Writes a simulation, or a comparison of designs. */
final class SimulationFormat {
    private SimulationFormat() {}

    static Entries simulation(Simulation simulation) {
        Entries entries = ResultFormat.start("simulation", simulation.design(), simulation.account())
                .put("trials", simulation.trials())
                .put("seed", simulation.seed())
                .table("rows", simulation.rows(), SimulationFormat::row)
                .table("averages", simulation.averages(), SimulationFormat::average)
                .table("stops", simulation.stops(), SimulationFormat::stop)
                .table("failures", simulation.failures(), SimulationFormat::failure)
                .table("bands", simulation.bands(), PlanningFormat::band)
                .table("selection", simulation.selection(), PlanningFormat::selection);
        return simulation.perTrial().isEmpty()
                ? entries
                : entries.lazyTable("per_trial", simulation.perTrial(), SimulationFormat::trial);
    }

    private static Entries row(Simulation.Row row) {
        return new Entries()
                .put("n", row.n())
                .put("events", row.events())
                .put("events_positive", row.eventsPositive())
                .put("claim", row.claim())
                .put("probability", row.probability())
                .put("std_error", row.stdError())
                .put("n_positive", row.nPositive());
    }

    private static Entries average(Simulation.Average row) {
        return new Entries()
                .put("n", row.n())
                .put("measure", row.measure())
                .put("mean", row.mean())
                .put("std_error", row.stdError())
                .put("trials", row.trials());
    }

    private static Entries stop(Simulation.Stop row) {
        return new Entries()
                .put("n", row.n())
                .put("look", row.look())
                .put("reason", row.reason())
                .put("probability", row.probability())
                .put("std_error", row.stdError())
                .graphClaim(row.claim());
    }

    private static Entries failure(Simulation.Failure row) {
        return new Entries().put("n", row.n()).put("reason", row.reason()).put("trials", row.trials());
    }

    private static Entries trial(Simulation.TrialRow row) {
        return new Entries()
                .put("trial", row.trial())
                .put("look", row.look())
                .put("claim", row.claim())
                .put("n", row.n())
                .put("events", row.events())
                .put("time", row.time())
                .put("statistic", row.statistic())
                .put("estimate", row.estimate())
                .put("rejected", row.rejected());
    }

    static Entries comparison(Comparison comparison) {
        return new Entries()
                .put("kind", "comparison")
                .section("account", comparison.account(), ResultFormat::account)
                .designs("designs", comparison.designs())
                .table("rows", comparison.rows(), SimulationFormat::compared)
                .table("bands", comparison.bands(), PlanningFormat::band);
    }

    private static Entries compared(Comparison.Row row) {
        return new Entries()
                .put("design", row.design())
                .put("test", row.test())
                .put("claim", row.claim())
                .put("hypothesis", row.hypothesis())
                .put("n", row.n())
                .put("screened", row.screened())
                .put("assays", row.assays())
                .put("events", row.events())
                .put("duration", row.duration())
                .put("power", row.power())
                .put("false_positive", row.falsePositive())
                .put("false_positive_std_error", row.falsePositiveStdError())
                .put("better_share", row.betterShare())
                .put("responders", row.responders())
                .put("mean_outcome", row.meanOutcome())
                .put("median_survival", row.medianSurvival())
                .put("note", row.note())
                .put("method", row.method())
                .put("expected_n", row.expectedN())
                .put("expected_duration", row.expectedDuration())
                .put("alpha", row.alpha());
    }
}
