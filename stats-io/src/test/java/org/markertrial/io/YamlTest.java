package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.PlanTest.PLAN;
import static org.markertrial.io.Samples.refused;
import static org.markertrial.io.Samples.run;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Yaml;

class YamlTest {
    private static final String NESTED = "design:\n  type: mast\n  monitoring:\n    looks: [0.5, 1]\nn: 200\n";

    private static Map<String, Object> read(String text) {
        return Yaml.read(text, "The plan");
    }

    @Test
    void aLeadingZeroIsNotOctalAndANameKeepsItsSpelling() {
        assertThat(run(PLAN.replace("n: 100", "n: 0200")).rows().get(0)).containsEntry("n", 200L);
        Fields values = new Fields(
                "plan",
                read("a: [010, 1.10, 1e3, 1_2, 12:30, 2020-01-01, TRUE, no, 7, 0.5]\n"
                        + "b: [010, 1.10, 1e3, 1_000, 0x10, +2, .5]\nc: True"));
        assertThat(values.texts("a"))
                .containsExactly("010", "1.10", "1e3", "1_2", "12:30", "2020-01-01", "TRUE", "no", "7", "0.5");
        assertThat(values.numbers("b")).containsExactly(10.0, 1.1, 1000.0, 1000.0, 16.0, 2.0, 0.5);
        assertThat(values.flag("c")).isTrue();
    }

    @Test
    void aliasesAndMergesAreResolved() {
        assertThat(read("a: &rate 0.3\nb: *rate\nc: &base {x: 1, y: [*rate]}\nd: {x: 2, <<: *base}"))
                .isEqualTo(read("a: 0.3\nb: 0.3\nc: {x: 1, y: [0.3]}\nd: {x: 2, y: [0.3]}"));
    }

    @Test
    void aliasesCannotOutgrowTheLimits() {
        StringBuilder wide = new StringBuilder("a0: &a0 [1, 1]\n");
        StringBuilder deep = new StringBuilder("a0: &a0 []\n");
        for (int i = 1; i < 30; i++) {
            wide.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ",").repeat(9)));
            deep.append("a%d: &a%d [*a%d]\n".formatted(i, i, i - 1));
        }
        refused(() -> read(wide.toString()), "larger than 1 MB once its aliases");
        refused(() -> read(deep.toString()), "nested more than 20");
        refused(() -> read("a: &self [*self]"), "Line 1", "\"*self\"");
    }

    @Test
    void pastedPlansReadAlike() {
        for (String pasted : List.of(
                NESTED.replace("  ", "\t"),
                NESTED.replace(' ', '\u00a0'),
                "```yaml\n" + NESTED + "```\n",
                "\n~~~\r\n" + NESTED.replace("\n", "\r\n") + "~~~")) {
            assertThat(read(pasted)).isEqualTo(read(NESTED));
        }
        assertThat(read("a: \"x\u00a0y\"")).containsEntry("a", "x\u00a0y");
        refused(() -> read(NESTED.replace("    ", "\t")), "tab in line 4", "spaces in line 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
                    a: 1/```yaml/b: 2/```|line 2|code fence
                    a: 1/b: [1, 2/c: 3|line 2|bracket is never closed
                    a: "x/b: 2|line 1|quotation mark is never closed
                    a:/    b: 1/  c: 2|line 3|not indented like
                    a: 1/  b: 2|line 2|indented too far
                    a: 1/b 2/c: 3|line 2|lacks the colon
                    a: @x|line 1|needs quotes
                    a: "C:\\data"|line 1|backslash
                    {"a": 1,/}|line 2|comma stands before
                    {"a": 1/"b": 2}|line 2|comma is missing
                    {"a": \u201cx\u201d}|line 1|curly
                    {"a": [1,/2|line 2|truncated
                    """)
    void aSyntaxErrorNamesItsLineAndCause(String plan, String line, String cause) {
        refused(() -> read(plan.replace('/', '\n')), line, cause);
    }
}
