package org.markertrial.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the public types to those of every release. */
class ReleasedApiTest {
    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("..", "released"))) {
            return folders.filter(Files::isDirectory).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyReleasedMemberRemains(Path release) throws Exception {
        assertThat(Files.readAllLines(release.resolve("java.txt")))
                .isNotEmpty()
                .isSubsetOf(Signatures.of(Path.of("target", "classes")));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void anInterfaceThatUsersCanImplementGainsNoAbstractMethod(Path release) throws Exception {
        List<String> released = Files.readAllLines(release.resolve("java.txt"));
        assertThat(Signatures.of(Path.of("target", "classes")))
                .filteredOn(line -> line.matches(".*: (abstract|is a) .*")
                        && released.contains(line.replaceAll(": .*", ": open interface")))
                .isNotEmpty()
                .isSubsetOf(released);
    }
}
