package org.markertrial.impl.designs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.DataCut;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.Dates;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.TrialStatus;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** Runs every verb with every design on every endpoint, and holds the table in docs/reference.md to what happens. */
@Tag("simulates")
class CapabilitiesTest {
    private static final int N = 400;
    private static final Execution RUN = Execution.standard();
    /** The words of each refusal that the docs explain, in the order of their notes. */
    private static final List<String> REASONS = List.of("A worst case needs", "needs the patients' data");

    /** One design in one scenario. */
    private record Cell(Design design, Scenario scenario) {
        Design monitored() {
            return design.withMonitoring(Monitoring.at(0.5));
        }

        TrialEvidence patients(int n) {
            GeneratedTrial trial = ENGINE.generate(design, scenario, TrialSize.of(n), 1);
            return trial.bands() != null ? trial.bands() : trial.data();
        }

        Analysis whole() {
            Selection selected =
                    ENGINE.generate(design, scenario, TrialSize.of(N), 1).selected();
            return ENGINE.analyze(
                    design,
                    patients(N),
                    AnalysisOptions.defaults()
                            .withLook(selected == null ? null : InterimLook.AS_PLANNED.withSelected(selected)));
        }

        TrialEvidence published() {
            boolean ratio = scenario.endpoint() == Endpoint.SURVIVAL;
            TrialSummary.Scale scale = ratio ? TrialSummary.Scale.HAZARD_RATIO : TrialSummary.Scale.DIFFERENCE;
            TrialSummary.Effect effect = TrialSummary.Effect.of(ratio ? 0.8 : 0.1, 0.1);
            return design instanceof GraphDesign
                    ? GraphSummary.of(Stream.of("high", "all")
                            .map(name ->
                                    GraphSummary.Result.of(name, 1, null, null).withEffect(scale, effect))
                            .toList())
                    : TrialSummary.of(scale, effect, effect).withOverall(effect);
        }

        /** The first 80 patients, of a trial that is planned to have {@code N}. */
        Analysis interim() {
            InterimLook look = InterimLook.of(ENGINE.power(
                            monitored(),
                            scenario,
                            PowerOptions.of(List.of(TrialSize.of(N))).withTrials(100),
                            RUN)
                    .planned());
            if (design instanceof AdaptiveEnrichmentDesign adaptive) {
                TrialData first = ENGINE.generate(SubgroupDesign.mast(), scenario, TrialSize.of(N / 2), 1)
                        .data();
                return ENGINE.analyze(
                        first.event() == null ? adaptive : adaptive.withStage1Events(N / 2),
                        first.withStage(Variable.of("stage", first.size(), row -> 1)),
                        AnalysisOptions.defaults().withLook(InterimLook.of(look.planned())));
            }
            return ENGINE.analyze(
                    monitored(), patients(80), AnalysisOptions.defaults().withLook(look.withAnalysis(1)));
        }

        /** The first 80 patients, who entered on one day after another. */
        TrialStatus status() {
            UnaryOperator<TrialData> dated = data -> data.withStage(Variable.of("stage", data.size(), row -> 1))
                    .withDates(new Dates(Variable.of("entry", data.size(), row -> row), null, null));
            TrialEvidence patients = patients(80);
            Power plan = ENGINE.power(
                    monitored(),
                    scenario,
                    PowerOptions.of(List.of(TrialSize.of(N))).withTrials(100),
                    RUN);
            return ENGINE.status(
                    plan.design() instanceof AdaptiveEnrichmentDesign adaptive
                                    && scenario.endpoint() == Endpoint.SURVIVAL
                            ? adaptive.withStage1Events(N / 2)
                            : monitored(),
                    patients instanceof BandData bands
                            ? new BandData(
                                    bands.bands(),
                                    bands.outcomes().stream()
                                            .map(own -> new BandData.Outcome(
                                                    own.endpoint(), dated.apply(own.data()), own.benefit()))
                                            .toList())
                            : dated.apply((TrialData) patients),
                    AnalysisOptions.defaults()
                            .withTimeUnit(Timeline.Unit.DAY)
                            .withDataCut(DataCut.on(LocalDate.ofEpochDay(79)))
                            .withLook(InterimLook.of(plan.planned())));
        }

        /** The rows of a planning result, which must cover both bands unless the marker is continuous. */
        List<?> covering(List<BandCoverage> bands, List<?> rows) {
            assertThat(bands).hasSize(design instanceof ThresholdDesign ? 0 : 2);
            return rows;
        }
    }

