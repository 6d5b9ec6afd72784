package org.markertrial.impl.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;

/** A design's hypotheses, placed among the bands and endpoints of a scenario or of data. All are counted from 0. */
public final class Family {
    /** The band of the patients whom no hypothesis names, where nothing else names them. */
    private static final String REST = "other";

    private static final Monitoring ONE_TEST = Monitoring.at(0.5);

    private final GraphDesign design;
    private final Graph graph;
    private final List<String> bands;
    private final List<String> endpoints;
    private final int[] endpoint;
    private final int[] population;
    private final double[] guard;
    private final int[] planned;
    private final int analyses;

    /** {@code source} says where the bands and endpoints come from, such as "the scenario's". */
    public Family(GraphDesign design, List<String> bands, List<String> endpoints, String source) {
        this.design = design;
        this.bands = bands;
        this.endpoints = endpoints;
        graph = new Graph(design);
        Require.that(
                design.bands().isEmpty() || Set.copyOf(design.bands()).equals(Set.copyOf(bands)),
                "bands",
                "The design's `bands` are " + Words.quoted(design.bands()) + ", but " + source + " are "
                        + Words.quoted(bands) + ".");
        List<GraphDesign.Hypothesis> all = design.hypotheses();
        endpoint = all.stream()
                .mapToInt(each -> Require.among(
                        "endpoint", opening(each) + "endpoint", each.endpoint(), source + " endpoints", endpoints))
                .toArray();
        population = all.stream()
                .mapToInt(each -> each.bands().isEmpty()
                        ? Sets.all(bands.size())
                        : Sets.of(each.bands().stream()
                                .mapToInt(band -> Require.among(
                                        "bands", opening(each) + "band", band, source + " bands", bands))))
                .toArray();
        guard = all.stream()
                .mapToDouble(each -> each.guard() == null ? Double.NaN : Normal.critical(each.guard()))
                .toArray();
        planned = all.stream()
                .mapToInt(each -> Sets.of(design.analysesOf(each).stream().mapToInt(analysis -> analysis - 1)))
                .toArray();
        analyses = Arrays.stream(planned).map(Sets::last).max().orElseThrow() + 1;
    }

    private static String opening(GraphDesign.Hypothesis hypothesis) {
        return "The hypothesis \"" + hypothesis.name() + "\" names the ";
    }

    /** With only what the design says. A hypothesis of all patients may then have more than the bands that are named. */
    public static Family of(GraphDesign design) {
        List<String> bands = new ArrayList<>(design.namedBands());
        if (design.bands().isEmpty()
                && design.hypotheses().stream().anyMatch(each -> each.bands().isEmpty())) {
            bands.add(0, bands.contains(REST) ? "the rest" : REST);
        }
        return new Family(design, bands, design.endpoints(), "the design's");
    }

    /** The band that {@link #of} adds for the patients whom no hypothesis names, if it did. */
    public Optional<String> unnamed() {
        return Optional.of(bands.get(0)).filter(band -> !design.namedBands().contains(band));
    }

    public GraphDesign design() {
        return design;
    }

    public Graph graph() {
        return graph;
    }

    public int size() {
        return endpoint.length;
    }

    /** The set of all the hypotheses. */
    public int all() {
        return Sets.all(size());
    }

    public IntStream hypotheses() {
        return IntStream.range(0, size());
    }

    public List<String> names() {
        return design.hypotheses().stream().map(GraphDesign.Hypothesis::name).toList();
    }

    public String name(int hypothesis) {
        return design.hypotheses().get(hypothesis).name();
    }

    /** Every intersection, the largest first. */
    public List<Integer> intersections() {
        return IntStream.rangeClosed(1, all())
                .boxed()
                .sorted(Comparator.comparingInt(set -> -Integer.bitCount(set)))
                .toList();
    }

    /** Such as "high+all". */
    public String label(int hypotheses) {
        return String.join("+", Sets.names(hypotheses, names()));
    }

