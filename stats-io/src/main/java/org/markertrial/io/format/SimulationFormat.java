package org.markertrial.io.format;

import java.util.Optional;
import org.markertrial.api.result.BreakEven;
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
                .table("selection", simulation.selection(), PlanningFormat::selection)
                .tableIfAny("sizes", simulation.sizes(), PlanningFormat::resized);
        return simulation.perTrial().isEmpty()
                ? entries
                : entries.lazyTable(
                        "per_trial",
                        simulation.perTrial(),
                        row -> simulation.priorRows().isEmpty()
                                ? trial(row)
                                : trial(row)
                                        .put("prior_row", simulation.priorRows().get((int) row.trial() - 1)));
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
        boolean tests = comparison.rows().stream()
                .anyMatch(row -> row.figures() != null && row.figures().ifProportional() != null);
        return new Entries()
                .put("kind", "comparison")
                .section("account", comparison.account(), ResultFormat::account)
                .designs("designs", comparison.designs())
                .table(
                        "rows",
                        comparison.rows(),
                        row -> compared(row).inLine(tests ? row : null, SimulationFormat::ifProportional))
                .table("bands", comparison.bands(), PlanningFormat::band)
                .inLine(comparison.breakEven(), SimulationFormat::breakEven);
    }

    private static Entries breakEven(BreakEven ranked) {
        return new Entries()
                .table(
                        "right_claims",
                        ranked.rows(),
                        row -> new Entries()
                                .put("design", row.design())
                                .put("n", row.n())
                                .put("screened", row.screened())
                                .put("probability", row.rightClaims())
                                .put("false_claim", row.falseClaim())
                                .put("if_not", row.ifNot())
                                .put("if_so", row.ifSo()))
                .put("in_doubt", ranked.event())
                .put("prior_chance", ranked.chance())
                .table(
                        "break_even",
                        ranked.best(),
                        range -> new Entries()
                                .put("design", range.design())
                                .put("from", range.from())
                                .put("to", range.to()));
    }

    private static Entries ifProportional(Comparison.Row row) {
        Optional<Comparison.IfProportional> figures =
                Optional.ofNullable(row.figures()).map(Comparison.Figures::ifProportional);
        return new Entries()
                .put("proportional_power", figures.map(Comparison.IfProportional::power))
                .put("proportional_loss", figures.map(Comparison.IfProportional::loss));
    }

    /** A design that cannot work has every column too. */
    private static Entries compared(Comparison.Row row) {
        Optional<Comparison.Figures> figures = Optional.ofNullable(row.figures());
        Optional<Comparison.Cost> cost = figures.map(Comparison.Figures::cost);
        Optional<Comparison.FalsePositive> falsePositive = figures.map(Comparison.Figures::falsePositive);
        Optional<Comparison.Outcomes> outcomes = figures.map(Comparison.Figures::outcomes);
        return new Entries()
                .put("design", row.design())
                .put("test", row.test())
                .put("claim", row.claim())
                .put("hypothesis", row.hypothesis())
                .put("n", cost.map(Comparison.Cost::n))
                .put("screened", cost.map(Comparison.Cost::screened))
                .put("assays", cost.map(Comparison.Cost::assays))
                .put("events", cost.map(Comparison.Cost::events))
                .put("duration", cost.map(Comparison.Cost::duration))
                .put("power", figures.map(Comparison.Figures::power))
                .put("false_positive", falsePositive.map(Comparison.FalsePositive::rate))
                .put("false_positive_std_error", falsePositive.map(Comparison.FalsePositive::stdError))
                .put("better_share", outcomes.map(Comparison.Outcomes::betterShare))
                .put("responders", outcomes.map(Comparison.Outcomes::responders))
                .put("mean_outcome", outcomes.map(Comparison.Outcomes::meanOutcome))
                .put("median_survival", outcomes.map(Comparison.Outcomes::medianSurvival))
                .put("note", row.note())
                .put("method", figures.map(Comparison.Figures::method).orElse(null))
                .put("expected_n", cost.map(Comparison.Cost::expectedN))
                .put("expected_duration", cost.map(Comparison.Cost::expectedDuration))
                .put("alpha", figures.map(Comparison.Figures::alpha));
    }
}
