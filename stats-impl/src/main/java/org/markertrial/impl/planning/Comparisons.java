package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.registry.DefaultDesigns;
import org.markertrial.impl.registry.PlannedBeta;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** Sets designs side by side, at one power or one size. */
public final class Comparisons {
    /** A permutation test is exact, and slow, so its false-positive rate gets no more trials than this. */
    private static final int MOST_PERMUTED_TRIALS = 1000;

    private final ComparedBands banded;
    private final List<BandCoverage> bands = new ArrayList<>();
    private final CompareOptions options;
    private final Narrative narrative = new Narrative(
            "comparison of designs", "one for each group of rows", "each design's own", "docs/comparing.md");

    /** The designs whose formula failed its check. */
    private final Set<String> switched = new LinkedHashSet<>();

    private Comparisons(ComparedBands banded, CompareOptions options) {
        this.banded = banded;
        this.options = options;
    }

    /** {@code verbs} finds each design's. */
    public static Comparison compare(
            List<Design> given,
            Function<Design, Verbs> verbs,
            TrialModel scenario,
            CompareOptions options,
            Execution execution) {
        List<Design> designs = given.isEmpty()
                ? DefaultDesigns.all(PresetVerbs.groups(scenario))
                : Require.some("designs", given, 100);
        Require.that(
                options.names().isEmpty() || options.names().size() == given.size(),
                "design_names",
                "`design_names` must have one name for each of the `designs`.");
        List<Optional<Entrant>> entrants =
                designs.stream().map(design -> verbs.apply(design).entrant()).toList();
        List<Entrant> named = entrants.stream().flatMap(Optional::stream).toList();
        ComparedBands banded = new ComparedBands(
                scenario,
                named.stream()
                        .flatMap(entrant -> entrant.favouredBand().stream())
                        .findFirst(),
                !scenario.marker().names().equals(BandNames.MARKER)
                        ? Optional.of(scenario.first().name())
                        : named.stream().map(Entrant::endpoint).findFirst());
        return new Comparisons(banded, options).compare(designs, entrants, execution);
    }

    private double power() {
        return Objects.requireNonNullElse(
                options.power(), SizeOptions.defaults().power().get(0));
    }

    private Comparison compare(List<Design> designs, List<Optional<Entrant>> entrants, Execution execution) {
        narrative.say(
                options.n() != null
                        ? "Each design randomises " + options.n() + " patients."
                        : "Each design is sized for a power of " + Words.percent(power())
                                + "; a subgroup design, in its marker-positive patients"
                                + (entrants.stream().anyMatch(Optional::isPresent)
                                        ? "; a graph, for its hypothesis with the most weight."
                                        : "."));
        if (!banded.given().marker().grouped()) {
            banded.positive()
                    .ifPresent(band -> narrative.say("The band \"" + band + "\" is taken as marker-positive."));
        }
        narrative.say(
                "Designs under different null hypotheses answer different questions: do not rank them against each other.");
        narrative.say("Assumed: " + new ScenarioWords(banded.given()).describe() + ".");
        if (options.trials() > 0) {
            narrative.say("False-positive rates come from " + options.trials() + " simulated trials (seed "
                    + options.seed() + ") under each row's null hypothesis.");
        }
        Map<String, List<Comparison.Row>> groups = new LinkedHashMap<>();
        Map<String, Integer> seen = new HashMap<>();
        for (int i = 0; i < designs.size(); i++) {
            Names names =
                    new Names(options.names().isEmpty() ? "" : options.names().get(i), seen);
            for (Comparison.Row row : rows(designs.get(i), entrants.get(i), names, execution.step(i, designs.size()))) {
                groups.computeIfAbsent(row.hypothesis(), key -> new ArrayList<>())
                        .add(row);
            }
        }
        if (!switched.isEmpty()) {
            narrative.say("The formula is more than " + Words.number(100 * PowerCheck.TOLERATED)
                    + " points from the true power of these designs, so another method was used: "
                    + Words.list(List.copyOf(switched), "and") + ".");
        }
        return new Comparison(
                narrative.account(),
                designs,
                groups.values().stream().flatMap(List::stream).toList(),
                bands);
    }

