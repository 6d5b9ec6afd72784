package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.BreakEven;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.PriorFinding;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.TestWords;
import org.markertrial.impl.text.Warning;

/** Sets designs side by side, at one power or one size. */
public final class Comparisons {
    /** The rows of a prior over which the patients' outcomes are averaged. */
    private static final int OUTCOME_ROWS = 32;

    /** A permutation test is exact, and slow, so its false-positive rate gets no more trials than this. */
    private static final int MOST_PERMUTED_TRIALS = 1000;

    private final CompareOptions options;
    private final Optional<String> positive;
    private final Prior prior;
    private final BreakEvens ranking;
    private final Narrative narrative = new Narrative(
            "comparison of designs", "one for each group of rows", "each design's own", "docs/comparing.md");
    private final List<BandCoverage> bands = new ArrayList<>();
    private final Map<String, Integer> seen = new HashMap<>();
    /** The designs whose formula failed its check. */
    private final Set<String> switched = new LinkedHashSet<>();

    /** Whether any design has a test for a delayed effect. */
    private boolean delayed;

    /** A design, what to call it if it has no plan in the scenario, and how to make that plan. */
    public record ComparedDesign(Design design, String kind, Supplier<Study> study) {}

    /** {@code positive} is the band that the designs of two marker groups take as positive, if they can take the scenario. */
    public Comparisons(CompareOptions options, Optional<String> positive, Prior prior) {
        this.prior = prior;
        ranking = new BreakEvens(prior);
        this.options = options;
        this.positive = positive;
    }

    private double power() {
        return Objects.requireNonNullElse(
                options.power(), SizeOptions.defaults().power().get(0));
    }

    public Comparison compare(List<ComparedDesign> designs, TrialModel scenario, Execution execution) {
        narrative.say(new PlanFinding.Compared(
                options.n(), power(), designs.stream().anyMatch(each -> each.kind.equals("graph"))));
        positive.filter(any -> !scenario.marker().grouped())
                .ifPresent(band -> narrative.say(new PlanFinding.TakenAsPositive(band)));
        narrative.say(prior.size() > 1 ? Remark.POWERS_NOT_RANKED : Remark.DIFFERENT_QUESTIONS);
        narrative.say(new PlanFinding.Assumed(scenario));
        if (prior.size() > 1) {
            narrative.say(new PriorFinding.Described(prior));
        }
        if (options.trials() > 0) {
            narrative.say(new PlanFinding.FalsePositives(options.trials(), options.seed()));
        }
        delayed = designs.stream().anyMatch(Comparisons::testsDelay);
        if (delayed) {
            narrative.say(Remark.IF_PROPORTIONAL);
        }
        Map<String, List<Comparison.Row>> groups = new LinkedHashMap<>();
        for (int i = 0; i < designs.size(); i++) {
            String name = options.names().isEmpty() ? "" : options.names().get(i);
            for (Comparison.Row row : rows(designs.get(i), name, execution.step(i, designs.size()))) {
                groups.computeIfAbsent(row.hypothesis(), key -> new ArrayList<>())
                        .add(row);
            }
        }
        if (!switched.isEmpty()) {
            narrative.say(new MethodFinding.Switched(PowerCheck.TOLERATED, List.copyOf(switched)));
        }
        BreakEven ranked = ranking.result();
        if (ranked != null && ranked.rows().size() > 1) {
            narrative.conclude(new PriorFinding.Best(ranked, options.n() == null));
        }
        return new Comparison(
                narrative.account(),
                designs.stream().map(ComparedDesign::design).toList(),
                groups.values().stream().flatMap(List::stream).toList(),
                bands,
                ranked);
    }

    private static boolean testsDelay(ComparedDesign design) {
        try {
            return design.study.get().plan().testsDelay();
        } catch (InvalidInputException unfit) {
            return false;
        }
    }

    /** Whether a design is one of those whose tests of survival are set side by side. */
    private boolean alongside(Plannable plan) {
        return delayed && plan.setting().has(Endpoint.SURVIVAL) && plan.oneSided();
    }

