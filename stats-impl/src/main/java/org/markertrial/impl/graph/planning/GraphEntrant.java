package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.planning.Entrant;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Narrative;

/** A graph in a comparison, with a row for each hypothesis. At one power it is sized for the one with the most weight. */
record GraphEntrant(GraphDesign design) implements Entrant {
    @Override
    public Optional<String> favouredBand() {
        List<String> alone = design.hypotheses().stream()
                .filter(each -> each.bands().size() == 1)
                .map(each -> each.bands().get(0))
                .distinct()
                .toList();
        return alone.size() == 1 ? Optional.of(alone.get(0)) : Optional.empty();
    }

    @Override
    public String endpoint() {
        return design.hypotheses().get(0).endpoint();
    }

    @Override
    public Entry enter(
            TrialModel scenario,
            CompareOptions options,
            UnaryOperator<String> naming,
            Optional<String> positive,
            Execution execution) {
        GraphPreset preset = new GraphPreset(design, scenario);
        Family family = preset.family();
        Description words = preset.words().description();
        String name = naming.apply(words.name());
        Narrative advice = words.narrative();
        SizeOptions sizing = SizeOptions.defaults().withMethod(options.method()).withSeed(options.seed());
        GraphMethods methods = new GraphMethods(preset, sizing, advice);
        Execution powering = execution.step(0, 2);
        GraphMethods.Sized sized = options.n() != null
                ? null
                : methods.size(
                        Goal.forSize(family, List.of()),
                        Objects.requireNonNullElse(
                                options.power(), sizing.power().get(0)),
                        powering);
        TrialSize size = sized != null ? sized.size() : TrialSize.of(Objects.requireNonNull(options.n()));
        Chances chances = sized != null ? sized.chances() : methods.chances(size, powering);
        PlannedTrial trial = chances.trial();
        new PlanWords(preset, trial).advise(size, advice);
        chances.warn(advice);
        GraphLevel.check(trial, advice);
        List<Notice> warnings = advice.account().warnings();
        int n = (int) Solve.ceiling(trial.last().n());
        int last = family.analyses() - 1;
        Optional<ExpectedSize> expected = chances.expected(1);
        List<Comparison.Row> rows = new ArrayList<>();
        family.hypotheses().forEach(each -> {
            Double falsePositive = options.trials() == 0
                    ? null
                    : preset.withoutEffect(family.endpoint(each), family.population(each))
                            .simulate(
                                    size,
                                    options.trials(),
                                    options.seed(),
                                    execution.step(1, 2).step(each, family.size()))
                            .rejections()
                            .rejected(each);
            AsymptoticModel model = trial.model(family.endpoint(each), last);
            Endpoint kind = trial.endpoint(family.endpoint(each)).kind();
            rows.add(new Comparison.Row(
                    name,
                    words.testName(),
                    Claim.NAMED,
                    hypothesis(preset, each, positive),
                    n,
                    (long) n,
                    (long) n,
                    trial.events(last),
                    trial.time(last),
                    chances.rejections().rejected(each),
                    falsePositive,
                    falsePositive == null ? null : MonteCarlo.stdError(falsePositive, options.trials()),
                    betterShare(trial, family.endpoint(each)),
                    kind == Endpoint.BINARY ? n * model.mean(Cells.ALL) : null,
                    kind == Endpoint.NORMAL ? model.mean(Cells.ALL) : null,
                    model instanceof SurvivalAsymptotics survival ? survival.median() : null,
                    warnings.isEmpty()
                            ? null
                            : warnings.stream().map(Notice::message).collect(Collectors.joining(" ")),
                    chances.method(),
                    expected.map(ExpectedSize::n).orElse((double) n),
                    expected.isPresent() ? expected.get().duration() : trial.time(last),
                    family.name(each),
                    family.design().alpha()));
        });
        return new Entry(rows, chances.bands(name), warnings);
    }

    /** One of two bands is worded as the other designs word it, so that their rows stand together. */
    private static String hypothesis(GraphPreset preset, int hypothesis, Optional<String> positive) {
        List<String> bands = Sets.names(
                preset.family().population(hypothesis), preset.family().bands());
        return "the treatment has no benefit "
                + (positive.isPresent() && bands.size() == 1
                        ? "in marker-" + (bands.contains(positive.get()) ? "positive" : "negative") + " patients"
                        : "on " + preset.words().subject(hypothesis));
    }

    /** The share who do not get the treatment that is worse for their band. */
    private static double betterShare(PlannedTrial trial, int endpoint) {
        BandEffects effects = new BandEffects(trial, endpoint);
        return trial.last()
                .population()
                .total(
                        Cells.ALL,
                        kind -> (kind.treated()
                                        ? effects.harmed(kind.band().index())
                                        : effects.benefits(kind.band().index()))
                                ? 0
                                : 1);
    }
}
