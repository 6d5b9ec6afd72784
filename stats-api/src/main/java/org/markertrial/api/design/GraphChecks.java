package org.markertrial.api.design;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.SeriesByMarker;

/** Refuses a graph that cannot be run, by its cause. */
record GraphChecks(List<Hypothesis> hypotheses) {
    /** Weights such as thirds may add up to a little over 1. */
    private static final double ROUNDING = 1e-9;

    /** Weights that add up to no more than this were meant as levels. */
    private static final double LEVELS = 0.2;

    /** The claims that every graph has besides its hypotheses. */
    private static final List<String> TAKEN = List.of("any", "every");

    private String quoted(int hypothesis) {
        return "\"" + hypotheses.get(hypothesis).name() + "\"";
    }

    void names(List<String> bands, @Nullable String timedBy) {
        List<String> names = Require.names(
                "hypotheses", hypotheses.stream().map(Hypothesis::name).toList());
        Require.that(
                names.stream().noneMatch(TAKEN::contains),
                "hypotheses",
                "A hypothesis cannot be named \"any\" or \"every\": those are the claims that at least one is rejected, and that all are.");
        for (Hypothesis hypothesis : bands.isEmpty() ? List.<Hypothesis>of() : hypotheses) {
            String opening = "The hypothesis \"" + hypothesis.name() + "\" names the band";
            hypothesis.bands().forEach(band -> Require.among("bands", opening, band, "the design's bands", bands));
        }
        long named = Stream.concat(bands.stream(), hypotheses.stream().flatMap(each -> each.bands().stream()))
                .distinct()
                .count();
        Require.that(
                named <= Limits.BANDS,
                "bands",
                "The design names " + named + " bands, but at most " + Limits.BANDS + " are allowed.");
        if (timedBy != null) {
            Require.among("timed_by", "`timed_by` is", timedBy, "the hypotheses", names);
        }
    }

    void arms(List<GraphDesign.Arm> arms, Randomization randomization) {
        List<String> names =
                Require.names("arms", arms.stream().map(GraphDesign.Arm::name).toList());
        Require.that(
                names.size() != 1 && names.size() <= Limits.ARMS,
                "arms",
                "`arms` has " + Words.count(names.size(), "arm") + ", but must have from 2 to " + Limits.ARMS
                        + ", with control first.");
        Require.that(
                names.stream()
                                .skip(1)
                                .noneMatch(name -> name.equalsIgnoreCase("control") || name.equalsIgnoreCase("placebo"))
                        || names.get(0).equalsIgnoreCase("control"),
                "arms",
                "The first of `arms` is the control arm, but they are " + Words.quoted(names)
                        + ". Put control first, and name it \"control\" if another arm has a placebo.");
        List<String> experimental = names.stream().skip(1).toList();
        for (Hypothesis each : hypotheses) {
            String start = "The hypothesis \"" + each.name() + "\" ";
            if (each.arm() == null) {
                Require.that(
                        experimental.size() <= 1,
                        "arm",
                        start + "must name the `arm` that it compares with control: " + Words.quoted(experimental)
                                + " are the choices.");
            } else {
                Require.that(
                        !names.isEmpty(),
                        "arms",
                        start + "names the arm \"" + each.arm()
                                + "\", but the design has no `arms`. Give their allocation ratios by name, with control first.");
                Require.among(
                        "arm",
                        start + "names the arm",
                        each.arm(),
                        "the arms that follow \"" + names.get(0) + "\", which as the first of `arms` is the control,",
                        experimental);
            }
        }
        for (String arm : experimental.size() > 1 ? experimental : List.<String>of()) {
            Require.that(
                    hypotheses.stream().anyMatch(each -> arm.equals(each.arm())),
                    "arms",
                    "No hypothesis names the arm \"" + arm + "\", so its patients would take no part in any test.");
        }
        Blocks.require(randomization, arms.stream().map(GraphDesign.Arm::ratio).toList());
    }

    void graph(List<Double> weights, List<List<Double>> transitions) {
        int size = hypotheses.size();
        Require.that(
                weights.size() == size,
                "weights",
                "`weights` has " + Words.count(weights.size(), "value") + ", but needs one for each hypothesis (" + size
                        + ").");
        requireShares("weights", "The `weights`", weights);
        double total = weights.stream().mapToDouble(Double::doubleValue).sum();
        Require.that(
                total == 0 || total > LEVELS + ROUNDING,
                "weights",
                "The `weights` add up to " + Words.number(total)
                        + ", but they are shares of `alpha`, and usually add up to 1. To give each hypothesis's own level, such as 0.005 and 0.02, use `alphas`.");
        Require.that(
                transitions.size() == size && transitions.stream().allMatch(row -> row.size() == size),
                "transitions",
                "`transitions` must have a row and a column for each hypothesis: " + size + " by " + size + ".");
        for (int from = 0; from < size; from++) {
            requireShares("transitions", "The `transitions` from " + quoted(from), transitions.get(from));
            Require.that(
                    transitions.get(from).get(from) == 0,
                    "transitions",
                    "`transitions` passes weight from " + quoted(from) + " to itself, but its diagonal must be 0.");
        }
        BitSet reached = new BitSet();
        IntStream.range(0, size).filter(i -> weights.get(i) > 0).forEach(reached::set);
        for (int round = 0; round < size; round++) {
            for (int from : reached.stream().toArray()) {
                IntStream.range(0, size)
                        .filter(to -> transitions.get(from).get(to) > 0)
                        .forEach(reached::set);
            }
        }
        int unreached = reached.nextClearBit(0);
        if (unreached < size) {
            throw new InvalidInputException(
                    "weights",
                    "The hypothesis " + quoted(unreached)
                            + " can never be tested: its weight is 0, and no path of `transitions` leads to it from one that has weight.");
        }
    }

