package org.markertrial.io.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.api.InvalidInputException;

class TextFilesTest {
    @TempDir
    Path folder;

    private Path existing(String mode) throws IOException {
        return Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("record.json"), "the old text"),
                PosixFilePermissions.fromString(mode));
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    @Test
    void aFailedWriteLeavesNothingBehind() {
        assertThatThrownBy(() -> TextFiles.write(folder.resolve("none/record.json"), "x"))
                .hasMessageContaining("folder does not exist");
        TextFiles.write(folder.resolve("record.json"), "old");
        TextFiles.write(folder.resolve("record.json"), "new");
        assertThat(folder.toFile().list()).containsExactly("record.json");
        assertThat(folder.resolve("record.json")).hasContent("new");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rw-r-----", "rw-rw-rw-"})
    @DisabledOnOs(OS.WINDOWS)
    void aFileKeepsItsModeAndSoDoesTheDraftThatAKilledWriteWouldLeave(String mode) throws IOException {
        Path file = existing(mode);
        TextFiles.writeDraft(folder.resolve("draft"), file, "new");
        TextFiles.write(file, "new");
        assertThat(file).hasContent("new");
        assertThat(List.of(mode(file), mode(folder.resolve("draft")))).containsOnly(mode);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aReadOnlyFileIsRefusedEvenToAnAdministrator() throws IOException {
        Path file = existing("r--r--r--");
        assertThatThrownBy(() -> TextFiles.write(file, "new"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("read-only");
        assertThat(file).hasContent("the old text");
    }

    @Test
    void aRenameIsTriedAgainWhileAnotherProgramHoldsTheFile() throws IOException {
        AtomicInteger tries = new AtomicInteger();
        TextFiles.patiently(() -> {
            if (tries.incrementAndGet() < 3) {
                throw new AccessDeniedException("held");
            }
        });
        assertThat(tries).hasValue(3);
        assertThatThrownBy(() -> TextFiles.patiently(() -> {
                    throw new AccessDeniedException("held");
                }))
                .isInstanceOf(AccessDeniedException.class);
    }

    /** Detectors that weigh letters' frequencies get some of these wrong, as do those that read only a file's start. */
    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "windows-1252,false"
    })
    void everyEncodingGivesItsTextWhereverTheAccentsAre(String encoding, boolean marked) {
        for (String word : List.of(
                "",
                "\u00e9",
                "Gr\u00f6\u00dfe",
                "Gen\u00e8ve",
                "\u00e0\u00e9\u00ee\u00f5\u00fc",
                "5 \u20ac \u2013 \u0152")) {
            for (int lines : List.of(1, 5000)) {
                String text =
                        "arm,note\n" + "treated,not in the response of the patient\n".repeat(lines) + "control," + word;
                assertThat(TextSource.of(((marked ? "\ufeff" : "") + text).getBytes(Charset.forName(encoding)), "text")
                                .content())
                        .isEqualTo(text);
            }
        }
    }

    @Test
    void aFileThatIsNoTextIsRefused() {
        assertThatThrownBy(() -> TextSource.of("arm,marker\n1,1\n\0\0\0".getBytes(StandardCharsets.UTF_8), "data"))
                .hasMessageContaining("not a text file, or is damaged");
    }
}
