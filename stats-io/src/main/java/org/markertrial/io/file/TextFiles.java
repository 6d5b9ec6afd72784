package org.markertrial.io.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Reads text in the encodings that users have, and writes it whole or not at all. */
public final class TextFiles {
    public static final int LARGEST = 1 << 29;

    private TextFiles() {}

    /** A file's text, and whether its encoding had to be assumed. */
    public record Text(String content, boolean assumed) {}

    public static Text read(Path file, int largest) {
        Require.that(!Files.isDirectory(file), "file", file + " is a folder, not a file.");
        try {
            String tooLarge = file + " is larger than the limit of " + (largest >> 20) + " MB.";
            Require.that(Files.size(file) <= largest, "file", tooLarge);
            try (InputStream stream = Files.newInputStream(file)) {
                byte[] bytes = stream.readNBytes(largest + 1);
                Require.that(bytes.length <= largest, "file", tooLarge);
                return decode(bytes, file.toString());
            }
        } catch (IOException e) {
            throw new InvalidInputException("file", "Cannot read " + file + ": " + reason(e) + ".");
        }
    }

    public static Text decode(byte[] bytes, String name) {
        String head = new String(bytes, 0, Math.min(bytes.length, 512), StandardCharsets.ISO_8859_1);
        refuseOtherFormats(head, name);
        Charset charset = StandardCharsets.UTF_8;
        if (head.startsWith("\u00ff\u00fe") || head.matches("(?s)[^\0]\0[^\0]\0.*")) {
            charset = StandardCharsets.UTF_16LE;
        } else if (head.startsWith("\u00fe\u00ff") || head.matches("(?s)\0[^\0]\0[^\0].*")) {
            charset = StandardCharsets.UTF_16BE;
        }
        Text text;
        try {
            text = new Text(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(), false);
        } catch (CharacterCodingException notUnicode) {
            text = new Text(new String(bytes, Charset.forName("windows-1252")), true);
        }
        Require.that(
                text.content.indexOf('\0') < 0,
                "file",
                name + " is not a text file, or is damaged. Save it as UTF-8 text.");
        return text.content.startsWith("\ufeff") ? new Text(text.content.substring(1), text.assumed) : text;
    }

    private static void refuseOtherFormats(String head, String name) {
        String advice = null;
        if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\21\u00e0")) {
            advice = "a workbook or a zip archive. Save the sheet as CSV, or read it in R with readxl::read_excel()";
        } else if (head.startsWith("HEADER RECORD*******")
                || head.contains("SAS FILE")
                || head.contains("\u00c2\u00ea\u0081`")) {
            advice = "a SAS file. Export it as CSV, or read it in R with haven::read_sas() or haven::read_xpt()";
        } else if (head.startsWith("\37\u008b")) {
            advice = "compressed, or an R data file. Unpack it, or read it in R";
        }
        Require.that(advice == null, "file", name + " is " + advice + ".");
    }

    /** Fails now, before long work, if the file could not be written afterwards. */
    public static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        Require.that(!Files.isDirectory(file), "file", "Cannot write " + file + ": it is a folder.");
        Require.that(
                folder != null && Files.isDirectory(folder),
                "file",
                "Cannot write " + file + ": its folder does not exist.");
    }

    /** The same, refusing also to replace a file that is being read. */
    public static void checkWritable(Path file, List<Path> inputs) {
        checkWritable(file);
        try {
            for (Path input : inputs) {
                Require.that(
                        !(Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)),
                        "file",
                        "Cannot write " + file + ": it is one of the inputs.");
            }
        } catch (IOException e) {
            throw new InvalidInputException("file", "Cannot write " + file + ": " + reason(e) + ".");
        }
    }

    /** Writes beside the file and then renames, so that no reader sees half of it and a failure loses nothing. */
    public static void write(Path file, String text) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Require.that(
                    !Files.exists(target) || Files.isRegularFile(target),
                    "file",
                    "Cannot write " + file + ": it is not an ordinary file.");
            Path draft = target.resolveSibling(".markertrial-" + UUID.randomUUID() + ".tmp");
            try {
                Files.write(
                        draft,
                        text.getBytes(StandardCharsets.UTF_8),
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new InvalidInputException("file", "Cannot write " + file + ": " + reason(e) + ".");
        }
    }

    private static String reason(IOException e) {
        return e instanceof NoSuchFileException
                ? "there is no such file"
                : e instanceof AccessDeniedException ? "permission is denied" : String.valueOf(e.getMessage());
    }
}
