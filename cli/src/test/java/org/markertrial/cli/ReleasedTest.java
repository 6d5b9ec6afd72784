package org.markertrial.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.Engine;

/** Holds the commands, their flags and the committed records to those of every release. */
class ReleasedTest {
    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("..", "released"))) {
            return folders.filter(Files::isDirectory).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyCommandKeepsItsFlags(Path release) throws IOException {
        assertThat(Files.readAllLines(release.resolve("commands.txt")))
                .isNotEmpty()
                .allSatisfy(line -> {
                    List<String> words = List.of(line.split(" "));
                    StringWriter help = new StringWriter();
                    PrintWriter out = new PrintWriter(help);
                    assertThat(Main.run(new Terminal(Engine.load(), out, out, false), words.get(0), "--help"))
                            .isZero();
                    assertThat(help.toString().split("[^\\w-]+")).containsAll(words);
                });
    }

    @ParameterizedTest
    @MethodSource("releases")
    void noRecordHasBeenEditedOrRegenerated(Path release) throws IOException {
        assertThat(Files.readAllLines(release.resolve("records.sha256")))
                .isNotEmpty()
                .allSatisfy(line -> {
                    byte[] record = Files.readAllBytes(Path.of("..", "examples", "records", line.substring(66)));
                    assertThat(line)
                            .startsWith(HexFormat.of()
                                    .formatHex(
                                            MessageDigest.getInstance("SHA-256").digest(record)));
                });
    }
}