    private static Map<String, Function<Cell, List<?>>> verbs() {
        Map<String, Function<Cell, List<?>>> verbs = new LinkedHashMap<>();
        verbs.put("size", cell -> {
            Size size =
                    ENGINE.size(cell.design, cell.scenario, SizeOptions.of(0.8).withTrials(200), RUN);
            return cell.covering(size.bands(), size.rows());
        });
        verbs.put("power", cell -> {
            Power power = ENGINE.power(
                    cell.design,
                    cell.scenario,
                    PowerOptions.of(List.of(TrialSize.of(N))).withTrials(200),
                    RUN);
            return cell.covering(power.bands(), power.rows());
        });
        verbs.put("simulate", cell -> {
            Simulation simulation = ENGINE.simulate(cell.design, cell.scenario, N, 100, 1);
            return cell.covering(simulation.bands(), simulation.rows());
        });
        verbs.put("compare", cell -> {
            Comparison comparison = ENGINE.compare(
                    List.of(cell.design),
                    cell.scenario,
                    CompareOptions.defaults().withN(N).withTrials(100),
                    RUN);
            assertThat(comparison.rows()).allMatch(row -> row.figures() != null);
            boolean twoSided = cell.design instanceof StrategyDesign || cell.design instanceof StratifiedDesign;
            return twoSided ? comparison.rows() : cell.covering(comparison.bands(), comparison.rows());
        });
        verbs.put("optimize", cell -> {
            Optimum optimum = ENGINE.optimize(
                    cell.design, cell.scenario, OptimizeOptions.defaults().withN(N));
            return cell.covering(optimum.bands(), optimum.rows());
        });
        verbs.put(
                "worst-case",
                cell -> ENGINE.worstCase(cell.design, WorstCaseOptions.defaults(), RUN)
                        .account()
                        .statements());
        verbs.put(
                "boundaries",
                cell -> ENGINE.boundaries(cell.monitored(), cell.scenario, TrialSize.of(N))
                        .rows());
        verbs.put("generate, analyze", cell -> cell.whole().rows());
        verbs.put(
                "analyze-summary",
                cell -> ENGINE.analyze(cell.design, cell.published()).rows());
        verbs.put(
                "conditional-power",
                cell -> ENGINE.conditionalPower(cell.monitored(), cell.interim().interim())
                        .rows());
        verbs.put("status", cell -> cell.status().prediction());
        return verbs;
    }

    private static Map<String, Design> designs() {
        Map<String, Design> designs = new LinkedHashMap<>();
        designs.put("Strategy", StrategyDesign.defaults());
        designs.put("Stratified", StratifiedDesign.defaults());
        designs.put("MaST", SubgroupDesign.mast());
        designs.put("Subgroup", SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK));
        designs.put("Enrichment", SubgroupDesign.enrichment());
        designs.put(
                "Threshold",
                ThresholdDesign.defaults()
                        .withProcedure(ThresholdDesign.Procedure.A)
                        .withResampling(new Resampling(199, 100, 100)));
        designs.put(
                "Graph",
                GraphDesign.of(
                        GraphDesign.Shortcut.HOLM,
                        GraphDesign.Hypothesis.of("high", "y", "positive"),
                        GraphDesign.Hypothesis.of("all", "y")));
        designs.put("Adaptive", AdaptiveEnrichmentDesign.defaults());
        return designs;
    }

    private static List<Scenario> scenarios(Design design) {
        return design instanceof ThresholdDesign
                ? List.of(
                        BinaryThresholdScenario.of(0.5, 0.3, 0.55),
                        NormalThresholdScenario.of(0.5, 0.6, 1),
                        ThresholdScenario.ofMedian(0.5, 0.55, 12))
                : List.of(
                        BinaryScenario.of(0.5, ByMarker.both(0.3), new ByMarker(0.55, 0.3)),
                        NormalScenario.of(0.5, new ByMarker(0.6, 0)),
                        SurvivalScenario.ofMedian(0.5, new ByMarker(0.55, 1), ByMarker.both(12)));
    }

    /** "Yes", or the note that explains the refusal. */
    private static String outcome(Function<Cell, List<?>> verb, Cell cell) {
        try {
            assertThat(verb.apply(cell)).isNotEmpty();
            return "Yes";
        } catch (InvalidInputException refusal) {
            return "No ("
                    + IntStream.range(0, REASONS.size())
                            .filter(note -> refusal.getMessage().contains(REASONS.get(note)))
                            .map(note -> note + 1)
                            .findFirst()
                            .orElseThrow(() -> new AssertionError(cell.toString(), refusal))
                    + ")";
        }
    }

    /** An entry has one word only if all three endpoints agree. */
    @Test
    void theReferenceSaysWhatEachDesignCanDo() throws IOException {
        Map<String, Design> designs = designs();
        StringBuilder table = new StringBuilder("| Command | " + String.join(" | ", designs.keySet()) + " |\n|---|"
                + "---|".repeat(designs.size()) + "\n");
        verbs().forEach((name, verb) -> table.append(designs.values().stream()
                .map(design -> scenarios(design).stream()
                        .map(scenario -> outcome(verb, new Cell(design, scenario)))
                        .distinct()
                        .collect(Collectors.joining(", ")))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |\n"))));
        assertThat(Files.readAllLines(Path.of("../docs/reference.md")))
                .containsSequence(table.toString().lines().toList());
    }
}