    private String testName(Plannable plan) {
        return alongside(plan)
                        && (plan.testsDelay() || plan.errorControl().test().used())
                ? plan.hypotheses().stream()
                        .filter(each -> plan.outcome(each).kind() == Endpoint.SURVIVAL)
                        .map(each ->
                                each.survivalTest() == null ? "log-rank" : new TestWords(each.survivalTest()).label())
                        .distinct()
                        .collect(Collectors.joining("; "))
                : plan.description().testName();
    }

    private List<Comparison.Row> rows(ComparedDesign design, String given, Execution execution) {
        Study study;
        try {
            study = design.study.get();
        } catch (InvalidInputException unfit) {
            return untestable(name(given, design.kind, ""), unfit);
        }
        Plannable plan = study.plan();
        Description words = plan.description();
        // The table of bands does not show the test, so two graphs are numbered whatever theirs are.
        String name = name(given, words.name(), plan.byHypothesis() ? "" : testName(plan));
        try {
            return rows(options.n() == null ? study.forPower(power()) : study, name, execution);
        } catch (InvalidInputException unfit) {
            String claim = plan.power().target().claim();
            return plan.byHypothesis()
                    ? untestable(name, unfit)
                    : List.of(new Comparison.Row(
                            name,
                            testName(plan),
                            claim,
                            plan.nullHypothesis(claim, positive),
                            null,
                            unfit.getMessage()));
        }
    }

    /** Calls a design what the user did, or else by its kind, and numbers those that would look alike. */
    private String name(String given, String kind, String test) {
        String name = given.isBlank() ? kind : given;
        int count = seen.merge(name + "/" + (given.isBlank() ? test : ""), 1, Integer::sum);
        return count == 1 ? name : name + " " + count;
    }

    private static List<Comparison.Row> untestable(String name, InvalidInputException why) {
        return List.of(new Comparison.Row(
                name, "none", Claims.ANY, "none that can be tested in this scenario", null, why.getMessage()));
    }

    private List<Comparison.Row> rows(Study study, String name, Execution execution) {
        Plannable plan = study.plan();
        Narrative advice = plan.narrative();
        Study simulated = study.forSimulation(narrative);
        int trials = plan.permutes() ? Math.min(options.trials(), MOST_PERMUTED_TRIALS) : options.trials();
        SizeOptions sizing = sizing(plan.permutes(), trials);
        PowerMethods methods = new PowerMethods(simulated.unchanged(), sizing, advice);
        Execution powering = execution.step(1, 4);
        PowerMethods.Powered powered = options.n() != null
                ? methods.power(TrialSize.of(options.n()), powering)
                : methods.power(methods.size(power(), execution.step(0, 4)), powering);
        TrialSize size = powered.size();
        Study aimed = options.n() != null ? simulated.aimed(size) : simulated.aimed(size, power());
        Optional<ResizedTrials> resized = ResizedTrials.of(aimed, size, sizing, Plans.finishing(powering));
        resized.ifPresent(any -> narrative.say(Remark.RESIZED_DESIGN_COMPARED));
        OperatingCharacteristics chances =
                resized.map(own -> own.trials().chances()).orElse(powered.chances());
        if (!plan.permutes()
                && !study.theory(List.of()).general()
                && powered.method() != SizeOptions.Method.FORMULA
                && options.method() == SizeOptions.Method.AUTO) {
            switched.add(name + " (" + Words.label(powered.method()) + ")");
        }
        PlannedTrial trial = study.trial(size, false);
        TrialCourse.Tables course = methods.looks(powered.trial(), powered, 1, Plans.finishing(powering));
        Assumptions.advise(plan, trial.last(), size, advice);
        methods.checkLevel(size, execution.step(1, 2));
        TrialFigures figures = new TrialFigures(trial, chances);
        cover(name, new Coverage(study, trial, chances), figures.screened(), advice);
        Prior some = study.thinned(OUTCOME_ROWS).prior();
        List<TrialFigures> byRow = study.uncertain()
                ? some.each(row -> new TrialFigures(study.under(row).trial(size, false), chances))
                : List.of(figures);
        Comparison.Cost cost =
                figures.cost(resized.map(own -> List.of(own.expected(1))).orElse(course.expected()));
        IfProportional otherwise = alongside(plan) ? proportional(trial, size, Plans.finishing(powering)) : null;
        List<Comparison.Row> rows = new ArrayList<>();
        for (String subject : plan.compared()) {
            Claim claim = plan.claim(plan.covering(subject));
            Execution step =
                    execution.step(1, 2).step(rows.size(), plan.compared().size());
            Comparison.FalsePositive falsePositive = plan.nullScenario(subject, study.scenario())
                    .filter(any -> trials > 0)
                    .map(untrue -> aimed.under(untrue).simulate(size, trials, options.seed(), step))
                    .map(counted -> counted.chances().of(claim.id()))
                    .map(rate -> new Comparison.FalsePositive(rate, MonteCarlo.stdError(rate, trials)))
                    .orElse(null);
            Comparison.Outcomes outcomes = TrialFigures.outcomes(some, byRow, claim.comparison());
            rows.add(new Comparison.Row(
                    name,
                    testName(plan),
                    claim.id(),
                    plan.nullHypothesis(subject, positive),
                    new Comparison.Figures(
                            plan.design().alpha(),
                            chances.of(claim.id()),
                            resized.isPresent() ? SizeOptions.Method.SIMULATION : powered.method(),
                            falsePositive,
                            cost,
                            outcomes,
                            otherwise == null ? null : otherwise.of(claim.id())),
                    note(advice.account().warnings(), !plan.byHypothesis() && subject.equals(Claims.POSITIVE))));
        }
        return rows;
    }

