package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.Limits;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.registry.Schemes;
import org.markertrial.impl.scheme.Assumptions;
import org.markertrial.impl.scheme.Forecast;
import org.markertrial.impl.scheme.Scheme;
import org.markertrial.impl.strategy.AllocationSearch;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.Outlook;

/** Sizes, power and boundaries for any design. */
public final class Plans {
    private Plans() {}

    private static boolean simulates(Scheme scheme, SizeOptions options) {
        return options.method() == SizeOptions.Method.SIMULATION
                || (options.method() == SizeOptions.Method.AUTO && !scheme.hasFormula());
    }

    public static Size size(Design design, Scenario scenario, SizeOptions options, Execution execution) {
        Scheme scheme = Schemes.of(design, scenario);
        Forecast forecast = new Forecast(scheme.population(scenario));
        Narrative narrative = scheme.narrative();
        boolean simulated = simulates(scheme, options);
        List<Size.Row> rows = new ArrayList<>();
        for (double power : options.power()) {
            Execution step = execution.step(rows.size(), options.power().size());
            step.progress().accept(0);
            rows.add(
                    simulated
                            ? new SimulatedSize(scheme, forecast, options, narrative).find(power, step)
                            : scheme.size(forecast, power));
        }
        Outlook first = forecast.at(rows.get(0).n());
        Assumptions.advise(scheme, first, null, narrative);
        List<String> protocol = new ArrayList<>();
        for (Size.Row row : rows) {
            // Quotas for each group are not what a simulation enrols, and a long curve is checked at its ends.
            boolean check = !simulated
                    && row.screened()
                            == Solve.ceiling(row.n() / forecast.population().enrolled())
                    && (rows.size() <= 5 || protocol.isEmpty() || protocol.size() == rows.size() - 1);
            Double contradiction =
                    check ? FormulaCheck.run(scheme, forecast.at(row.n()), TrialSize.of(row.n()), narrative) : null;
            protocol.add(Protocol.paragraph(scheme.description(), scenario, row, contradiction));
        }
        if (!simulated) {
            Assumptions.qualifyFormulas(scheme, scenario, narrative);
        }
        return new Size(
                scheme.design(),
                narrative.account(),
                rows,
                cells(scheme, first),
                sameTreatment(scheme, first),
                protocol);
    }

    public static Power power(Design design, Scenario scenario, List<TrialSize> sizes) {
        Scheme scheme = Schemes.of(design, scenario);
        Forecast forecast = new Forecast(scheme.population(scenario));
        List<Power.Row> rows = new ArrayList<>();
        for (TrialSize size : Require.some("n", sizes, Limits.POINTS)) {
            Parallel.checkpoint();
            Outlook outlook = forecast.at(size);
            Map<Claim, Double> chances = scheme.probabilities(outlook);
            for (Claim claim : scheme.claims()) {
                Double chance = chances.get(claim);
                if (chance != null) {
                    rows.add(new Power.Row(
                            (int) outlook.n(), outlook.events(Cells.ALL), outlook.duration(), claim, chance));
                }
            }
        }
        Narrative narrative = scheme.narrative();
        Outlook first = forecast.at(sizes.get(0));
        Assumptions.advise(scheme, first, sizes.get(0), narrative);
        Assumptions.qualifyFormulas(scheme, scenario, narrative);
        int each = rows.size() / sizes.size();
        TrialSize telling = sizes.get(IntStream.range(0, sizes.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(rows.get(i * each).probability() - 0.8)))
                .orElseThrow());
        FormulaCheck.run(scheme, forecast.at(telling), telling, narrative);
        return new Power(
                scheme.design(), narrative.account(), rows, cells(scheme, first), sameTreatment(scheme, first));
    }

    public static Optimum optimize(Design design, Scenario scenario, OptimizeOptions options) {
        return AllocationSearch.optimize(
                Schemes.of(design, scenario).design(),
                scenario,
                options,
                (scheme, n, narrative) -> FormulaCheck.run(
                        scheme, new Forecast(scheme.population(scenario)).at(n), TrialSize.of(n), narrative));
    }

    public static Boundaries boundaries(Design design, @Nullable Scenario scenario, @Nullable TrialSize size) {
        Require.that(
                (scenario == null) == (size == null),
                "scenario",
                "The effect scale needs both a scenario and a size (`n` or `events`).");
        Scheme scheme = scenario == null ? Schemes.of(design, Endpoint.SURVIVAL) : Schemes.of(design, scenario);
        Outlook outlook = scenario == null || size == null ? null : new Forecast(scheme.population(scenario)).at(size);
        Narrative narrative = scheme.narrative();
        narrative.say(
                "Efficacy boundaries spend the level by the Lan-DeMets O'Brien-Fleming function; p-values are one-sided.");
        narrative.say(
                design instanceof ThresholdDesign
                        ? "The boundaries hold in each direction. The final permutation test gets the level that is left."
                        : "Negatives are tested only once positives have crossed, and all patients only at the end. Inefficacy boundaries do not bind.");
        return new Boundaries(scheme.design(), narrative.account(), scheme.boundaries(outlook));
    }

    private static List<ExpectedCell> cells(Scheme scheme, Outlook outlook) {
        List<Integer> sets = scheme.design() instanceof StrategyDesign
                ? Cells.split(Cells.GUIDED, Cells.UNGUIDED)
                : Cells.split(Cells.ALL);
        return sets.stream()
                .filter(set -> outlook.patients(set) > 0)
                .map(set -> new ExpectedCell(
                        Cells.arm(set),
                        Cells.marker(set),
                        Cells.treatment(set),
                        outlook.population().share(set),
                        outlook.patients(set),
                        outlook.mean(set)))
                .toList();
    }

    private static @Nullable Double sameTreatment(Scheme scheme, Outlook outlook) {
        return scheme.design() instanceof StrategyDesign
                ? scheme.allocation().sameTreatment(outlook.population().testPositive())
                : null;
    }
}
