package org.markertrial.impl.designs.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.plan.Coverage;
import org.markertrial.impl.plan.Protocol;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.Narrative;

/** Describes a graph. */
public record GraphWords(Family family) {
    private GraphDesign design() {
        return family.design();
    }

    /** Such as "os in all patients", or "os in the bands "middle" and "high"". */
    public String subject(int hypothesis) {
        List<String> bands = Sets.names(family.population(hypothesis), family.bands());
        String some = "the band" + (bands.size() > 1 ? "s " : " ") + Words.quoted(bands);
        String patients = bands.size() == family.bands().size() ? "all patients" : some;
        return family.setting().title(family.comparison(hypothesis)) + " in " + patients;
    }

    private String name(int hypothesis) {
        return "`" + family.name(hypothesis) + "`";
    }

    private String names(int hypotheses, String conjunction) {
        return Words.list(Sets.members(hypotheses).mapToObj(this::name).toList(), conjunction);
    }

    public Description description() {
        boolean parametric = design().test() == GraphDesign.Test.PARAMETRIC;
        int interim = family.analyses() - 1;
        String looks = interim == 0 ? "" : ", with " + interim + " interim " + (interim == 1 ? "analysis" : "analyses");
        String subjects = String.join(
                "; or that it ",
                grouped(
                        each -> true,
                        each -> NullHypothesis.nullHypothesis(family.margin(each)),
                        (none, set) -> none + " on "
                                + Sets.members(set)
                                        .mapToObj(each -> subject(each) + " (" + name(each) + ")")
                                        .collect(Collectors.joining("; "))));
        return new Description(
                "graph",
                "graph of " + family.size() + (family.size() == 1 ? " hypothesis" : " hypotheses") + looks,
                "the treatment " + subjects,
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
        List<Integer> receiving =
                family.hypotheses().filter(to -> shares.get(to) > 0).boxed().toList();
        return Words.each(receiving, to -> Words.number(shares.get(to)) + " to " + name(to));
    }

    /** The weights and transitions, in sentences. */
    private String graph() {
        String passes = family.hypotheses()
                .filter(from -> !shares(design().transitions().get(from)).isEmpty())
                .mapToObj(from ->
                        name(from) + " passes " + shares(design().transitions().get(from)))
                .collect(Collectors.joining("; "));
        return "The level is first shared out as " + shares(design().weights()) + "."
                + (passes.isEmpty() ? "" : " Once it is rejected, " + passes + ".");
    }

    /** A sentence for each set of hypotheses that have one description, in the order of the first of each. */
    private List<String> grouped(
            IntPredicate wanted, IntFunction<String> description, BiFunction<String, Integer, String> sentence) {
        Map<String, Integer> sets = new LinkedHashMap<>();
        family.hypotheses()
                .filter(wanted)
                .forEach(each -> sets.merge(description.apply(each), 1 << each, Integer::sum));
        return sets.entrySet().stream()
                .map(set -> sentence.apply(set.getKey(), set.getValue()))
                .toList();
    }

    /** All that the design lays down, besides its hypotheses. */
    private List<String> rules() {
        List<String> rules = new ArrayList<>(List.of(graph()));
        rules.addAll(grouped(
                family::guarded,
                each -> Words.number(
                        Objects.requireNonNull(design().hypotheses().get(each).guard())),
                (guard, set) -> "A guard on " + names(set, "and")
                        + " asks that each band which the claim would newly cover have its own one-sided p-value below "
                        + guard + "."));
        if (family.analyses() > 1) {
            rules.addAll(grouped(
                    each -> true,
                    this::looks,
                    (looks, set) -> names(set, "and") + (Integer.bitCount(set) == 1 ? " is" : " are") + " tested "
                            + looks + "."));
            rules.addAll(
                    grouped(
                            each -> Integer.bitCount(family.planned(each)) > 1
                                    && family.spending(each).stopsForInefficacy(),
                            each -> MonitoringWords.inefficacy(family.spending(each))
                                    .strip(),
                            (boundaries, set) -> boundaries + " If " + names(set, "or")
                                    + " stops at one, it passes on none of its level, and a band that no other test needs is closed."));
            String again = design().lookBack() ? "every look so far" : "only the hypothesis's latest look";
            rules.add("When a weight grows, the boundaries are recomputed from the first look, and " + again
                    + " is tested again.");
        }
        return rules;
    }

    /** When a hypothesis is tested, and how it spends its level. */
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
        List<Setting.Outcome> outcomes =
                family.tested().mapToObj(family.setting()::outcome).distinct().toList();
        String tests = Words.each(outcomes, outcome -> switch (outcome.kind()) {
            case SURVIVAL -> outcome.name() + " by the log-rank test";
            case BINARY -> outcome.name() + " by the score (Cochran-Mantel-Haenszel) test";
            case NORMAL -> outcome.name() + " by the t test";
        });
        boolean unknown = family.hypotheses().anyMatch(family::includesUnknown);
        return "The null hypotheses are that " + words.hypothesis() + ". They will be tested by a " + words.test()
                + ": " + tests + (family.pooled() ? ", not stratified by band. " : ", stratified by band. ")
                + (unknown ? "Patients without a marker result take part in the tests of all patients. " : "")
                + String.join(" ", rules());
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
                                + "\" on " + band.endpoint() + (band.arm() == null ? "" : " for " + band.arm())
                                + (band.benefits() ? "" : " (where it has no benefit)"))
                + ".";
    }

    /** A narrative that starts with the rules. */
    public Narrative narrative() {
        Narrative narrative = description().narrative();
        rules().forEach(narrative::quote);
        return narrative;
    }
}
