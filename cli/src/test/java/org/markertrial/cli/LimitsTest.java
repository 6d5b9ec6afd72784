package org.markertrial.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Engine;

/** Each limit in docs/reference.md gets its own refusal, in the heap of 512 MB that the build gives these tests. */
class LimitsTest {
    private static final String BINARY = "scenario: {type: binary, prevalence: 0.5, control: 0.3, treated: 0.5}\n";
    private static final String NORMAL = "scenario: {type: normal, prevalence: 0.5, effect: 0.5}\n";

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFiles() throws IOException {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(512L << 20);
        table("long.csv", 6_000_000);
        table("short.csv", 500);
        try (RandomAccessFile huge = new RandomAccessFile(folder.resolve("huge").toFile(), "rw")) {
            huge.setLength((512L << 20) + 1);
        }
    }

    private static void table(String name, int rows) throws IOException {
        try (Writer file = Files.newBufferedWriter(folder.resolve(name))) {
            file.write("id,treatment,marker,time,event,a,b\n");
            for (int i = 0; i < rows; i++) {
                file.write(i + "," + i % 2 + "," + i / 2 % 2 + "," + i + ".5,1," + i % 150 + "," + i % 149 + "\n");
            }
        }
    }

    /** A list of so many increasing fractions stands for each #count. */
    private static String refusal(String plan, String command) throws IOException {
        String written = Pattern.compile("#(\\d+)").matcher(plan).replaceAll(found -> {
            int count = Integer.parseInt(found.group(1));
            return IntStream.rangeClosed(1, count)
                    .mapToObj(i -> "" + i / (count + 1.0))
                    .collect(Collectors.joining(", ", "[", "]"));
        });
        Files.writeString(
                folder.resolve("plan.yaml"),
                written.replace("BINARY", "\n" + BINARY).replace("NORMAL", "\n" + NORMAL));
        StringWriter err = new StringWriter();
        int status = Main.run(
                new Terminal(Engine.load(), new PrintWriter(new StringWriter()), new PrintWriter(err), false),
                Arrays.stream(command.split(" "))
                        .map(word -> word.replace("@", folder + "/"))
                        .toArray(String[]::new));
        assertThat(status).as(err.toString()).isEqualTo(2);
        return err.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            design: mast|analyze @plan.yaml @long.csv|6000000 rows, but at most 5000000
            design: mast NORMAL|simulate @plan.yaml --n 5000001|to 5000000
            design: mast NORMAL|generate @plan.yaml --n 5000001|to 5000000
            design: mast BINARY|simulate @plan.yaml --n 1000000001|to 1000000000
            {design: mast, scenario: {type: normal, prevalence: 0.5, effect: 1e-6}}|size @plan.yaml|more than 1000000000 patients
            design: mast BINARY|simulate @plan.yaml --n 99 --trials 10000000001|to 10000000000
            design: mast BINARY|simulate @plan.yaml --n 99 --seed 1 --shard 1/1001|to 1000
            design: {type: threshold, permutations: 10000001}|analyze @plan.yaml @short.csv|to 10000000
            design: {type: threshold, bootstraps: 1000001}|analyze @plan.yaml @short.csv|to 1000000
            design: {type: threshold, bootstraps: 10000, band_bootstraps: 1001}|analyze @plan.yaml @short.csv|to 1000
            design: {type: threshold, cutoffs: #10001}|analyze @plan.yaml @short.csv|to 10000
            {design: mast, power: #10001, scenario: {type: normal, prevalence: 0.5, effect: 1}}|size @plan.yaml|to 10000
            {design: mast, scenario: {type: normal, prevalence: 0.5, effect: 1, vary: {sd: #9000, effect: #9000}}}|size @plan.yaml|at most 10000
            {design: mast, scenario: {type: normal, prevalence: 0.5, effect: 1, prior: {sd: #10001}}}|size @plan.yaml|from 1 to 10000
            {design: mast, scenario: {type: normal, prevalence: 0.5, effect: 1, prior: {sd: #1000}, vary: {effect: #101}}}|size @plan.yaml|at most 100000
            design: {type: mast, monitoring: {looks: 0.5, resize: {max: 11}}}|boundaries @plan.yaml|from 1 to 10
            design: {type: mast, monitoring: #21}|boundaries @plan.yaml|to 20
            design: mast|analyze @plan.yaml @short.csv --covariates a,b --categorical a,b|297 terms, but at most 200
            design: mast|analyze @plan.yaml @short.csv --covariates id --categorical id|500 levels, but may have at most 200
            design: threshold|analyze @plan.yaml @short.csv --marker a,b,id,time|from 1 to 3
            n: #99000|size @plan.yaml|limit of 1 MB
            n: [[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]|size @plan.yaml|more than 20 levels
            design: mast|analyze @plan.yaml @huge|limit of 512 MB
            design: mast|replay @huge|limit of 512 MB
            """)
    void isRefusedByName(String plan, String command, String limit) throws IOException {
        assertThat(refusal(plan, command)).contains(limit);
    }

    @Test
    void noJavaTextReachesTheUser() throws IOException {
        assertThat(refusal("", "size a\0b")).contains("a character that").doesNotContain("Exception", "java.");
        StringWriter err = new StringWriter();
        new Terminal(Engine.load(), new PrintWriter(err), new PrintWriter(err), false)
                .fail(new IllegalStateException("inner"));
        assertThat(err.toString()).contains("LimitsTest").doesNotContain("Exception", "inner");
    }
}