    private List<Comparison.Row> rows(Design design, Optional<Entrant> entrant, Names names, Execution execution) {
        Preset preset;
        TrialModel scenario;
        try {
            if (entrant.isPresent()) {
                return rows(entrant.get(), names, execution);
            }
            scenario = banded.groups();
            preset = Presets.of(design, scenario);
        } catch (InvalidInputException unfit) {
            String kind = Presets.kind(design);
            return List.of(
                    failed(names.of(kind, ""), "none", Claim.ANY, "none that can be tested in this scenario", unfit));
        }
        Description words = preset.description();
        String name = names.of(words.name(), words.testName());
        try {
            Narrative advice = preset.narrative();
            Design planned = options.n() == null ? PlannedBeta.forPower(design, power()) : design;
            return rows(Presets.of(planned, scenario), scenario, name, advice, execution);
        } catch (InvalidInputException unfit) {
            return List.of(failed(
                    name,
                    words.testName(),
                    preset.power().primary(),
                    hypothesis(preset, preset.power().primary()),
                    unfit));
        }
    }

    /** Two graphs share a name whatever their tests, since the table of bands does not show the test. */
    private List<Comparison.Row> rows(Entrant entrant, Names names, Execution execution) {
        Entrant.Entry entry =
                entrant.enter(banded.given(), options, name -> names.of(name, ""), banded.positive(), execution);
        bands.addAll(entry.bands());
        narrative.warnAll(entry.warnings().stream()
                .filter(warning -> warning.code() == Notice.Code.BAND_WITHOUT_BENEFIT)
                .map(warning ->
                        new Notice(warning.code(), "In `" + entry.rows().get(0).design() + "`: " + warning.message()))
                .toList());
        return entry.rows();
    }

    /** Calls a design what the user did, or else by its kind, and numbers those that would look alike. */
    private record Names(String given, Map<String, Integer> seen) {
        String of(String kind, String test) {
            String name = given.isBlank() ? kind : given;
            int count = seen.merge(name + "/" + (given.isBlank() ? test : ""), 1, Integer::sum);
            return count == 1 ? name : name + " " + count;
        }
    }

    private static Comparison.Row failed(
            String name, String test, Claim claim, String hypothesis, InvalidInputException why) {
        return new Comparison.Row(
                name,
                test,
                claim,
                hypothesis,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                why.getMessage(),
                null,
                null,
                null,
                null,
                null);
    }