    /** Null if the trial would not work in that scenario, as when its cuts come out of order. */
    private @Nullable IfProportional proportional(PlannedTrial trial, TrialSize size, Execution execution) {
        try {
            return IfProportional.of(trial, size, options, execution);
        } catch (InvalidInputException unfit) {
            return null;
        }
    }

    /** A two-sided design's claims are not of benefit, so it has no place among the bands. */
    private void cover(String name, Coverage coverage, long screened, Narrative advice) {
        Plannable plan = coverage.study().plan();
        if (coverage.claimsBenefit()) {
            String label = plan.testsDelay() && !plan.byHypothesis() ? name + " (" + testName(plan) + ")" : name;
            coverage.reviewed(advice);
            bands.addAll(coverage.rows(label));
            if (coverage.study().uncertain()) {
                ranking.add(label, coverage.study(), coverage.trial(), coverage.chances(), screened);
            }
        }
        if (plan.staging() != null) {
            narrative.say(Remark.SELECTING_DESIGN_COMPARED);
        }
        advice.account().warnings().stream()
                .filter(warning -> plan.byHypothesis() && warning.code() == Notice.Code.BAND_WITHOUT_BENEFIT)
                .forEach(warning -> narrative.warn(new Warning.InDesign(name, warning)));
    }

    private SizeOptions sizing(boolean permuted, int trials) {
        SizeOptions sizing = SizeOptions.of(power()).withSeed(options.seed()).withMethod(options.method());
        if (permuted) {
            sizing = sizing.withMethod(SizeOptions.Method.SIMULATION).withTrials(Math.max(100, trials));
            narrative.say(new MethodFinding.FewPermutedTrials(sizing.trials()));
        }
        return sizing;
    }

    /** A design's warnings, less any about negatives on the row of the positives. */
    private static @Nullable String note(List<Notice> warnings, boolean positives) {
        String note = warnings.stream()
                .filter(warning -> !positives
                        || (warning.code() != Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED
                                && warning.code() != Notice.Code.BAND_WITHOUT_BENEFIT))
                .map(Notice::message)
                .collect(Collectors.joining(" "));
        return note.isEmpty() ? null : note;
    }
}
