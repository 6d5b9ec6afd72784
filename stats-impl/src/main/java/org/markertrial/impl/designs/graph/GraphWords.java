package org.markertrial.impl.designs.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.plan.Coverage;
import org.markertrial.impl.plan.Protocol;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.Narrative;

/** Describes a graph. */
public record GraphWords(Family family) {
    private GraphDesign design() {
        return family.design();
    }

    /** Such as "all patients", or "the bands "middle" and "high"". */
    public String population(int hypothesis) {
        List<String> bands = Sets.names(family.population(hypothesis), family.bands());
        return bands.size() == family.bands().size()
                ? "all patients"
                : "the band" + (bands.size() > 1 ? "s " : " ") + Words.quoted(bands);
    }

    /** Such as "os in all patients". */
    public String subject(int hypothesis) {
        return family.endpoints().get(family.endpoint(hypothesis)) + " in " + population(hypothesis);
    }

    public String name(int hypothesis) {
        return "`" + family.name(hypothesis) + "`";
    }

    public String names(int hypotheses) {
        return Words.list(Sets.members(hypotheses).mapToObj(this::name).toList(), "and");
    }

    public Description description() {
        boolean parametric = design().test() == GraphDesign.Test.PARAMETRIC;
        int interim = family.analyses() - 1;
        return new Description(
                "graph",
                "graph of " + family.size() + (family.size() == 1 ? " hypothesis" : " hypotheses")
                        + (interim == 0
                                ? ""
                                : ", with " + interim + (interim == 1 ? " interim analysis" : " interim analyses")),
                "the treatment has no benefit on "
                        + family.hypotheses()
                                .mapToObj(each -> subject(each) + " (" + name(each) + ")")
                                .collect(Collectors.joining("; ")),
                parametric ? "parametric" : "weighted Bonferroni",
                "closed weighted " + (parametric ? "parametric" : "Bonferroni")
                        + " test, one-sided at a family-wise level of " + Words.number(design().alpha()),
                "docs/methods-graph.md",
                parametric
                        ? "Anderson, Guo, Zhao and Sun (2022)"
                        : interim == 0 ? "Bretz, Maurer, Brannath and Posch (2009)" : "Maurer and Bretz (2013)",
                design().randomization());
    }

    private String shares(List<Double> shares) {
        return Words.list(
                family.hypotheses()
                        .filter(to -> shares.get(to) > 0)
                        .mapToObj(to -> Words.number(shares.get(to)) + " to " + name(to))
                        .toList(),
                "and");
    }

    /** The weights and transitions, in sentences. */
    public String graph() {
        String passes = family.hypotheses()
                .filter(from -> !shares(design().transitions().get(from)).isEmpty())
                .mapToObj(from ->
                        name(from) + " passes " + shares(design().transitions().get(from)))
                .collect(Collectors.joining("; "));
        return "The level is first shared out as " + shares(design().weights()) + "."
                + (passes.isEmpty() ? "" : " Once it is rejected, " + passes + ".");
    }

    /** The hypotheses that have each description, in the order of the first of each. */
    private Map<String, Integer> grouped(IntPredicate wanted, IntFunction<String> description) {
        Map<String, Integer> groups = new LinkedHashMap<>();
        family.hypotheses()
                .filter(wanted)
                .forEach(each -> groups.merge(description.apply(each), 1 << each, (a, b) -> a | b));
        return groups;
    }

    public List<String> guards() {
        return grouped(
                        family::guarded,
                        each -> Words.number(Objects.requireNonNull(
                                design().hypotheses().get(each).guard())))
                .entrySet()
                .stream()
                .map(group -> "A guard on " + names(group.getValue())
                        + " asks that each band which the claim would newly cover have its own one-sided p-value below "
                        + group.getKey() + ".")
                .toList();
    }

    /** When each hypothesis is tested, and how it spends its level; nothing if there is one analysis. */
    public List<String> looks() {
        if (family.analyses() == 1) {
            return List.of();
        }
        List<String> sentences = new ArrayList<>();
        grouped(each -> true, this::looks)
                .forEach((looks, set) -> sentences.add(
                        names(set) + (Integer.bitCount(set) == 1 ? " is" : " are") + " tested " + looks + "."));
        grouped(
                        each -> Integer.bitCount(family.planned(each)) > 1
                                && family.spending(each).stopsForInefficacy(),
                        each -> MonitoringWords.inefficacy(family.spending(each))
                                .strip())
                .forEach(
                        (boundaries, set) -> sentences.add(
                                boundaries + " If "
                                        + Words.list(
                                                Sets.members(set)
                                                        .mapToObj(this::name)
                                                        .toList(),
                                                "or")
                                        + " stops at one, it passes on none of its level, and a band that no other test needs is closed."));
        sentences.add("When a weight grows, the boundaries are recomputed from the first look, and "
                + (design().lookBack()
                        ? "every look so far is tested again."
                        : "only the hypothesis's latest look is tested again."));
        return sentences;
    }

    private String looks(int hypothesis) {
        List<String> analyses = Sets.members(family.planned(hypothesis))
                .mapToObj(analysis -> String.valueOf(analysis + 1))
                .toList();
        return analyses.size() == 1
                ? "once, at analysis " + analyses.get(0)
                : "at analyses " + Words.list(analyses, "and") + ", spending the level by "
                        + MonitoringWords.spentBy(family.spending(hypothesis));
    }

    /** The protocol's sentences on the hypotheses, their tests and the rules. */
    String testing() {
        Description words = description();
        return Stream.concat(
                        Stream.of(
                                "The null hypotheses are that " + words.hypothesis() + ".",
                                "They will be tested by a " + words.test() + ": "
                                        + Words.list(
                                                family.tested()
                                                        .mapToObj(
                                                                family.setting().outcomes()::get)
                                                        .map(outcome -> outcome.name() + " by "
                                                                + switch (outcome.kind()) {
                                                                    case SURVIVAL -> "the log-rank test";
                                                                    case BINARY ->
                                                                        "the score (Cochran-Mantel-Haenszel) test";
                                                                    case NORMAL -> "the t test";
                                                                })
                                                        .toList(),
                                                "and")
                                        + (family.pooled() ? ", not stratified by band." : ", stratified by band.")
                                        + (family.hypotheses().anyMatch(family::includesUnknown)
                                                ? " Patients without a marker result take part in the tests of all patients."
                                                : "")),
                        rules().stream())
                .collect(Collectors.joining(" "));
    }

    /** Those on the analyses, and on the bands that claims cover. */
    static String conduct(PlannedTrial trial, OperatingCharacteristics chances) {
        return Protocol.analyses(trial).map(" "::concat).orElse("")
                + (trial.analyses() > 1
                        ? " Boundaries will be recomputed at the information that each analysis really has."
                        : "")
                + " Under these assumptions, the chance that a claim covers each band is "
                + Words.each(
                        new Coverage(trial, chances).rows(null),
                        band -> Words.percent(band.probability()) + " for \"" + band.band()
                                + "\" on " + band.endpoint()
                                + (band.benefits() ? "" : " (where it has no benefit)"))
                + ".";
    }

    /** All that the design lays down, besides its hypotheses. */
    public List<String> rules() {
        return Stream.of(List.of(graph()), guards(), looks())
                .flatMap(List::stream)
                .toList();
    }

    /** A narrative that starts with the rules. */
    public Narrative narrative() {
        Narrative narrative = description().narrative();
        rules().forEach(narrative::quote);
        return narrative;
    }
}