    private List<Comparison.Row> rows(
            Preset preset, TrialModel scenario, String name, Narrative advice, Execution execution) {
        boolean permuted = preset.pipeline().permutes();
        Preset simulated = preset.forSimulation(narrative);
        int trials = permuted ? Math.min(options.trials(), MOST_PERMUTED_TRIALS) : options.trials();
        SizeOptions sizing = sizing(permuted, trials);
        PowerMethods methods = new PowerMethods(simulated, scenario, sizing, advice);
        Size.Row size = options.n() != null
                ? null
                : methods.size(power(), execution.step(0, 2).step(0, 2)).row();
        int n = size != null ? size.n() : Objects.requireNonNull(options.n());
        TrialSize trial = size != null ? methods.trial(size) : TrialSize.of(n);
        Execution powering = execution.step(0, 2).step(1, 2);
        PowerMethods.Powered powered = size == null
                ? methods.power(trial, powering)
                : permuted ? asSized(size, sizing) : methods.power(size, powering);
        SizeOptions.Method method = powered.method();
        if (!permuted && method != SizeOptions.Method.FORMULA && options.method() == SizeOptions.Method.AUTO) {
            switched.add(name + " (" + Words.label(method) + ")");
        }
        AsymptoticModel model = new SampleSizeSolver(preset.pipeline().population(scenario)).at(trial);
        Optional<ExpectedSize> expected = methods.looks(
                        trial,
                        powered,
                        powering.withProgress(done -> powering.progress().accept(1)))
                .under(ExpectedSize.Under.ALTERNATIVE);
        Assumptions.advise(preset, model, trial, advice);
        Optional<Selections> selections = methods.selections(trial, powered);
        UnaryOperator<Claim> covering = selections.isPresent() ? Selections::covering : UnaryOperator.identity();
        selections.ifPresent(
                any -> narrative.say(
                        "A design that selects its population is sized for either of its claims, as both cover positives; only its overall claim covers negatives. Its screening, events and time are the most that any selection takes."));
        TrialFigures figures = selections.map(TrialFigures::of).orElseGet(() -> TrialFigures.of(model, n, expected));
        methods.checkLevel(trial, execution.step(1, 2));
        List<Notice> warnings = advice.account().warnings();
        if (preset.errorControl().level().sides() == 1) {
            bands.addAll(banded.of(name, model, powered, covering));
        }
        List<Claim> claims = selections.isPresent() ? List.of(Claim.POSITIVE, Claim.NEGATIVE) : claims(preset);
        List<Comparison.Row> rows = new ArrayList<>();
        for (Claim subject : claims) {
            Claim claim = covering.apply(subject);
            Optional<TrialModel> untrue = NullScenario.of(preset, scenario, subject);
            Double falsePositive = trials == 0 || untrue.isEmpty()
                    ? null
                    : SimulatedPower.simulate(
                                    simulated,
                                    untrue.get(),
                                    trial,
                                    trials,
                                    options.seed(),
                                    execution.step(1, 2).step(rows.size(), claims.size()))
                            .chances()
                            .of(claim);
            rows.add(new Comparison.Row(
                    name,
                    preset.description().testName(),
                    claim,
                    hypothesis(preset, subject),
                    n,
                    figures.screened(),
                    Solve.ceiling((double) figures.screened()
                            * preset.pipeline().allocation().assayed()),
                    figures.events(),
                    figures.duration(),
                    powered.chances().of(claim),
                    falsePositive,
                    falsePositive == null ? null : MonteCarlo.stdError(falsePositive, trials),
                    figures.betterShare(),
                    scenario.endpoint() == Endpoint.BINARY ? figures.responders() : null,
                    scenario.endpoint() == Endpoint.NORMAL ? figures.meanOutcome() : null,
                    figures.median(),
                    note(warnings, subject),
                    method,
                    figures.expectedN(),
                    figures.expectedDuration(),
                    null,
                    preset.design().alpha()));
        }
        return rows;
    }

    /** A permutation test's power, as the search for its size has already simulated it. */
    private static PowerMethods.Powered asSized(Size.Row size, SizeOptions sizing) {
        return new PowerMethods.Powered(
                new ClaimProbabilities(Map.of(Claim.ANY, size.power())), size.method(), sizing.trials());
    }

    private SizeOptions sizing(boolean permuted, int trials) {
        SizeOptions sizing = SizeOptions.of(power()).withSeed(options.seed()).withMethod(options.method());
        if (permuted) {
            sizing = sizing.withMethod(SizeOptions.Method.SIMULATION).withTrials(Math.max(100, trials));
            narrative.say("Threshold designs are simulated, with " + sizing.trials()
                    + " trials for each figure, so a power may be out by "
                    + Words.number(100 / Math.sqrt(sizing.trials()), 2) + " points.");
        }
        return sizing;
    }

    /** A design's warnings, less one about negatives on the row of another claim that it also has. */
    private static @Nullable String note(List<Notice> warnings, Claim claim) {
        String note = warnings.stream()
                .filter(warning -> claim != Claim.POSITIVE
                        || (warning.code() != Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED
                                && warning.code() != Notice.Code.BAND_WITHOUT_BENEFIT))
                .map(Notice::message)
                .collect(Collectors.joining(" "));
        return note.isEmpty() ? null : note;
    }

    /** A design's primary claim and, if it has both, its claim in negatives. */
    private static List<Claim> claims(Preset preset) {
        return preset.power().primary() == Claim.POSITIVE
                        && preset.pipeline().claims().contains(Claim.NEGATIVE)
                ? List.of(Claim.POSITIVE, Claim.NEGATIVE)
                : List.of(preset.power().primary());
    }

    private static String hypothesis(Preset preset, Claim claim) {
        if (claim == Claim.POSITIVE || claim == Claim.NEGATIVE) {
            return "the treatment "
                    + (preset.errorControl().level().sides() == 1
                            ? Margin.nullHypothesis(preset.errorControl().margin())
                            : "has no effect")
                    + " in marker-" + Words.label(claim) + " patients";
        }
        return preset.description().hypothesis();
    }
}
