package org.markertrial.validation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** Recomputes the published tables on this machine. */
public final class Validation {
    /** {@code work} is the paper's rough share of the time, in twentieths. */
    private record Paper(String citation, int work, Function<Bench, List<Figure>> recompute) {}

    private static final List<Paper> PAPERS = List.of(
            new Paper("Zang, Liu and Yuan (2016)", 1, Zang::recompute),
            new Paper("Eng (2014)", 0, examples("eng2014-text")),
            new Paper("Han (thesis)", 3, Han::recompute),
            new Paper("Freidlin, Korn and Gray (2014)", 7, Freidlin::recompute),
            new Paper("Jiang, Freidlin and Simon (2007)", 8, Jiang::recompute),
            new Paper("Zhao and others (2012)", 0, Zhao::recompute),
            new Paper("Stratified analyses", 0, examples("stratified-text")),
            new Paper("Interim looks", 0, examples("interim-looks-text")),
            new Paper("Maurer and Bretz (2013)", 0, examples("maurer2013-text")),
            new Paper("Anderson and others (2022)", 0, Anderson::recompute),
            new Paper("KEYNOTE-189 and KEYNOTE-048", 0, examples("keynote-text")),
            new Paper("Several arms, from MAMS and rpact", 0, examples("several-arms-text")),
            new Paper("Adaptive enrichment, from rpact", 1, Enrichment::recompute),
            new Paper("IMpassion031, from Nguyen Duc and others (2021)", 0, Impassion::recompute),
            new Paper("Assurance and predictive power, from gsDesign and by formula", 0, Assurance::recompute),
            new Paper("Changing the sample size, from lrstat", 0, examples("reestimation-text")),
            new Paper("Delayed effects, from gsDesign2", 0, examples("gsdesign2-text")),
            new Paper("Delayed effects, from lrstat", 0, examples("lrstat-text")),
            new Paper("Weighted tests, from simtrial and FastSurvival", 0, examples("weighted-tests-text")),
            new Paper("Medians and landmarks, from Stata", 0, examples("kaplan-meier-text")));

    private Validation() {}

    private static Function<Bench, List<Figure>> examples(String table) {
        return bench -> WorkedExample.recompute(table, bench);
    }

    /** With {@code quick}, a tenth of the trials are simulated. {@code data} is the prostate trial's CSV file. */
    public static Document run(Engine engine, boolean quick, @Nullable Path data, Execution execution) {
        Table prostate = data == null ? null : CsvTable.read(data, Set.of("months", "dead", "des", "ap", "sg"));
        Verdicts verdicts = new Verdicts();
        List<Verdicts.Row> rows = new ArrayList<>();
        List<Map<String, Object>> summary = new ArrayList<>();
        int done = 0;
        for (Paper paper : PAPERS) {
            int before = done;
            Execution step =
                    execution.withProgress(share -> execution.progress().accept((before + share * paper.work) / 20));
            List<Verdicts.Row> own = paper.recompute.apply(new Bench(engine, quick, prostate, step)).stream()
                    .sorted(Comparator.comparing(Figure::table))
                    .map(figure -> verdicts.judge(paper.citation, figure))
                    .toList();
            summary.add(Trees.pairs(
                    "paper", paper.citation,
                    "figures", (long) own.size(),
                    "agree", count(own, Verdicts.AGREES),
                    "known", count(own, Verdicts.KNOWN),
                    "new", count(own, Verdicts.NEW),
                    "not_checked", count(own, Verdicts.NOT_CHECKED),
                    "not_checkable", count(own, Verdicts.NOT_CHECKABLE)));
            rows.addAll(own);
            done += paper.work;
        }
        long disagreements = count(rows, Verdicts.NEW);
        long cells = rows.stream().filter(row -> !row.table().endsWith("-text")).count();
        long loose = count(rows, Verdicts.NOT_CHECKABLE);
        List<String> statements = List.of(
                disagreements == 0
                        ? "Passed: every figure checked agrees with its paper, or differs from it as is known and expected."
                        : "FAILED: " + Words.count(disagreements, "new disagreement") + ".",
                cells + " table cells and " + (rows.size() - cells) + " other figures"
                        + (quick ? ", in quick mode (a tenth of the trials)." : ".")
                        + (loose == 0 ? "" : " Not checkable, because the tolerance is too wide: " + loose + "."),
                "markertrial " + Envelope.PRODUCT_VERSION + " on Java " + System.getProperty("java.version") + ", "
                        + System.getProperty("os.name") + " " + System.getProperty("os.arch") + ".");
        return ValidationView.document(
                "validation", Trees.pairs("quick", quick), disagreements == 0, statements, summary, rows);
    }

    private static long count(List<Verdicts.Row> rows, String verdict) {
        return rows.stream().filter(row -> row.verdict().equals(verdict)).count();
    }
}
