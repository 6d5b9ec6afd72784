package org.markertrial.api.scenario;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * Scenarios of which one is true, each with its chance (docs/methods-priors.md). A simulated trial first draws its own,
 * and a power is the assurance: the average over them.
 *
 * @param centre the scenario at which a plan's tables and dates are given, such as the one with the rows' mean values
 */
public record ScenarioPrior(Scenario centre, List<Row> rows) implements Scenario {
    /**
     * One draw from a prior, or one weighted case.
     *
     * @param weight in proportion to its chance
     * @param values what sets it apart, by name, for a result to say
     */
    public record Row(Scenario scenario, double weight, Map<String, Double> values) {
        public Row {
            Require.value(weight >= 0 && weight <= 1e12, "weights", weight, "0 or more, and finite");
            values = Collections.unmodifiableMap(new TreeMap<>(values));
        }

        public static Row of(Scenario scenario, double weight) {
            return new Row(scenario, weight, Map.of());
        }
    }

    public ScenarioPrior {
        rows = Require.some("prior", rows, Limits.PRIOR_ROWS);
        Require.that(rows.stream().anyMatch(row -> row.weight > 0), "weights", "The `weights` of a prior are all 0.");
        Require.that(!(centre instanceof ScenarioPrior), "prior", "A prior cannot hold another.");
        List<Object> kind = kind(centre);
        Require.that(
                rows.stream().allMatch(row -> kind(row.scenario).equals(kind)),
                "prior",
                "A prior's scenarios must differ only in their numbers, and not in their kind, bands, endpoints, factors or `benefit`.");
    }

    /** Whether a row's value of this name is a hazard ratio, whose centre is its geometric mean. */
    public static boolean isRatio(String name) {
        return name.contains("hazard_ratio");
    }

    private static List<Object> kind(Scenario scenario) {
        return List.of(
                scenario.getClass(),
                scenario.benefit(),
                scenario.factors().stream().map(PrognosticFactor::levels).toList(),
                scenario instanceof BandsScenario bands
                        ? List.of(
                                bands.bands(),
                                BandEndpoint.armsOf(bands.endpoints()),
                                bands.endpoints().stream()
                                        .map(each -> List.of(each.name(), each.kind(), each.benefit()))
                                        .toList())
                        : List.of());
    }

    @Override
    public Endpoint endpoint() {
        return centre.endpoint();
    }

    @Override
    public AnalysisOptions.Benefit benefit() {
        return centre.benefit();
    }

    @Override
    public List<PrognosticFactor> factors() {
        return centre.factors();
    }

    @Override
    public Timeline timeline() {
        return centre.timeline();
    }
}