    public List<String> bands() {
        return bands;
    }

    /** How a hypothesis chooses its test. */
    public DefaultTest test(int hypothesis) {
        return test(design.hypotheses().get(hypothesis).test() == TwoArmTest.AUTO);
    }

    /** How a single band does, for its own row and for guards: classically only if every hypothesis on its endpoint does. */
    public DefaultTest bandTest(int index) {
        return test(
                Sets.members(on(index)).anyMatch(hypothesis -> test(hypothesis).used()));
    }

    private DefaultTest test(boolean used) {
        long holding = design.weights().stream().filter(weight -> weight > 0).count();
        return DefaultTest.of(used, Level.oneSided(design.alpha()), (int) holding * analyses, design.pTreated());
    }

    /** Whether patients without a marker take part in a hypothesis. */
    public boolean includesUnknown(int hypothesis) {
        return design.unavailable() == SubgroupDesign.Unavailable.INCLUDE
                && population[hypothesis] == Sets.all(bands.size());
    }

    public boolean pooled() {
        return design.overallTest() == SubgroupDesign.OverallTest.POOLED;
    }

    public List<String> endpoints() {
        return endpoints;
    }

    public int endpoint(int hypothesis) {
        return endpoint[hypothesis];
    }

    /** The set of the hypotheses on an endpoint. */
    public int on(int index) {
        return Sets.of(hypotheses().filter(hypothesis -> endpoint[hypothesis] == index));
    }

    /** The endpoints that some hypothesis is about, in the order in which the design first names them. */
    public IntStream tested() {
        return Arrays.stream(endpoint).distinct();
    }

    /** The set of a hypothesis's bands. */
    public int population(int hypothesis) {
        return population[hypothesis];
    }

    public List<Band> bandsOf(int hypothesis) {
        return Sets.members(population[hypothesis]).mapToObj(Band::numbered).toList();
    }

    /** The bands that some of these hypotheses cover on an endpoint. */
    public int covered(int rejected, int index) {
        int covered = 0;
        for (int hypothesis = 0; hypothesis < size(); hypothesis++) {
            covered |= endpoint[hypothesis] == index && Sets.holds(rejected, hypothesis) ? population[hypothesis] : 0;
        }
        return covered;
    }

    /** The hypotheses that cover a band on an endpoint. */
    public int covering(int band, int index) {
        return Sets.of(Sets.members(on(index)).filter(hypothesis -> Sets.holds(population[hypothesis], band)));
    }

    public boolean guarded(int hypothesis) {
        return !Double.isNaN(guard[hypothesis]);
    }

    /** The z that a newly covered band must exceed. */
    double guard(int hypothesis) {
        return guard[hypothesis];
    }

    public int analyses() {
        return analyses;
    }

    /** The set of the analyses at which a hypothesis is planned to be tested. */
    public int planned(int hypothesis) {
        return planned[hypothesis];
    }

    /** The set of the analyses at which any hypothesis on an endpoint is. */
    public int plannedOn(int index) {
        return Sets.members(on(index)).map(this::planned).reduce(0, (a, b) -> a | b);
    }

    /** The plan that has a hypothesis's spending function. */
    public Monitoring spending(int hypothesis) {
        Monitoring own = design.hypotheses().get(hypothesis).monitoring();
        return own != null ? own : Objects.requireNonNullElse(design.monitoring(), ONE_TEST);
    }

    /** The share of its final information that the plan gives a hypothesis at one of its analyses. */
    public double fraction(int hypothesis, int analysis) {
        int last = Sets.last(planned[hypothesis]);
        if (analysis >= last) {
            return 1;
        }
        List<Double> looks = spending(hypothesis).looks();
        return design.hypotheses().get(hypothesis).monitoring() != null
                ? looks.get(Integer.bitCount(planned[hypothesis] & Sets.all(analysis)))
                : looks.get(analysis) / looks.get(last);
    }
}
