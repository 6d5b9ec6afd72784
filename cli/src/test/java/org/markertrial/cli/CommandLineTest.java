package org.markertrial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Engine;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

class CommandLineTest {
    private static final Path DATA = Path.of(System.getenv().getOrDefault("MARKERTRIAL_DATA", "no data"));

    @TempDir
    Path folder;

    private record Run(int status, String out, String err) {
        double number(int row, String column) {
            return Fields.toNumber(
                    column,
                    Trees.rows(Json.read(out, "output").get("rows")).get(row).get(column));
        }
    }

    private Run run(String line) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] arguments = Arrays.stream(line.split(" "))
                .map(word -> word.replace("examples/", "../examples/")
                        .replace("@", folder + "/")
                        .replace('~', ' '))
                .toArray(String[]::new);
        int status =
                Main.run(new Terminal(Engine.load(), new PrintWriter(out), new PrintWriter(err), false), arguments);
        return new Run(status, out.toString(), err.toString());
    }

    private String data(String name, String design) throws IOException {
        assumeTrue(Files.exists(DATA.resolve(name)), name + " is not here");
        Files.writeString(folder.resolve("plan.yaml"), "design: " + design);
        return "analyze @plan.yaml " + DATA.resolve(name) + " --format json ";
    }

    @Test
    void aReportIsWrittenWholeAndReplays() throws IOException {
        String analyze = "analyze examples/ercc1-trial.yaml examples/ercc1-counts.csv --report @page.html";
        assertThat(run(analyze).status()).isZero();
        assertThat(run("replay @page.html").err()).contains("give the data");
        assertThat(run("replay @page.html examples/ercc1-counts.csv --report @replay.html")
                        .status())
                .isZero();
        assertThat(folder.resolve("replay.html")).content().contains("The result agrees");
        assertThat(run(analyze + " --audit-data").status()).isZero();
        String page = Files.readString(folder.resolve("page.html"));
        assertThat(page).contains("The patients' rows are in the record");
        assertThat(run("replay @page.html").status()).isZero();
        assertThat(run("replay @page.html --report @page.html").err()).contains("one of the inputs");
        assertThat(run(analyze + " --audit @page.html").err()).contains("must be different files");
        assertThat(run("simulate examples/mast.yaml --shard 1/2 --report @page.html")
                        .err())
                .contains("A shard is no result");
        assertThat(folder.resolve("page.html")).hasContent(page);
    }

    @Test
    void aCommaInATermDoesNotEndIt() throws IOException {
        Files.writeString(folder.resolve("plan.yaml"), "design: stratified");
        Files.writeString(
                folder.resolve("data.csv"),
                IntStream.range(0, 200)
                        .mapToObj(i -> i % 2 + "," + (i % 3 == 0 ? 1 : 0) + "," + i % 5 + "," + (i % 5 > 2 ? 1 : 0)
                                + "," + i % 7 + "," + (i % 7 < 2 ? 1 : 0) + "," + i / 100 + "\n")
                        .collect(Collectors.joining("", "treatment,response,extent,marker,site,north,sex\n", "")));
        String analyze = "analyze @plan.yaml @data.csv --format json ";
        assertThat(run(analyze + "--marker extent~%in%~c(3,~4) --strata site~%in%~c(0,1),sex")
                        .number(0, "p_value"))
                .isEqualTo(run(analyze + "--strata north,sex").number(0, "p_value"));
    }

    @Test
    void aPlanTakesTheWordsOfRsYamlPackage() throws IOException {
        Files.writeString(
                folder.resolve("plan.yaml"),
                "design: enrichment\nscenario: {type: normal, prevalence: 0.5, effect: 0.5}\nper_trial: no\n");
        assertThat(run("simulate @plan.yaml --n 50 --trials 20 --format json").out)
                .contains("probability")
                .doesNotContain("per_trial");
        Files.writeString(
                folder.resolve("plan.yaml"),
                Files.readString(folder.resolve("plan.yaml")).replace(": no\n", ": yes\n"));
        assertThat(run("simulate @plan.yaml --n 50 --trials 20 --format json").out)
                .contains("per_trial");
    }

    @Test
    void aGeneratedFileIsReadBackAlthoughItsLabelsAreGuarded() throws IOException {
        Files.writeString(folder.resolve("plan.yaml"), """
    design: {type: graph, hypotheses: {high: {endpoint: y, bands: +hi}, all: {endpoint: y}}, transitions: holm}
    scenario: {type: bands, share: {-lo: 0.5, +hi: 0.5}, endpoints: {y: {type: normal, effect: 0.5}}}
    """);
        Run generated = run("generate @plan.yaml --n 80 --seed 1");
        assertThat(generated.out).as(generated.err).contains("'+hi");
        Files.writeString(folder.resolve("guarded.csv"), generated.out);
        Files.writeString(folder.resolve("plain.csv"), generated.out.replace("'", ""));
        assertThat(run("analyze @plan.yaml @guarded.csv").out)
                .contains("+hi")
                .isEqualTo(run("analyze @plan.yaml @plain.csv").out);
    }

    @Test
    void theComparisonFitsATerminal() {
        Run run = run("compare examples/ovarian.yaml");
        assertThat(run.out.lines()).allMatch(line -> line.length() <= 80);
        assertThat(run.out)
                .containsPattern("reverse +158")
                .containsPattern("standard \\[\\d] +708")
                .containsPattern("randomized +708")
                .containsPattern("\\(Wald\\) \\[\\d] +150");
        assertThat(run("compare examples/mast.yaml --power 0.8 --trials 100 --method formula")
                        .out
                        .lines())
                .allMatch(line -> line.length() <= 80);
    }

    @Test
    void theErcc1TrialWarnsOnStandardError() {
        Run run = run("analyze examples/ercc1-trial.yaml examples/ercc1-counts.csv --format json --audit @record.json");
        assertThat(run.number(0, "p_value")).isCloseTo(0.035, within(0.0005));
        assertThat(run.err).contains("strategy_not_predictive", "interaction_not_identified");
        assertThat(run("replay @record.json examples/ercc1-counts.csv").status).isZero();
    }

    @Test
    void aFilterIsAValueOrACondition() throws IOException {
        Files.writeString(folder.resolve("plan.yaml"), "design: stratified");
        String rows = "1,1,1,a\n1,1,0,a\n0,1,1,a\n0,1,0,a\n1,0,1,a\n1,0,0,a\n0,0,1,a\n0,0,0,a\n0,0,0,a\n";
        Files.writeString(folder.resolve("a.csv"), "treatment,marker,response,g\n" + rows);
        Files.writeString(
                folder.resolve("all.csv"),
                "treatment,marker,response,g\n" + rows.replace("a", "") + "1,1,1,NA\n1,1,1,b\n");
        String expected = run("analyze @plan.yaml @a.csv --format csv").out;
        for (String filter : List.of("g=", "g==\"\"&marker>=0", "marker>=0&g%in%c(\"\")", "g!=\"b\"")) {
            assertThat(run("analyze @plan.yaml @all.csv --format csv --where " + filter).out)
                    .isEqualTo(expected)
                    .isNotEmpty();
        }
        assertThat(run("analyze @plan.yaml @all.csv --where g!=b").err).contains("text in quotes");
        assertThat(run("analyze @plan.yaml @all.csv --where g!=\"b\" --keep g=NA").out)
                .doesNotContain("\"NA\" is taken as missing")
                .contains("Only rows");
    }

    @Test
    void aLookTakesTheRecordOfTheOneBefore() throws IOException {
        String look = "analyze-summary @plan.yaml --format json ";
        assertThat(run("size examples/monitored.yaml").out).contains("172.25", "-0.08768", "Expected size");
        Files.writeString(
                folder.resolve("plan.yaml"),
                "design: {type: mast, monitoring: [0.5, 0.75]}\nestimates: {positive: [0.7, 0.49, 1], negative: [1, 0.8, 1.25]}");
        assertThat(run(look
                                + "--planned positive=200,negative=400 --reached positive=80,negative=200 --audit @first.json")
                        .status)
                .isZero();
        Run second = run(look + "--previous @first.json --reached positive=150,negative=300 --audit @second.json");
        assertThat(second.out).contains("\"earlier\"", "80.0, 150.0");
        assertThat(run("conditional-power @second.json --effect positive=0.5,negative=1 --format json")
                        .number(0, "probability"))
                .isGreaterThan(0.3
                        + run("conditional-power @second.json --effect 1 --format json")
                                .number(0, "probability"));
        assertThat(run("conditional-power @second.json --effect predictive --events 700").out)
                .contains("This is a predictive", "700 events");
        assertThat(run("replay @second.json").status).isZero();
        assertThat(run(look + "--previous @first.json --reached 190 --audit @first.json").status)
                .isEqualTo(2);
        assertThat(run("conditional-power examples/records/mast-interim-analyze-summary.json").out)
                .contains("Conditional power");
        assertThat(run("conditional-power examples/records/mast-size.json").err).contains("must be an analysis");
    }

    @Test
    void anEditedRecordExitsWithOne() throws IOException {
        run("size examples/ercc1.yaml --audit @record.json");
        Files.writeString(
                folder.resolve("record.json"),
                Files.readString(folder.resolve("record.json")).replace("\"n\": 208", "\"n\": 180"));
        Run run = run("replay @record.json");
        assertThat(run.status).isEqualTo(1);
        assertThat(run.out).contains("result.rows[1].n", "edited");
    }

    @Test
    void aGeneratedTrialIsReadyToAnalyseAndCannotBeOverwritten() throws IOException {
        Files.writeString(folder.resolve("trial.csv"), run("generate examples/mast.yaml --seed 1").out);
        assertThat(run("analyze examples/mast.yaml @trial.csv --explain").out)
                .contains("may be claimed", "log-rank observed minus expected");
        assertThat(run("analyze examples/mast.yaml @trial.csv --audit @trial.csv").err)
                .contains("one of the inputs");
    }

    @Test
    void flagsGiveACutAQuotaAndEveryTrialsRows() {
        Run run = run(
                "simulate examples/realistic.yaml --trials 5 --seed 1 --n-positive 250 --cut events_positive=90,max_time=60 --per-trial --format csv");
        assertThat(run.out).startsWith("trial,look,claim,n,events,time,statistic,estimate,rejected");
        assertThat(run.out.lines())
                .hasSize(21)
                .filteredOn(line -> line.contains("positive"))
                .hasSize(5)
                .allMatch(line -> line.matches("\\d,1,positive,\\d+,90,.*"));
        assertThat(run("generate examples/realistic.yaml --seed 1 --n-positive 250 --format json")
                        .out
                        .split("\"marker\": 1"))
                .hasSize(251);
    }

    @Test
    void aFlagReplacesWhatThePlanHasInItsPlace() throws IOException {
        Files.writeString(folder.resolve("plan.yaml"), """
        design: enrichment
        scenario: {type: survival, prevalence: 0.5, hazard_ratio: 0.6, control_median: 12}
        n: 400
        cut: {time: 20}
        """);
        assertThat(run("power @plan.yaml --events 150 --method formula --format json")
                        .number(0, "events"))
                .isEqualTo(150);
        assertThat(run("compare examples/ovarian.yaml --n 200 --power 0.8").err).contains("not both");
    }

    @Test
    void shardsMergeToTheWholeRun() throws IOException {
        String simulate = "simulate examples/mast.yaml --trials 500 --seed 1 --format json";
        for (int i = 1; i <= 2; i++) {
            Files.writeString(folder.resolve(i + ".json"), run(simulate + " --shard " + i + "/2").out);
        }
        assertThat(run("merge @2.json @1.json --format json").out).isEqualTo(run(simulate + " --threads 1").out);
    }

    @ParameterizedTest
    @CsvSource({
        "size examples/none.yaml,no such file",
        "size examples/ercc1.yaml --power 2,`power` is 2",
        "power examples/ercc1.yaml,trial's size",
        "size examples/ercc1.yaml --powr 0.9,--power",
        "simulate examples/ercc1.yaml --n 99 --shard 3,like 3/10",
        "sise,size",
        "simulate examples/realistic.yaml --cut event=9,`events`",
        "simulate examples/realistic.yaml --cut events=300 --cut events=200,the same key twice"
    })
    void badInputExitsWithTwo(String line, String words) {
        Run run = run(line);
        assertThat(run.status).isEqualTo(2);
        assertThat(run.out).isEmpty();
        assertThat(run.err).contains(words).doesNotContain("\tat ");
    }

    @Test
    void indomethacinGivesTheWaldTestOfItsEightCounts() throws IOException {
        Run run = run(data("indomethacin.csv", "{type: stratified, test: wald}")
                + "--treatment rx --treated 1_indomethacin --marker sod --response outcome --benefit lower");
        List<List<String>> rows = Files.readAllLines(DATA.resolve("indomethacin.csv")).stream()
                .map(line -> List.of(line.replace("\"", "").split(",")))
                .toList();
        IntFunction<Integer> at =
                part -> rows.get(0).indexOf(List.of("rx", "sod", "outcome").get(part));
        double difference = 0;
        double variance = 0;
        for (String cell : List.of("11", "01", "10", "00")) {
            DoubleSummaryStatistics outcomes = rows.stream()
                    .filter(row -> row.get(at.apply(0)).charAt(0) == cell.charAt(0)
                            && row.get(at.apply(1)).charAt(0) == cell.charAt(1))
                    .mapToDouble(row -> row.get(at.apply(2)).charAt(0) - '0')
                    .summaryStatistics();
            difference += (cell.charAt(0) == cell.charAt(1) ? 1 : -1) * outcomes.getAverage();
            variance += outcomes.getAverage() * (1 - outcomes.getAverage()) / outcomes.getCount();
        }
        assertThat(run.number(0, "estimate")).isCloseTo(difference, within(1e-12));
        assertThat(run.number(0, "statistic")).isCloseTo(-difference / Math.sqrt(variance), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"ap,0.084,33", "sg,0.110,10"})
    void onTheProstateTrialBRejectsAndADoesNot(String marker, double overall, double cutoff) throws IOException {
        String flags = "--treatment des --time months --event dead --seed 1 --marker " + marker;
        Run b = run(data("prostate.csv", "{type: threshold, bootstraps: 0, cutoff_model: joint}") + flags);
        assertThat(b.number(0, "p_value")).isCloseTo(overall, within(0.0005));
        assertThat(b.number(1, "p_value")).isLessThan(0.05);
        assertThat(Trees.rows(Json.read(b.out, "output").get("cutoff")).get(0)).containsEntry("estimate", cutoff);
        assertThat(run(data("prostate.csv", "{type: threshold, procedure: A, bootstraps: 0}") + flags).out)
                .doesNotContain("\"rejected\": true");
    }

    /** R's mantelhaen.test gives these figures for the marker-positive patients. */
    @Test
    void anAnalysisTakesItsMeasureAndLevelFromFlags() throws IOException {
        Run run = run(data("indomethacin.csv", "{type: enrichment, margin: 1.2}")
                + "--treatment rx --treated 1_indomethacin --marker sod --positive 1_yes --response outcome --responder 1_yes --strata site"
                + " --benefit lower --measure odds_ratio --conf-level 0.9");
        assertThat(run.number(0, "estimate")).isCloseTo(0.5197565, within(1e-6));
        assertThat(run.number(0, "conf_high")).isCloseTo(0.8267975, within(1e-6));
        assertThat(run.out).contains("Non-inferiority may be claimed");
    }

    @Test
    void adamDataAreReadAsTheyCome() throws IOException {
        String flags = data("adtte.csv", "stratified")
                + "--treatment ARM --treated A:~Drug~X --marker BMRKR2 --positive HIGH --negative LOW --negative MEDIUM --time AVAL --censor CNSR";
        assertThat(run(flags).err).contains("`control`");
        assertThat(run(flags + " --control B:~Placebo").err).contains("the same `USUBJID`", "--id false");
        Run run = run(flags + " --control B:~Placebo --where PARAMCD=OS --strata STRATA1 --covariates BMRKR1");
        assertThat(run.err).isEmpty();
        assertThat(run.out).contains("other treatment value", "stratified by `STRATA1`");
    }
}
