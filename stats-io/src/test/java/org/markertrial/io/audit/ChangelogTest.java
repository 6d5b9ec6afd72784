package org.markertrial.io.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ChangelogTest {
    @Test
    void describesEveryCorrection() throws IOException {
        assertThat(Files.readString(Path.of("..", "CHANGELOG.md")))
                .contains(Correction.ALL.stream()
                        .map(correction -> "`" + correction.name() + "`")
                        .toList());
    }
}