    private static void requireShares(String argument, String what, List<Double> shares) {
        shares.forEach(share -> Require.probability(argument, share));
        double total = shares.stream().mapToDouble(Double::doubleValue).sum();
        Require.that(
                total <= 1 + ROUNDING,
                argument,
                what + " add up to " + Words.number(total, 10) + ", but must add up to 1 at most.");
    }

    /** Refuses inefficacy boundaries by marker group, unless the bands are those groups. */
    private void inefficacy(@Nullable Monitoring monitoring) {
        if (monitoring != null
                && hypotheses.stream().noneMatch(each -> each.bands().equals(List.of(Claims.POSITIVE)))) {
            SeriesByMarker bounds = monitoring.inefficacy();
            Require.that(
                    bounds == null || bounds.positive().equals(bounds.negative()),
                    "inefficacy",
                    "`inefficacy` differs by marker group, but no hypothesis is of the band \"positive\" alone. Give each hypothesis its own `monitoring`.");
        }
    }

    /** The design's cuts are the trial's analyses, so a hypothesis can only choose among them. */
    private void cuts(@Nullable Monitoring common) {
        List<Cut> cuts = common == null ? List.of() : common.cuts();
        List<String> names = hypotheses.stream().map(Hypothesis::name).toList();
        for (Cut cut : cuts) {
            cut.eventsOf()
                    .keySet()
                    .forEach(name -> Require.among("events", "`events` names", name, "the hypotheses", names));
            Require.that(
                    cut.eventsPositive() == null,
                    "events_positive",
                    "A graph has no `events_positive`. Give `events` under the name of a hypothesis.");
        }
        for (Hypothesis each : hypotheses) {
            Monitoring own = each.monitoring();
            Require.that(
                    own == null || cuts.containsAll(own.cuts()),
                    "monitoring",
                    "The hypothesis \"" + each.name()
                            + "\" has a `cut_at()` that is not one of the design's. List every analysis in the design's `monitoring`, and choose among them with `at`.");
        }
    }

    private static int lastNamed(Hypothesis hypothesis) {
        Monitoring own = hypothesis.monitoring();
        return !hypothesis.at().isEmpty() ? Collections.max(hypothesis.at()) : own != null ? own.count() : 1;
    }

    private int analyses(@Nullable Monitoring common) {
        return common != null
                ? common.count()
                : hypotheses.stream().mapToInt(GraphChecks::lastNamed).max().orElse(1);
    }

    List<Integer> analysesOf(Hypothesis hypothesis, @Nullable Monitoring common) {
        if (!hypothesis.at().isEmpty()) {
            return hypothesis.at();
        }
        Monitoring plan = hypothesis.monitoring() != null ? hypothesis.monitoring() : common;
        if (plan != null && common != null && !plan.cuts().isEmpty()) {
            return plan.cuts().stream()
                    .map(cut -> common.cuts().indexOf(cut) + 1)
                    .toList();
        }
        return plan == null
                ? List.of(analyses(common))
                : IntStream.rangeClosed(1, plan.count()).boxed().toList();
    }

    void looks(@Nullable Monitoring common, GraphDesign.Test test) {
        inefficacy(common);
        hypotheses.forEach(each -> inefficacy(each.monitoring()));
        Require.that(
                hypotheses.stream().map(Hypothesis::monitoring).allMatch(own -> own == null || own.resize() == null),
                "resize",
                "The size is the whole trial's, so `resize` belongs in the design's `monitoring`. Name the hypothesis that it serves as its `claim`.");
        cuts(common);
        int analyses = analyses(common);
        Set<Integer> used = new HashSet<>();
        Map<String, Integer> statistics = new LinkedHashMap<>();
        for (Hypothesis hypothesis : hypotheses) {
            List<Integer> at = analysesOf(hypothesis, common);
            Monitoring own = hypothesis.monitoring();
            String start = "The hypothesis \"" + hypothesis.name() + "\" ";
            int looks = own != null ? own.count() : common != null ? at.size() : 1;
            Require.that(
                    at.size() == looks,
                    "at",
                    start + "has " + Words.count(looks, "look") + ", but `at` names " + at.size()
                            + ". Its `monitoring` says how many it has, with the final one.");
            Require.that(
                    Collections.max(at) <= analyses,
                    "monitoring",
                    start + "is tested at analysis " + Collections.max(at)
                            + ", but the design's `monitoring` makes only " + analyses + ".");
            Require.that(
                    own != null || common == null || common.claimsAt(Collections.max(at) - 1),
                    "efficacy_at",
                    start + "has its last look at analysis " + Collections.max(at)
                            + ", which `efficacy_at` leaves out.");
            used.addAll(at);
            statistics.merge(hypothesis.endpoint(), at.size(), Integer::sum);
        }
        for (int analysis = 1; analysis <= analyses; analysis++) {
            Require.that(
                    used.contains(analysis),
                    "at",
                    "No hypothesis is tested at analysis " + analysis + " of " + analyses + ".");
        }
        if (test == GraphDesign.Test.PARAMETRIC) {
            Require.that(
                    hypotheses.size() <= Limits.PARAMETRIC_HYPOTHESES,
                    "test",
                    "The parametric test takes at most " + Limits.PARAMETRIC_HYPOTHESES + " hypotheses, not "
                            + hypotheses.size() + ". Use \"bonferroni\".");
            statistics.forEach((endpoint, count) -> Require.that(
                    count <= Limits.PARAMETRIC_LOOKS,
                    "test",
                    "The hypotheses on \"" + endpoint + "\" have " + count
                            + " looks between them, but the parametric test takes at most " + Limits.PARAMETRIC_LOOKS
                            + ". Use \"bonferroni\"."));
        }
    }
}
